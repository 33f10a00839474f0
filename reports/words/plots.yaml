# The words inside figures: titles, axes and legends. `alt` is what a screen reader says of a figure.
plots:
  simulated: SIMULATED DATA
  tonnes: t
  thousand_tonnes: thousand t
  biomass: Biomass ({{ unit }})
  stage: Stage
  age_hours: Age (hours)
  eggs_per_m2: Eggs per m²
  fitted_curve: Fitted curve
  quantity: "{{ label }}{% if unit %} ({{ unit }}){% endif %}"
  no_font: "Boxes are letters that no installed font has, such as {{ letter }}. Install a font for them, such as Noto."
  # Parts of a variance that are not quantities.
  terms:
    covariances: Covariances

  map:
    alt: Map of the {{ places | count }} places sampled.
    coastline: "Coastline: GSHHG"
    station: Station
    trawl: Trawl
    positive: Spawning area
    eggs: eggs/m²
    north: N
    south: S
    east: E
    west: W
  maps:
    alt: "Maps of {{ stations | count }} stations and {{ trawls | count }} trawls: {{ titles | join('; ') }}."
    density: Eggs per m²
    production: Production (eggs/m²/day)
    temperature_c: Temperature (°C)
  production_map:
    alt: Map of daily egg production at {{ stations | count }} stations. The highest is {{ most }} eggs/m²/day.
    unit: eggs/m²/day
  value_map:
    temperature_alt: Map of the stations' temperatures, from {{ low }} to {{ high }} °C.
    region_alt: "Map of the stations by region: {{ regions | listed }}."
    temperature: Temperature (°C)
    region: Region
    blank: No value

  mortality_curve:
    alt: Egg density against age, on a curve from {{ P | amount("eggs/m2") }} with Z = {{ Z | number }} per day.
    every: Each station and cohort
    means: Means by age
    class: Hourly class
    bin: Mean of {{ hours }} hours
  stage_fit:
    alt: >-
      Observed and expected egg density by stage. They differ most at stage {{ stage }}, with
      {{ observed }} eggs/m² observed and {{ expected }} expected.
    observed: Observed
    expected: Expected
  incubation_fit:
    alt: >-
      Stage against age at {{ drawn }} of the experiment's {{ temperatures }} temperatures, with the
      fitted age at which each stage ends.
    title: "{{ temperature | exact }} °C"
    seen: Share of a sample's eggs
    fitted: Fitted stage

  female_weights:
    alt: Histograms of female weight around the mean of {{ W | amount("g") }}.
    fish: {x: Weight (g), y: Females}
    trawls: {x: Mean female weight (g), y: Trawls}
  length_frequencies:
    alt: Length frequencies of {{ fish | count }} fish, by sex. Their mean length is {{ mean }} mm.
    x: Length (mm), in classes of {{ width | exact }} mm
    y: Frequency (%)
    female: Females
    male: Males
    unknown: Not sexed
  regression:
    alt: "{{ y }} against {{ x | lower }}, with the line {{ line }}."
  by_hour:
    alt: Spawning fractions and sex ratio against the hour of the trawl.
    spawning: Share of mature females
    sex: Sex ratio by weight
    x: Local time
    day0: Day 0
    day1: Day 1
  fecundity_curves:
    alt: Batch fecundity against ovary-free weight in {{ females | count }} females, with a straight line and a power curve.
    x: Ovary-free weight (g)
    y: Batch fecundity (eggs)
    female: Female
    line: Straight line
    power: Power curve
  numbers_by_class:
    alt: Numbers and mean weights of mature fish by {{ by }}. The largest class is {{ largest }}.
    number: Mature fish{{ " (millions)" if millions else "" }}, ± 2 SE
    mean_weight: Mean weight (g)
    age: Age
    weight: Weight class (g)

  variance_budget:
    alt: >-
      Bars of the biomass over each parameter's range.
      {% if largest %}The largest share of the variance, {{ share | percent }}, is that of: {{ largest }}.{% endif %}
    shares: Share of the variance
    ranges: Biomass over each parameter's range
    low: Parameter at the low end of its range
    high: Parameter at the high end of its range
  intervals:
    alt: >-
      Estimates of biomass with their intervals.
      {% for method, value in estimates %}{{ method }}: {{ value | amount("t") }}. {% endfor %}
  influence:
    alt: >-
      Largest changes when one unit is left out.
      {% for unit, name, change in first %}{{ unit }} {{ name }}: {{ change | percent(true) }}. {% endfor %}
    title: "{{ unit }} left out"
    x: Change in biomass
    units: {tow: Tow, trawl: Trawl}
  bootstrap:
    alt: Histograms of {{ replicates | count }} bootstrap replicates of {{ names | map("lower") | listed }}.
    own: Bootstrap 95% confidence interval
    delta: Delta method's 95% confidence interval
  region_biomass:
    alt: >-
      Biomass by region, with 95% confidence intervals where known.
      {% for name, value in regions %}{{ name }}: {{ value | amount("t") }}. {% endfor %}

  production_curve:
    alt: Larval production against age, with a power curve of exponent {{ (-beta) | number }}.
    linear: Plain scale
    log: Logarithmic scale
    x: Age (days)
    y: Larvae per m² per day
    stock: Standing stock
    size: Size class
  catch_curves:
    alt: >-
      {{ "Day and night" if periods | length == 2 else "Day" if "day" in periods else "Night" }} catches against
      larval length, with the fitted decline.
    night: Night
    day: Day
    fit: "{{ period }}, fitted"
    x: Length (mm)
    y: Summed catch (larvae per m²)
