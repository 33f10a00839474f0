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
  larval-map: "The larval tows."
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
