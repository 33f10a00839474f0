# The egg production notebook.
phrases:
  positive_area: the spawning area
  under_a_day: the stages last under a day
  estimator: "{{ name }}{{ ' (used)' if used else '' }}"

estimators:
  nls: Least squares
  glm: Negative binomial GLM
  transect: Hourly classes by transect
  stages: Stage model
  without_youngest: Stage model, without the youngest stage

# A row with a blank is "not in" one of these.
purposes:
  area: the area or the fit
  fit: the fit
  cohort: the fit, nor is the rest of its cohort
  station: the fit, nor is the rest of its station
  production: the egg production
  incubation: the development model

reasons:
  outside: outside the spawning area, so taken as 0
  ignored: of a stage that is excluded, so not in the fit
  beyond_ages: a cohort outside the age limits, so not in the fit
  stage_unused: of the oldest stage, or of another that the model does not use, so not in the fit
  unknown_eggs: a count or stage of its eggs is blank, or its transect cannot be used, so not in the fit

columns:
  row: [Row in file, exact]
  station: Station
  transect: Transect
  stratum: Stratum
  group: Group
  time: Time
  latitude: [Latitude, exact]
  longitude: [Longitude, exact]
  temperature_c: [Temperature (°C), exact]
  sampled_m2: [Sea sampled (m²), exact]
  area_km2: [Area (km²), "5"]
  length_km: [Length (km), exact]
  stage: [Stage, exact]
  counted: [Counted, exact]
  subsample_factor: [Subsample factor, exact]
  count: [Eggs, exact]
  eggs: [Eggs, exact]
  inside: In the spawning area
  age_h: [Age (h), "4"]
  duration_h: [Duration (h), "4"]
  mean_age_h: [Mean age (h), "4"]
  spawned: Spawned at
  night: Night of
  exposure_m2: [Sea sampled (m²), exact]
  density: [Eggs per m², exact]
  start_h: [Stage starts (h), "4"]
  end_h: [Stage ends (h), "4"]
  since_peak_h: [Hours since the peak, "4"]
  production: [Production (eggs/m²/day), "4"]

tables:
  station_areas:
    caption: The stations.
    columns: [station, transect, time, latitude, longitude, temperature_c, sampled_m2, area_km2, row]
  egg_counts:
    caption: The eggs of each tow.
    columns: [station, stage, age_h, duration_h, counted, subsample_factor, count, row]
  eggs-by-stage:
    in_report: "yes"
    caption: The eggs caught, by stage.
    columns: {stage: [Stage, exact], eggs: [Eggs, count], share: [Share, "%"], stations: Tows with this stage}
  stations:
    caption: Each station's eggs of all stages, and whether it is in the spawning area.
    columns: [station, transect, eggs, inside, area_km2]
  development:
    caption: The coefficients of each stage.
    columns: {stage: [Stage, exact], a: [a, exact], b: [b, exact]}
  stage_ages:
    caption: "{{ 'The age at which each stage ends' if ends else 'The mean age of each stage' }}, in hours, at the stations with eggs."
    columns: [station, temperature_c]
    others: ["Stage #", "3"]
  aged_eggs:
    caption: The night on which each stage's eggs were spawned.
    columns: [station, stage, count, mean_age_h, spawned, night]
  cohorts:
    caption: The cohorts that are fitted.
    columns: [station, age_h, count, exposure_m2, density, area_km2]
  cohort_sums:
    caption: What each cohort adds to the two sums.
    columns:
      {station: Station, age_h: [Age (h), "4"], count: [Eggs, exact], density: [Eggs per m², exact], weight: [Weight, "4"],
       alive: [Share still alive, "4"], top: [Above the line, "4"], bottom: [Below the line, "4"]}
  age_classes:
    caption: The hourly classes.
    columns: {age_h: [Mean age (h), "4"], density: [Eggs per m², "4"], rows: Cohorts}
  cohort_production:
    caption: Each cohort, raised to age zero.
    columns: [station, transect, age_h, density, production, area_km2]
  transect_production:
    caption: The production on each transect, as the mean of its stations weighted by their areas.
    columns: {transect: Transect, stratum: Stratum, length_km: [Length (km), exact], P0: [Production (eggs/m²/day), "4"]}
  egg-strata:
    in_report: "yes"
    caption: Daily egg production in each stratum.
    columns: {stratum: Stratum, group: Group, area_km2: [Area (km²), count], units: Transects, mean: P₀ (eggs/m²/day)}
  stage_densities:
    caption: The stages that were caught. Every other stage and station counts as 0.
    columns: [station, stage, count, sampled_m2, density, start_h, end_h, since_peak_h]
  stage-fit:
    in_report: "yes"
    caption: The mean density of each stage, beside what the fitted model expects.
    columns: {stage: [Stage, exact], observed: Observed (eggs/m²), expected: Expected (eggs/m²), ratio: Ratio}
  station_production:
    caption: The production at each station with eggs. The last column adds up to P₀.
    columns:
      {station: Station, transect: Transect, density: [Eggs per m², exact], expected: [Eggs left by one a day, "4"],
       production: [Production (eggs/m²/day), "4"], share: [Share of the sea, "4"], part: [Part of P₀, "4"]}
  egg-estimators:
    in_report: "yes"
    caption: >-
      Egg production {{ "over the whole area" if whole else "in the spawning area" }}, by each estimator. Biomass changes in
      proportion to it.
    columns:
      {estimator: Estimator, P: Production (eggs/m²/day), change: [Change, "+%"], cv: CV,
       cv_clustered: "CV, clustered by transect", Z: Z (per day), Z_se: SE of Z, note: No result}
  tow_influence:
    caption: The change in production without each tow, largest first; in a large survey, for the 300 tows with most eggs.
    columns: {station: Station, change: [Change, "+%"]}

figures:
  maps: >-
    The survey. The area of a circle is proportional to the value at that station, on one scale throughout.
    Egg density is that of all stages together.
  map: >-
    {% if trawls_only is defined %}The positions of the trawls.{% elif regions is defined %}The stations of each region.{% else %}The survey. A circle's area shows the density of eggs of all stages.{% endif %}
  temperature-map: "The temperature at each station."
  production-map: "The daily egg production at each station."
  incubation: The incubation experiment, and the fitted age at which each stage ends.
  mortality: Egg density by age in the spawning area. The curve's height at age zero is the daily egg production.
  stage-fit: The eggs observed in each stage, beside those that the fitted model expects.
