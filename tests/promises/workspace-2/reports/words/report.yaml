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

  sources:
    estimated: Estimated from the tables
    computed: Computed from other values
    given: "Given{% if detail %}: {{ detail }}{% endif %}"
    borrowed: Borrowed from {{ lenders | listed }}
    replaced: "{{ source }} (in place of the survey's own {{ own }})"
  verdicts: {passed: Passed, doubt: DOUBT, caveat: Caveat, accepted: Accepted}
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
    stations_inside: Tows in the positive area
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
  differences:
    kinds: {parameter: Parameter, input: Input, notebook: Notebook, version: Version}
    not_set: not set
    absent: absent
    all: All
  not_computed: not computed

  figures:
    history: Spawning biomass up to this survey. Vertical lines are 95% intervals, where they are known.
    bridge: From the base run's biomass to this scenario's, term by term.
    change: From the biomass of {{ before }} to that of {{ after }}, term by term.
    bridge_alt: Bars of the change in biomass that each term causes.

  tables:
    estimates:
      caption: >-
        The results.
        {% if jackknife %}The CV and interval of the quoted biomass are the jackknife's.{% endif %}
        {% if unknown %}A CV is unknown where an input has no known variance.{% endif %}
      columns: {quantity: Quantity, value: Value, unit: Unit, cv: CV, interval: 95% interval}
    key:
      caption: The biomass, and what it is worked out from.
      columns: {quantity: Quantity, value: Value, unit: Unit, cv: CV, interval: 95% interval}
    published:
      caption: Published figures beside those recomputed here.
      columns:
        quantity: Quantity
        published: Published
        value: Recomputed
        difference: Difference
        published_cv: Published CV
        cv: Recomputed CV
    samples:
      caption: Sample sizes.
      columns: {sample: Sample, count: Number}
    left-out:
      caption: Rows of the input files that an estimate leaves out.
      columns: {table: Table, count: Rows, reason: Reason}
    left-out-rows:
      caption: The numbers of the rows that are left out. The file results.json lists them all.
      columns: {table: Table, reason: Reason, rows: Row numbers}
    checks:
      caption: The checks and what each found.
      columns: {check: Check, verdict: Result, finding: Finding}
    sources:
      caption: Every value to five figures, and its source.
      columns: {quantity: Quantity, value: Value, source: Source}
    hashes:
      caption: The inputs, and the notebooks before they were executed.
      columns: {file: File, digest: SHA-256}
    differences:
      caption: What differs from the base run.
      columns: {kind: Kind, what: What, before: Base, after: This scenario, surveys: Surveys}
    revision:
      caption: What differs from the earlier version of this report.
      columns: {kind: Kind, what: What, before: Earlier, after: Now, surveys: Surveys}
    bridge:
      caption: The change in biomass from the base run, term by term. The changes in ln B add up exactly.
      columns: {term: Term, before: Base, after: This scenario, log_change: Change in ln B, effect: Effect}
    change:
      caption: The change in biomass since {{ before }}, term by term. The changes in ln B add up exactly.
      columns: {term: Term, before: "{{ before }}", after: "{{ after }}", log_change: Change in ln B, effect: Effect}
    bridges:
      caption: Each term's effect on the biomass, from the base run to this scenario. The effects multiply.
      columns: {survey: Survey, total: Biomass}

# results.xlsx.
workbook:
  sheets: {biomass: Biomass, results: Results, checks: Checks, contents: Contents}
  simulated: "SIMULATED DATA: nothing in this workbook describes a real stock."
  title: "{{ stock }}, {{ survey }}{% if scenario != 'base' %}, scenario {{ scenario }}{% endif %}"
  about: The shaded cells are inputs. The formulas follow any change to them; the reported values do not.
  factors: [Factor, Value, Unit, SE, Exponent, CV²]
  pairs: [Covariance of, Covariance, "", "", "", Normalised]
  pair: "{{ first }} and {{ second }}"
  covariance_term: Sum of the normalised covariances off the diagonal
  outcome: [Result, By formula, Unit, As reported, Difference]
  cv: CV of the biomass, by the delta method
  se: SE of the biomass, by the delta method
  quoted: >-
    The figure to quote is {{ quoted }} (CV {{ quoted.cv }}; 95% interval {{ quoted.interval }}).
    {% if quoted.method == "jackknife" %}Its CV and interval are the jackknife's, which no formula here repeats.{% endif %}
  region: Region {{ region }}
  total: The total
  common: Common error, in tonnes for one SE
  adds: Adds to the variance
  curve: Fecundity curve, term {{ term }}
  results: [Quantity, Value, Unit, SE, CV, Lower 95% limit, Upper 95% limit, Source, Notebook]
  quoted_row: "Figure to quote, {{ 'with the jackknife' if method == 'jackknife' else 'by the delta method' }}"
  checks: [Check, Result, Finding, Advice or reason]
  contents: [Sheet, File, Rows, What it holds]
  cut_short: Only the first {{ rows | count }} rows fit on a sheet.
