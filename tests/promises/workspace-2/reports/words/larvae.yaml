# The larval census (notebook 04) and the catch curves (notebook 05).
quantities:
  catch_day_rate: {label: Day rate of decline, symbol: Day rate (per mm), tex: 'k_\text{day}'}

larvae:
  per_m2: larvae/m²
  # What a row is left out of, and why.
  production_curve: the production curve
  catch_curves: the catch curves
  fits_by: the fits by {{ by }}
  in_no_class: in no size class, so not in the production curve
  not_measured: not measured, so not in the catch curves
  out_of_range: outside the length range, so not in the fit
  tow_left_out: from a tow that was left out
  by: {year: year, month: month, region: region, species: species}
  rates:
    night: Night (B)
    day: Day (B + C)
    pooled: Day and night together, without C
    night_only: Night (B)
    day_only: Day
  no_fit:
    no larvae at the modal length: no larvae at the modal length
    too few lengths: too few lengths
    no day tows: no day tows
    no night tows: no night tows

figures:
  larval-production: Daily production of larvae by age. The area under the fitted curve is their standing stock.
  larval-map: "The larval tows. Coastline: GSHHG."
  catch-curves: Catches by length, on a logarithmic scale, with the fitted decline. Open marks are outside the fitted range.

tables:
  larval-sizes:
    in_report: yes
    caption: Catch and daily production of larvae by size.
    columns:
      length_mm: [Length (mm), exact]
      age_days: Age (days)
      mean_catch: Mean catch
      retention: [Retention, exact]
      adjustment: Adjustment
      duration_days: Duration (days)
      production: Production (larvae/m²/day)
  catch_tows:
    caption: The tows and their weights.
    columns: {tow: Tow, time: Time, period: Period, region: Region, temperature_c: °C, sampled_m2: Sea surface sampled (m²), weight: Weight}
  catch_by_length:
    caption: The weighted catch at each length, in larvae per m², summed over the tows.
    columns: {length_mm: [Length (mm), exact], night: [Night, "4"], day: [Day, "4"]}
  catch_curve_points:
    caption: The points of the regression. A length with no catch has none.
    columns: {period: Period, length_mm: [Length (mm), exact], x: [Beyond the mode (mm), exact], catch: [Catch, "4"], y: ln(catch / catch at the mode), fitted: Fitted}
  catch-rates:
    in_report: yes
    caption: Fitted rates at which the catch declines with length.
    columns: {rate: Rate, value: Per mm, se: SE, loss: [Loss for each mm, "%"]}
  catch-groups:
    in_report: yes
    caption: Catch curves by group. {{ "B is the night rate and B + C the day rate, per mm." if both else "The rate is per mm." }}
    columns:
      {group: Group, tows: Tows, temperature_c: °C, A: A, B: B, B_se: SE of B, C: C, C_se: SE of C, rate: Rate, rate_se: SE, summed: Summed catch, note: No fit}
  catch-temperature:
    in_report: yes
    caption: >-
      {% if both %}B = B₀ + B₁ T and C = C₀ + C₁ T{% else %}The rate as B₀ + B₁ T{% endif %} for temperature T in °C.
      The test against no change takes each group's own fit as one observation (Hotelling's T², as an F).
    columns: {by: Groups, groups: Number, B0: B₀, B1: B₁, C0: C₀, C1: C₁, F: F, df: Residual df, p_value: [p, p]}

checks:
  catch_species:
    name: Species in the main curve
    message: The main curve {{ "is of one species" if passed else "pools " ~ species ~ " species" }}.
    advice: Read the fits by species (catch_curves.by), or keep one species with tables.larvae.where.
  catch_resamples:
    name: Resamples of tows
    message: "{{ failed | count }} of {{ tried | count }} resamples had too few larvae to fit (limit 1%)."
    advice: The standard errors are too small. Choose a modal length that more tows caught.

workings:
  larval_production: |
    For the smallest size, {{ length_mm | exact }} mm:

    $$P_t = \frac{\text{mean catch}}{\text{retention} \times \text{adjustment} \times \text{duration}}
    = \frac{ {{ mean_catch | tex }} }{ {{ retention | tex }} \times {{ adjustment | tex }} \times {{ duration_days | tex }} }
    = {{ production | tex }}$$
  larval_production_from_tows: |
    At each size, $P_t$ is fitted by maximum likelihood to the counts of {{ tows | count }} tows, which are negative binomial with

    $$\text{mean count} = P_t \times \text{retention} \times \text{duration} \times \frac{\text{sea surface sampled}}{\text{subsample factor}}$$
  larval_production_not_needed: This survey gives the curve's slope and the retention, so it needs no table of sizes.
  larval_curve: |
    By least squares on the {{ n }} values themselves, not their logarithms:

    $$P_t = P_h \left(\frac{t}{t_h}\right)^{-\beta} = {{ hatching | tex }} \left(\frac{t}{ {{ t_h | tex }} }\right)^{ {{ (-beta) | tex }} }$$
  larval_retention: |
    $$r = \frac{\sum \text{catch}}{\sum (\text{catch} / \text{retention})}
    = \frac{ {{ caught | tex }} }{ {{ entered | tex }} } = {{ (caught / entered) | tex }}$$
  larval_curve_given: As given, $\beta = {{ beta | tex }}$ and $r = {{ retention | tex }}$.
  larval_eggs: |
    $$P_\text{total} = P_0\,A = {{ P0 | tex }}\ \text{eggs/m}^2\text{/day} \times {{ A | tex(6) }} \times 10^6\ \text{m}^2 = {{ eggs | tex }}$$
  larval_survival: |
    Of the $P_\text{total} = {{ eggs | tex }}$ eggs spawned in a day, the share that hatch is

    $$s = e^{-Z\,t_h} = e^{ {{ (-Z) | tex }} \times {{ t_h | tex }} } = {{ s | tex }}$$
  larval_survival_given: Of the $P_\text{total} = {{ eggs | tex }}$ eggs spawned in a day, the share that hatch is given as $s = {{ s | tex }}$.
  larval_standing_stock: |
    {% set t_h, t_max = options.hatch_days | tex, options.max_age_days | tex %}
    {% if beta.value == 1 %}
    $$\text{days} = t_h \ln \frac{t_\text{max}}{t_h} = {{ t_h }} \ln \frac{ {{ t_max }} }{ {{ t_h }} } = {{ days | tex }}$$
    {% else %}
    $$\text{days} = \frac{t_h}{\beta - 1} \left[1 - \left(\frac{t_h}{t_\text{max}}\right)^{\beta - 1}\right]
    = \frac{ {{ t_h }} }{ {{ (beta.value - 1) | tex }} } \left[1 - \left(\frac{ {{ t_h }} }{ {{ t_max }} }\right)^{ {{ (beta.value - 1) | tex }} }\right] = {{ days | tex }}$$
    {% endif %}

    $$N = P_\text{total} \times s \times \text{days} = {{ eggs.value | tex }} \times {{ s.value | tex }} \times {{ days | tex }} = {{ N | tex }}\ \text{larvae}$$
  larval_biomass: |
    $$\text{census} = N \times \text{annual factor} \times r
    = {{ N | tex }} \times {{ options.annual_factor | tex }} \times {{ r.value | tex }} = {{ census | tex }}\ \text{larvae}$$

    $$B_\text{larval} = \text{census} \times \text{tonnes per larva} = {{ census | tex }} \times {{ options.tonnes_per_larva | tex }} = {{ B | tex }}\ \text{t}$$
  larval_comparison: |
    {% if observed %}
    The larval census that was made gave {{ observed.value | amount("t") }}, against this {{ B | amount("t") }}.
    {% endif %}
    {% if printed %}
    The published equivalent is {{ printed.value | amount("t") }}, against this {{ B | amount("t") }}.
    {% endif %}
    {% if beta is not none %}
    With every other input as it is, the published figure needs $\beta = {{ beta | tex(5) }}$.
    {% endif %}
    {% if not observed and not printed %}
    This survey has no observed census and no published figure.
    {% endif %}

  catch_weights: |
    There are {{ night | count }} night tows and {{ day | count }} day tows, empty ones included.
    {% if balanced %}
    So that a busy month does not dominate, each weighs $w = 1 / (\text{tows in its month})$.
    {% else %}
    Each weighs $w = 1$.
    {% endif %}
  catch_curve: |
    With $x = s - {{ options.modal_length_mm | tex }}$ mm, the length beyond the mode, up to $s = {{ options.max_length_mm | tex }}$ mm:

    $$\ln \frac{N_s}{N_{s_0}} = \ln A - B\,x - C\,x\,[\text{day}]
    = \ln {{ curve.A.value | tex }} - ({{ curve.B.value | tex }})\,x - ({{ curve.C.value | tex }})\,x\,[\text{day}]$$

    So $B$ is the night rate and $B + C = {{ curve.day_rate.value | tex }}$ the day rate. The variances come from
    {{ curve.resamples | count }} resamples of the day and the night tows.
  catch_curve_one_period: |
    All tows were made {{ "at night" if curve.period == "night" else "by day" }}, so there is one rate $k$, and no comparison of day with night.
    With $x = s - {{ options.modal_length_mm | tex }}$ mm, the length beyond the mode, up to $s = {{ options.max_length_mm | tex }}$ mm:

    $$\ln \frac{N_s}{N_{s_0}} = \ln A - k\,x = \ln {{ curve.A.value | tex }} - ({{ curve.rate.value | tex }})\,x$$

    The variances come from {{ curve.resamples | count }} resamples of the tows.
  catch_summed: |
    From {{ mode | exact }} mm to {{ last | exact }} mm, with $x = 0, 1, 2, \ldots$:

    {% if both %}
    $$\sum_x \frac{e^{-B x} + e^{-(B + C)\,x}}{2} = \sum_x \frac{e^{ {{ (-B) | tex }}\,x} + e^{ {{ (-B - C) | tex }}\,x}}{2} = {{ total | tex }}$$
    {% else %}
    $$\sum_x e^{-k x} = \sum_x e^{ {{ (-B) | tex }}\,x} = {{ total | tex }}$$

    This is of one period, so compare it only with sums of the same period.
    {% endif %}
  catch_groups: |
    {% if by %}
    The same model is fitted to each {{ by | listed | verbatim }} apart. A group's temperature is the mean of its tows', weighted by their catch.
    {% else %}
    This survey asks for no groups (`catch_curves.by`).
    {% endif %}
  catch_temperature: |
    {% set both = model.df[0] == 2 %}
    One model for the points of all {{ groups }} groups by {{ by | verbatim }}, with $T$ in °C:

    $${{ ("B" if both else "k") | verbatim }} = {{ model.B0 | tex }} + ({{ model.B1 | tex }})\,T
    {%- if both %}, \qquad C = {{ model.C0 | tex }} + ({{ model.C1 | tex }})\,T{% endif %}$$

    {% if tested %}
    A group's points share their tows, so the test of no change takes each group's own rates as one observation.
    Hotelling's $T^2$ gives $F = {{ model.F | tex(3) }}$ on {{ model.df[0] }} and {{ model.df[1] }} degrees of freedom, and $p = {{ model.p_value | tex(2) }}$.
    {% else %}
    These groups are too few, or too alike, to test whether the rates change.
    {% endif %}
  catch_temperature_not_fitted: This survey does not have three groups of tows at different temperatures.
