# The biomass notebook.
phrases:
  named: "{{ label }}{% if symbol != label %} ({{ symbol }}){% endif %}"
  estimated: estimated
  given: given
  tow: Tow
  trawl: Trawl

intervals:
  own: This report
  delta: Delta method, log-normal
  two_se: Delta method, ± 2 SE
  jackknife: Jackknife
  bootstrap: Bootstrap mean and percentiles
  published: Published

# What the jackknife leaves out.
sources:
  eggs: Egg transects
  trawls: Trawls
  fecundity: Fecundity fish {{ name }}
  stratum: Transects of stratum {{ name }}

tables:
  factors:
    caption: The factors of the biomass, and where each comes from.
    columns: {quantity: Quantity, value: [Value, "6"], unit: Unit, se: SE, cv: CV, origin: From, typed: Given as}
  covariances:
    in_report: "yes"
    caption: Covariances between the parameters, in the product of their units.
    columns:
      {first_symbol: Between, second_symbol: and, covariance: Covariance, correlation: Correlation, p_value: [p, p], origin: Source, used: Used}
  normalised_covariance:
    caption: The matrix N.
    columns: {symbol: Factor, P0: P₀, A: A, P_total: P₀A, W: W, F: F, S: S, R: R, q: q}
  jackknife:
    caption: The jackknife's sources of error.
    columns: {name: Left out in turn, units: Units, variance: [Variance of ln B, "4"], df: Degrees of freedom}
  jackknife_units:
    caption: The deviation e of each unit that was left out.
    columns: {source: Source, unit: Unit, e: e}
  bootstrap:
    in_report: "yes"
    caption: The bootstrap distribution of the biomass and of each parameter.
    columns: {quantity: Quantity, mean: Mean, cv: CV, median: Median, iqr: Interquartile range, lower: 2.5%, upper: 97.5%}
  intervals:
    in_report: "yes"
    caption: Estimates of the biomass and their 95% intervals.
    columns: {method: Method, value: [Biomass (t), t], lower: [Lower limit (t), t], upper: [Upper limit (t), t], cv: CV}
  sensitivity:
    caption: Each factor's share of the variance, and the biomass at the two ends of that factor's range.
    columns:
      {name: Factor, share: [Share of the variance, "%"], low: Low end, high: High end, B_at_low: [Biomass at the low end (t), t],
       B_at_high: [Biomass at the high end (t), t]}
  trawl_influence:
    caption: The change in biomass without each trawl, largest first.
    columns: {trawl: Trawl, change: [Change, "+%"]}

figures:
  variance: >-
    {{ "Each parameter's share of the variance (left), and the biomass" if shares else "The biomass" }} when one parameter moves across
    its 95% interval{{ "" if all_known else ", or by 20% each way where its variance is unknown" }}. The figures at the ends of those
    bars are the parameter's values.
  influence: The samples whose removal changes the biomass most.
  bootstrap: The bootstrap replicates, with their 95% intervals beside the delta method's.
  intervals: Estimates of the biomass, with 95% intervals where they are known.

workings:
  product: $${{ name }} = {{ symbols }} = {{ numbers }} = {{ value | tex(6) }}$$
  given: "{{ name }}: {{ value | number(5) }}, as the parameters give it."
  no_product: "{{ name }} is not worked out, as this survey has no value above zero for ${{ lacking }}$."
  covariances: >-
    {% if not pairs %}No covariance was estimated or given, so all are taken as zero.
    {% elif rule == "none" %}The settings take every covariance as zero.
    {% elif rule == "significant" %}An estimated covariance is used only if its correlation differs from zero at the 5% level: {{ used }} of the {{ pairs }} are used.
    {% else %}{{ used }} covariances are used. Any other is taken as zero.{% endif %}
  delta: |
    {% if unknown %}
    The variance of ${{ unknown }}$ is unknown, and so that of $B$ is too.
    {% else %}
    {% if term is not none %}
    The sum of $N$ off its diagonal is given in the settings.
    {% endif %}

    $$\operatorname{CV}(B) = \sqrt{\text{diagonal} + \text{the rest} } = \sqrt{ {{ diagonal | tex }} {{ ("-" if off_diagonal < 0 else "+") | verbatim }} {{ off_diagonal | abs | tex }} } = {{ B.cv | tex }}$$
    {% endif %}
    {% if replaced %}
    That is for the biomass which the factors give. The given {{ replaced | amount("t") | verbatim }} has its own variance.
    {% endif %}
  bias: $$\text{bias} = B\,\Big({{ terms }} + \sum_{i<j} N_{ij}\Big) = {{ B | tex(6) }} \times {{ share | tex }} = {{ (B * share) | tex(5) }} \text{ t}$$
  no_bias: The bias is unknown, because a variance that it needs is.
  corrected: $$B_\text{corrected} = B - \text{bias} = {{ B | tex(6) }} - {{ bias | tex(5) }} = {{ (B - bias) | tex(6) }} \text{ t}$$
  headline: The headline figure is {{ ("the corrected biomass, with the CV of $B$" if corrected else "$B$, with no correction") | verbatim }}.
  intervals:
    none: There is no interval, because the variance is {{ ("zero" if known else "unknown") | verbatim }}.
    delta: |
      The delta method's interval is log-normal, so it cannot be negative:

      $$B\, e^{\pm {{ t | tex(3) }} \sqrt{\ln(1 + \mathrm{CV}^2)} } = {{ B.value | tex(6) }} \times e^{\pm {{ t | tex(3) }} \sqrt{\ln(1 + {{ B.cv | tex }}^2)} } = {{ limits[0] | tex }} \text{ to } {{ limits[1] | tex }} \text{ t}$$
    jackknife: |
      The jackknife estimates $\ln B$ again without each of a source's $n$ units, which allows for patches of eggs and for few samples.
      A unit's deviation is $e = \sqrt{(n - 1)/n}\; (\ln B \text{ without it} - \text{the mean of those})$, and the sources' $\sum e^2$ add up{% if other %}, with the variance of what is given last{% endif %}:

      $$V = {% for part in parts %}{{ part | tex(3) }}{% if not loop.last %} + {% endif %}{% endfor %}{% if other %} + {{ other | tex(3) }}{% endif %} = {{ (parts.sum() + other) | tex }}$$

      With Student's $t$ on {{ B.df }} degrees of freedom, **this is the interval to quote**:

      $$B\, e^{\pm t \sqrt V} = {{ B.value | tex(6) }} \times e^{\pm {{ t | tex }} \sqrt{ {{ (parts.sum() + other) | tex }} } } = {{ row["lower"] | tex }} \text{ to } {{ row["upper"] | tex }} \text{ t}$$
    bootstrap: >-
      The bootstrap repeats the whole calculation on {{ replicates | count }} resamples, with the seed {{ options.seed }}. The areas and the two
      weight regressions stay fixed.
  rests_on_nothing: The biomass is given, so it rests on none of this survey's samples.
