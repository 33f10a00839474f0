# The words inside figures: titles, axes and legends. `alt` is what a screen reader says of a figure.
plots:
  simulated: SIMULATED DATA
  tonnes: t
  thousand_tonnes: thousand t
  biomass: Biomass ({{ unit }})
  stage: Stage
  age_hours: Age (hours)
  eggs_per_m2: Eggs per m²

  map:
    alt: Map of the {{ places | count }} places sampled, with the coastline.
    station: Station
    trawl: Trawl
    positive: Positive area
    eggs: eggs/m²
    north: N
    south: S
    east: E
    west: W
  production_map:
    alt: Map of daily egg production at {{ stations | count }} stations. The highest is {{ most }} eggs/m²/day.
    unit: eggs/m²/day
  value_map:
    temperature_alt: Map of the stations' temperatures, from {{ low }} to {{ high }} °C.
    region_alt: "Map of the stations by region: {{ regions | listed }}."
    temperature: Temperature (°C)
    region: Region
    blank: No value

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

  region_biomass:
    alt: >-
      Biomass by region, with 95% intervals where known.
      {% for name, value in regions %}{{ name }}: {{ value | amount("t") }}. {% endfor %}
  quoted_series:
    alt: >-
      Biomass in {{ surveys }} {{ "survey" if surveys == 1 else "surveys" }}, with 95% intervals where known,
      from {{ first.value | amount("t") }} in {{ first.survey }} to {{ last.value | amount("t") }} in {{ last.survey }}.
    title: Biomass ({{ unit }}), with 95% intervals
