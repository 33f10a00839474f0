# A stock's time series, the comparison of two runs, and the inputs to an assessment model (notebook 07).
series:
  survey: Survey
  methods: {jackknife: Jackknife, delta: Delta method}
  observed: observed
  equivalent: equivalent
  chance_below: Probability below {{ limit }}
  chance: "{% if chance < 0.001 %}< {{ 0.001 | percent }}{% elif chance > 0.99 %}> {{ 0.99 | percent }}{% else %}{{ chance | percent }}{% endif %}"
  parameters:
    egg: The egg parameters of each survey.
    adult: The adult parameters of each survey.
    larval: The larval parameters of each survey.
    key: >-
      {% for symbol, label in symbols.items() %}{{ symbol }}, {{ label | lower }}{{ "." if loop.last else "; " }}{% endfor %}
    regions: "{% if surveys %}The values of {{ surveys | listed }} are those of all regions together.{% endif %}"

# The notes on a value that is not its survey's own measurement.
origins:
  borrowed: Mean of other years.
  shrunk: The survey's own estimate, shrunk towards the mean of other years.
  fixed: "Fixed input{% if source %} ({{ source }}){% endif %}."
  of: "{{ quantities | listed | capitalize }}: {{ origin[0] | lower }}{{ origin[1:] }}"
  edited: Calculated with edited notebooks.

# The comments in the two files.
hand_over:
  title: >-
    {{ "SIMULATED DATA. " if simulated else "" }}{{ stock }}: spawning biomass in tonnes, by the daily egg production method
    {{- "" if scenario == "base" else ", scenario " ~ scenario }}
  layout: Index rows for Stock Synthesis 3.30. Give the fleet units 30 and error type 0, and put the rows above the -9999 line.
  title_line: Put the first line at the very top of your data file. Only from there does Stock Synthesis copy it into its output.
  se:
    own: The se is each survey's own.
    common: The se is common to a fleet's surveys. It is the root of the mean of their own variances.
    fixed: The se is the one that is set under assessment.se.
  stale: "Out of date, as their inputs or the software changed after they were run: {{ surveys | listed }}."

bridge:
  as_given: "{{ quantity }}, as a fixed input"
  bias: Bias correction
  net: Net change
  log_change: Change in the natural log of the spawning biomass
  first: first run
  second: second run

plots:
  series:
    biomass_alt: Spawning biomass in {{ surveys }} {{ "survey" if surveys == 1 else "surveys" }}, with 95% confidence intervals where known.
    parameters_alt: "{{ names | map('lower') | listed | capitalize }} by survey, with 95% confidence intervals where known."
    weekly_alt: "Weekly series: {{ titles | join('; ') }}."
    ours: Egg production method
    scenario: This scenario
    base: Base run
    published: Published
  quoted_series:
    alt: >-
      Biomass in {{ surveys }} {{ "survey" if surveys == 1 else "surveys" }}, with 95% confidence intervals where known,
      from {{ first.value | amount("t") }} in {{ first.survey }} to {{ last.value | amount("t") }} in {{ last.survey }}.
    value: "{{ value | amount('t') }}"
    title: Biomass ({{ unit }})

report:
  differences:
    kinds: {parameter: Parameter, input: Input, notebook: Notebook, version: Version}
    not_set: not set
    absent: absent
    all: All
    code: depmlib's code
    borrowed: "{{ mean | number(5) }}, the mean of {{ lenders | listed }}"

figures:
  biomass-series: >-
    Spawning biomass by survey. Vertical lines are 95% confidence intervals, where they are known.
    {% if others %}Those of other methods are calculated here from their CVs.{% endif +%}
    {% if limits | length == 1 %}The horizontal line is the reference point.{% elif limits %}The horizontal lines are the reference points.{% endif %}
  parameter-series: >-
    The parameters by survey. Vertical lines are 95% confidence intervals, where they are known.
    {% if not all_own %}An open circle is a value that is not from that survey's samples alone; the tables say what it is.{% endif %}

tables:
  time_series:
    caption: The surveys in time_series.csv, which also has every quantity and its standard error.
    columns:
      survey: Survey
      quoted: [Biomass (t), t]
      quoted_cv: CV
      quoted_method: CV by
      quoted_df: Degrees of freedom
      change_p: [p of the change, p]
      doubts: Data warnings
      failed_checks: Failed checks
      stale: Out of date
  sampling:
    in_report: yes
    caption: The samples of each survey, and the conditions in which the fish spawned.
    columns:
      survey: Survey
      first_tow: First tow
      stations: [Plankton tows, count]
      stations_with_eggs: [Tows with eggs, count]
      eggs_counted: [Eggs, count]
      trawls: [Trawls, count]
      females_weighed: [Females weighed, count]
      A_positive: [Spawning area (km²), count]
      egg_weighted_temperature_c: Egg-weighted temperature (°C)
  biomass-series:
    in_report: yes
    caption: >-
      Spawning biomass in tonnes{% if has.lower %}, with its 95% confidence limits{% endif %}.
      {% if has.change_p %}The p-value is that of the change from the previous survey.{% endif +%}
      {% if has.own %}“Own values” is the biomass with no value taken from other years.{% endif %}
    columns:
      survey: Survey
      value: [Biomass, t]
      cv: CV
      lower: [Lower limit, t]
      upper: [Upper limit, t]
      change_p: [p-value, p]
      own: [Own values, t]
      published: [Published, t]
      base: [Base run, t]
      change: [Change from base, +%]
  harvest:
    in_report: yes
    caption: >-
      {% if catches and limits %}The harvest rate of each year, and the probability that its biomass was below a reference point.
      {% elif catches %}The harvest rate of each year.
      {% else %}The probability that each year's biomass was below a reference point.{% endif %}
    columns:
      survey: Survey
      quoted: [Biomass (t), t]
      catch_t: [Catch (t), t]
      harvest_rate: [Harvest rate, "%"]
  other-estimates:
    in_report: yes
    caption: Biomass by other methods, and its ratio to the estimate from egg production.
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
    caption: The assessment inputs of each survey, and the files that have them.
    columns:
      survey: Survey
      year: Year
      fleet: Fleet
      timing: Fraction of the year
      month: [Month, "4"]
      value: [Biomass (t), t]
      cv: CV
      own_se: Own SE of its logarithm
      se: SE for the model
      in_stock_synthesis: Stock Synthesis
      in_sam: SAM
  shared-errors:
    caption: The fixed inputs that serve several surveys, the CV that each alone gives the biomass, and its share of the variance.
    columns: {input: Fixed input, value: Value, surveys: Surveys, cv: CV, share: [Share, "%"]}

checks:
  hand_over:
    name: Assessment inputs
    message: Every survey is in the files for Stock Synthesis and SAM.
    advice: ""
  hand_over_no_biomass:
    name: "Assessment inputs: no biomass"
    message: "Left out for Stock Synthesis and SAM, having no biomass above zero: {{ surveys | listed }}."
    advice: Both models take the logarithm of the biomass, so they have no use for such a survey.
  hand_over_no_year:
    name: "Assessment inputs: no year"
    message: "Left out for Stock Synthesis and SAM, having no year: {{ surveys | listed }}."
    advice: Set year in the survey's parameter file.
  hand_over_same_year:
    name: "Assessment inputs: two surveys in one year"
    message: "Left out for Stock Synthesis and SAM, as a fleet can have only one figure a year: {{ surveys | listed }}."
    advice: Choose the survey that continues the series, and give the other a fleet of its own with assessment.fleet.
  hand_over_no_timing:
    name: "Assessment inputs: no timing"
    message: "Left out for Stock Synthesis and SAM, having no tow times to give the time of year: {{ surveys | listed }}."
    advice: Set assessment.timing, as a fraction of the year (0.25 is the start of April).
  hand_over_other_year:
    name: "Assessment inputs: tows in another year"
    message: "Left out for Stock Synthesis and SAM, as the middle of the tows is not in the survey's year: {{ surveys | listed }}."
    advice: Correct year, or set assessment.timing to say where in that year the model should take the survey.
  hand_over_no_cv:
    name: "Assessment inputs: no CV"
    message: "Left out for Stock Synthesis, which needs a CV above zero: {{ surveys | listed }}."
    advice: Give each value under given its cv, se or variance, or set assessment.se.

workings:
  series_no_biomass: No survey of this stock has a biomass.
  series_no_parameters: No survey of this stock has a single value of the egg, adult or larval parameters.
  series_no_samples: No survey of this stock has tables of eggs or adults.
  series_no_harvest: This stock has no `catch_t` and no `reference_points`.
  series_no_shared_error: No fixed input with an error serves more than one survey.
  series_no_census: No survey of this stock has a larval census.
  series_census: |
    A census assumes that the same share of eggs hatches every year. Had that been a common $s_0$ in place of the survey's
    own $s$, the census of {{ survey }} would have given

    $$B_\text{census}\,\frac{s_0}{s} = {{ row.census | tex }} \times \frac{ {{ row.common_survival | tex }} }{ {{ row.survival | tex }} } = {{ row.adjusted | tex }}\ \text{t}$$
  hand_over_file: |
    {{ file }}:

    {{ content }}
