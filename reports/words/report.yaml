# The report's own tables, figures and phrases. Its prose is in the .qmd files.

# How each unit is printed. The key is the unit as results.json has it.
units:
  unknown: unknown
  t: t
  g: g
  km2: km²
  eggs: eggs
  fish: fish
  eggs/day: eggs/day
  eggs/g/day: eggs/g/day
  eggs/m2/day: eggs/m²/day
  eggs/m2: eggs/m²
  1/day: per day
  1/mm: per mm

report:
  # What the renderers call the parts of a document, and a callout that has no title.
  parts:
    contents: Contents
    sec: Section
    fig: Figure
    tbl: Table
    eq: Equation
    note: Note
    tip: Tip
    warning: Warning
    caution: Caution
    important: Important
  # The links to the notebooks in a report in another language. In English they have the notebooks' own titles.
  notebooks:
    01_egg_production: Egg production
    02_adult_parameters: Adult parameters
    03_biomass_variance: Biomass and its variance
    04_larval_census: Larval census equivalence
    05_larval_catch_curves: Larval catch curves
    06_weekly_biomass: Weekly biomass
    07_time_series: The stock over time
    08_regions: The regions together
    09_survey_planning: Planning the next survey
  page_banner: "Simulated data: these results describe no real stock."
  own_figure: From the notebook {{ notebook }}.
  more_lines: … and {{ count | count }} more lines
  # A survey in a sentence, as in "the biomass in 2023".
  survey: "{% if is_year %}{{ name }}{% else %}the {{ name }} survey{% endif %}"
  all_regions: all regions together
  in_region: "{{ text }} ({{ region }})"
  region_caption: "{% if region %}Region {{ region }}{% else %}All regions{% endif %}. {{ caption }}"
  span: "{{ lower }} to {{ upper }}"
  # Each is followed by the figure that it compares with.
  compared:
    same: the same as
    nearly: within 0.1% of
    times: "{{ ratio }} times"
    higher: "{{ size }} higher than"
    lower: "{{ size }} lower than"

  whole_stock: Whole stock
  # The mark of a value that is not the survey's, or the region's, own estimate.
  basis:
    fixed: Fixed input
    other_years: Mean of other years
    shrunk: Shrunk to other years
    shared: All regions
    combined: Regions combined
  sources:
    estimated: Estimated from the samples
    computed: Computed from other values
    combined: Combined over the regions
    shared: Estimated once for all regions
    shrunk: Estimated from the samples, and shrunk towards the mean of other years
    given: "Fixed input{% if detail %}: {{ detail }}{% endif %}"
    borrowed: "Mean of other years: {{ lenders | listed }}"
    replaced: "{{ source }} (its own samples give {{ own }})"
  verdicts: {passed: Passed, doubt: DATA WARNING, caveat: Caveat, accepted: Accepted}
  inputs:
    stations: Stations
    eggs: Eggs
    strata: Strata
    transects: Transects
    trawls: Trawls
    fish: Fish
    tallies: Tallies
    incubation: Incubation
    fecundity: Fecundity
    larval_sizes: Larval sizes
    larval_tows: Larval tows
    larvae: Larvae
  # The facts in the table of sample sizes, in order.
  samples:
    dates: Survey dates
    egg_transects: Transects
    stations: Plankton tows
    stations_with_eggs: Tows with eggs
    stations_inside: Tows in the spawning area
    eggs_counted: Eggs
    cohort_rows: Cohorts in the mortality fit
    trawls: Trawls
    fish: Fish
    females_weighed: Mature females weighed
    females_examined: Ovaries examined for spawning
    fecundity_fish: Females with a batch fecundity
    night_tows: Larval tows by night
    day_tows: Larval tows by day
    larvae_measured: Larvae measured
  not_computed: not computed

  figures:
    history: Spawning biomass up to this survey. Vertical lines are 95% confidence intervals, where they are known.
    bridge: From the base run's estimate to this scenario's, term by term.
    change: From the estimate of {{ before }} to that of {{ after }}, term by term.
    bridge_alt: Bars of the change that each term makes to the estimate of biomass.

  tables:
    differences:
      caption: What differs from the base run.
      columns: {kind: Kind, what: What, before: Base, after: This scenario, surveys: Surveys}
    revision:
      caption: What differs from the earlier version of this report.
      columns: {kind: Kind, what: What, before: Earlier, after: Now, surveys: Surveys}
    bridge:
      caption: The change in the estimate from the base run, term by term. The changes in ln B add up.
      columns: {term: Term, before: Base, after: This scenario, log_change: Change in ln B, effect: Effect on the estimate}
    change:
      caption: The change in the estimate since {{ before }}, term by term. The changes in ln B add up.
      columns: {term: Term, before: "{{ before }}", after: "{{ after }}", log_change: Change in ln B, effect: Effect on the estimate}
    bridges:
      caption: Each term's effect on the estimate, from the base run to this scenario. The effects multiply.
      columns: {survey: Survey, total: Biomass}
    estimates:
      caption: >-
        The results.
        {% if jackknife %}The CV and confidence interval of the biomass are from the jackknife.{% endif %}
        {% if unknown %}A CV is unknown where an input has no known variance.{% endif %}
        {% for result in noted %}{{ result.label }}: {{ result.note.rstrip(".") }}. {% endfor %}
      columns: &estimates {quantity: Quantity, value: Value, unit: Unit, cv: CV, interval: 95% confidence interval, basis: Note}
    key:
      caption: >-
        The biomass and its parameters.
        {% for result in noted %}{{ result.label }}: {{ result.note.rstrip(".") }}. {% endfor %}
      columns: *estimates
    region-parameters:
      caption: >-
        The parameters of each region and of the whole stock. A₊ is the spawning area.
        {% if marked %}A value marked * is a fixed input, or rests on other years.{% endif %}
      columns:
        {region: Region, A: A (km²), A_positive: A₊ (km²), P0: P₀ (eggs/m²/day), Z: Z (per day), W: W (g), F: F (eggs),
         S: S (per day), R: R}
    covariances:
      caption: >-
        The covariances that enter the variance of the biomass, in the product of their units. The correlation is the
        covariance divided by the two standard errors.
      columns: {first: Between, second: and, covariance: Covariance, correlation: Correlation}
    published:
      caption: Published figures, beside those recomputed here.
      columns:
        quantity: Quantity
        published: Published
        published_cv: Its CV
        limits: Its 95% confidence interval
        value: Recomputed
        cv: Its CV
        difference: Difference
    samples:
      caption: Sample sizes.
      columns: {sample: Sample, count: Number}
    left-out:
      caption: Records excluded from an estimate.
      columns: {table: Table, count: Records, reason: Reason}
    left-out-rows:
      caption: The row numbers of the excluded records. The file results.json lists them all.
      columns: {table: Table, reason: Reason, rows: Row numbers}
    checks:
      caption: The checks that were made, and what each found.
      columns: {check: Check, verdict: Result, finding: Finding}
    sources:
      caption: Every value to five figures, and its source.
      columns: {quantity: Quantity, value: Value, source: Source}
    hashes:
      caption: Checksums of the inputs, and of the notebooks before they were executed.
      columns: {file: File, digest: SHA-256 checksum}
