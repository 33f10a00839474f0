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
  stated: Stated CV, log-normal
  stated_two_se: Stated CV, ± 2 SE
  jackknife: Jackknife
  bootstrap: Bootstrap mean and percentiles
  published: Published
  published_bootstrap: Published bootstrap

# What the jackknife leaves out.
sources:
  eggs: Egg transects
  trawls: Trawls
  fecundity: Fecundity fish {{ name }}
  stratum: Transects of stratum {{ name }}

tables:
  factors:
    caption: The factors of the biomass, and where each comes from.
    columns: {quantity: Quantity, value: [Value, "6"], unit: Unit, se: SE, cv: CV, origin: From, typed: Entered as}
  covariances:
    caption: >-
      Covariances between the parameters, in the product of their units. The correlation and its test are those of the
      sampling units' residuals, which hold none of the error of the fecundity curve or of Z.
    columns:
      {first_symbol: Between, second_symbol: and, covariance: Covariance, correlation: Correlation of residuals, p_value: [p, p], origin: Source, used: Used}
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
    columns: {quantity: Quantity, mean: Mean, cv: CV, median: Median, iqr: Interquartile range, lower: Lower 95% confidence limit, upper: Upper 95% confidence limit}
  intervals:
    in_report: "yes"
    caption: Estimates of the biomass, and the limits of their 95% confidence intervals.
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
    its 95% confidence interval{{ "" if all_known else ", or by 20% each way where its variance is unknown" }}. The figures at the ends of those
    bars are the parameter's values.
  influence: The samples whose removal changes the biomass most.
  bootstrap: The bootstrap replicates, with their 95% confidence intervals beside the delta method's.
  intervals: Estimates of the biomass, with 95% confidence intervals where they are known.
