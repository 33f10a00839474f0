# A stock's time series and its hand-over to an assessment model (notebook 07).
series:
  survey: Survey
  methods: {jackknife: Jackknife, delta: Delta method}
  observed: observed
  equivalent: equivalent
  parameters:
    egg: The egg parameters of each survey. Their standard errors are in time_series.csv.
    adult: The adult parameters of each survey. Their standard errors are in time_series.csv.
    larval: The larval parameters of each survey. Their standard errors are in time_series.csv.

# The comments in the two files.
hand_over:
  title: >-
    {{ "SIMULATED DATA. " if simulated else "" }}{{ stock }}: spawning biomass in tonnes, by the daily egg production method
    {{- "" if scenario == "base" else ", scenario " ~ scenario }}
  layout: Index rows for Stock Synthesis 3.30. Give the fleet units 30 and error type 0, and put the rows above the -9999 line.
  stale: "Out of date, as their inputs or the software changed after they were run: {{ surveys | listed }}."

figures:
  biomass-series: The quoted spawning biomass of each survey. Vertical lines are 95% intervals, where they are known.
  parameter-series: Each parameter that two or more surveys have, with its 95% interval where that is known.

tables:
  time_series:
    caption: The surveys in time_series.csv, which also has every quantity and its standard error.
    columns:
      survey: Survey
      quoted: [Quoted biomass (t), t]
      quoted_cv: CV
      quoted_method: CV by
      doubts: Doubts
      failed_checks: Failed checks
      stale: Out of date
  biomass-series:
    in_report: yes
    caption: The quoted spawning biomass in tonnes, with the limits of its 95% interval.
    columns:
      survey: Survey
      value: [Biomass, t]
      cv: CV
      lower: [Lower limit, t]
      upper: [Upper limit, t]
      interval: Interval
      published: [Published, t]
      base: [Base run, t]
      change: [Change from base, +%]
  other-estimates:
    in_report: yes
    caption: Biomass by other methods, and its ratio to that of the egg production method.
    columns: {survey: Survey, method: Method, value: [Biomass (t), t], cv: CV, ratio: Ratio}
  census-adjustment:
    in_report: yes
    caption: Larval census biomass at a common egg survival, and its ratio to the egg production biomass.
    columns:
      common_survival: [Common survival, exact]
      survey: Survey
      survival: Own survival
      census: [Census (t), t]
      kind: Kind
      factor: Factor
      adjusted: [Adjusted (t), t]
      ratio: Ratio
  hand-over:
    caption: What each survey hands over, and the files that have it.
    columns:
      survey: Survey
      year: Year
      fleet: Fleet
      timing: Fraction of the year
      month: [Month, "4"]
      value: [Biomass (t), t]
      cv: CV
      se: SE of its logarithm
      in_stock_synthesis: Stock Synthesis
      in_sam: SAM

checks:
  hand_over:
    name: Hand-over
    message: Every survey is in the files for Stock Synthesis and SAM.
    advice: ""
  hand_over_no_biomass:
    name: "Hand-over: no biomass"
    message: "Left out for Stock Synthesis and SAM, having no biomass above zero: {{ surveys | listed }}."
    advice: Both models take the logarithm of the biomass, so they have no use for such a survey.
  hand_over_no_year:
    name: "Hand-over: no year"
    message: "Left out for Stock Synthesis and SAM, having no year: {{ surveys | listed }}."
    advice: Set year in the survey's parameter file.
  hand_over_same_year:
    name: "Hand-over: two surveys in one year"
    message: "Left out for Stock Synthesis and SAM, as a fleet can have only one figure a year: {{ surveys | listed }}."
    advice: Choose the survey that continues the series, and give the other a fleet of its own with assessment.fleet.
  hand_over_no_timing:
    name: "Hand-over: no timing"
    message: "Left out for Stock Synthesis and SAM, having no tow times to give the time of year: {{ surveys | listed }}."
    advice: Set assessment.timing, as a fraction of the year (0.25 is the start of April).
  hand_over_other_year:
    name: "Hand-over: tows in another year"
    message: "Left out for Stock Synthesis and SAM, as the middle of the tows is not in the survey's year: {{ surveys | listed }}."
    advice: Correct year, or set assessment.timing to say where in that year the model should take the survey.
  hand_over_no_cv:
    name: "Hand-over: no CV"
    message: "Left out for Stock Synthesis, which needs a CV above zero: {{ surveys | listed }}."
    advice: Give each value under given its cv, se or variance. The survey's own report says which is unknown.

workings:
  series_no_biomass: No survey of this stock has a biomass.
  series_no_parameters: No survey of this stock has a single value of the egg, adult or larval parameters.
  series_no_census: No survey of this stock has a larval census.
  series_census: |
    A census assumes that the same share of eggs hatches every year. Had that been a common $s_0$ in place of the survey's
    own $s$, the census of {{ survey }} would have given

    $$B_\text{census}\,\frac{s_0}{s} = {{ row.census | tex }} \times \frac{ {{ row.common_survival | tex }} }{ {{ row.survival | tex }} } = {{ row.adjusted | tex }}\ \text{t}$$
  hand_over_file: |
    {{ file }}:

    {{ content }}
