# The egg production notebook.
phrases:
  positive_area: the positive area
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
  outside: outside the positive area, so taken as 0
  ignored: a stage that is set to be ignored, so not in the fit
  beyond_ages: a cohort outside the age limits, so not in the fit
  stage_unused: a stage that has no end or is not among those used, so not in the fit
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
  inside: In the positive area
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
    caption: Each station's eggs of all stages, and whether it is in the positive area.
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
      Egg production {{ "over the whole survey" if whole else "in the positive area" }}, by each estimator. Biomass changes in
      proportion to it.
    columns:
      {estimator: Estimator, P: Production (eggs/m²/day), change: [Change, "+%"], cv: CV,
       cv_clustered: "CV, clustered by transect", Z: Z (per day), Z_se: SE of Z, note: No result}
  tow_influence:
    caption: The change in production without each tow, largest first.
    columns: {station: Station, change: [Change, "+%"]}

figures:
  map: >-
    {% if trawls_only is defined %}The trawls.{% elif regions is defined %}The stations of each region.{% else %}The survey. A circle's area shows the density of eggs of all stages.{% endif +%}
    Coastline: GSHHG.
  temperature-map: "The temperature at each station. Coastline: GSHHG."
  production-map: "The daily egg production at each station. Coastline: GSHHG."
  incubation: The incubation experiment, and the fitted age at which each stage ends.
  mortality: Egg density by age in the positive area. The curve's height at age zero is the daily egg production.
  stage-fit: The eggs observed in each stage, beside those that the fitted model expects.

workings:
  areas:
    table: The areas come from the table. The {{ stations | count }} stations stand for {{ total | number(6) }} km².
    voronoi: >-
      A station's area is its Voronoi cell: the sea that is nearer to it than to any other. The {{ stations | count }} cells
      cover {{ total | number(6) }} km².
    rectangles: |
      A cell of {{ degrees[0] | exact }}° of longitude by {{ degrees[1] | exact }}° of latitude shares its area equally among its $n$ tows:

      $$\text{area} = 6{,}371^2 \times \Delta\text{longitude} \times (\sin \text{north} - \sin \text{south}) \,/\, n$$

      The {{ stations | count }} tows stand for {{ total | number(6) }} km². Cells with no tow are not filled in, and land is not taken off.
    equal: All {{ stations | count }} stations have the same weight, shown as 1, so the survey has no area of its own.
  counts: >-
    The table has {{ rows | count }} rows and {{ eggs | count }} eggs.
    {% if raised %}Where only part of a tow was sorted, eggs = counted × subsample factor.{% endif %}
  positive:
    shoreward: >-
      On each transect the positive area runs from the shore to the last station with an egg{% if margin %}, and {{ margin }} beyond{% endif %}.
      It has {{ inside | count }} of the {{ all | count }} stations.
    bounded: >-
      On each transect the positive area runs from the first station with an egg to the last{% if margin %}, and {{ margin }} beyond each{% endif %}.
      It has {{ inside | count }} of the {{ all | count }} stations.
    all: All {{ all | count }} stations are in the positive area.
  development:
    none: The eggs came with their ages.
    stage_exponential: |
      At the temperature $T$, stage $i$ {{ ("ends at an age" if ends else "has a mean age") | verbatim }} of $\exp(a_i - b_i T)$ hours. For stage {{ stage }} at station {{ station }}:

      $$\exp({{ pair[0] | tex }} - {{ pair[1] | tex }} \times {{ T | tex }}) = {{ age | tex }} \text{ h}$$
    stage_log_temperature: |
      At the temperature $T$, stage $i$ {{ ("ends at an age" if ends else "has a mean age") | verbatim }} of $\exp(a_i - b_i \ln T)$ hours. For stage {{ stage }} at station {{ station }}:

      $$\exp({{ pair[0] | tex }} - {{ pair[1] | tex }} \times \ln {{ T | tex }}) = {{ age | tex }} \text{ h}$$
    power: |
      At the temperature $T$, stage $i$ {{ ("ends at an age" if ends else "has a mean age") | verbatim }} of $a\, e^{-(bT + ci)}\, i^{\,d}$ hours. For stage {{ stage }} at station {{ station }}:

      $${{ model.a | tex }} \times e^{-({{ model.b | tex }} \times {{ T | tex }} + {{ model.c | tex }} \times {{ stage }})} \times {{ stage }}^{ {{ model.d | tex }} } = {{ age | tex }} \text{ h}$$
    incubation_fit: |
      The model is fitted to the {{ fit.eggs | count }} eggs of the incubation experiment, by maximum likelihood:

      $$\Pr(\text{stage} \le i) = \Phi\left(\frac{a_i - b\,T - \ln \text{age} }{\sigma}\right), \qquad b = {{ fit.b | tex }}, \quad \sigma = {{ fit.sigma | tex }}$$
    halfway: A stage ends halfway between its mean age and the next one's. Stage {{ last }} has no next one, so it is not used.
  nights: |
    The tow's time less a stage's mean age is when its eggs were spawned. That moment belongs to the latest night that began,
    at {{ ageing.earliest_spawning_hour | clock }}, before it. The {{ row["count"] | exact }} eggs of stage {{ row["stage"] | exact }} at station {{ row["station"] }}:

    {{ tow | verbatim }} − {{ row["mean_age_h"] | number(4) }} h = {{ spawned | verbatim }}, in the night of {{ night | verbatim }}.
  cohorts: |
    {% if options.ageing %}
    A night's stages add up to one cohort, aged from {{ options.ageing.spawning_hour | clock }} that night to the tow. A night whose eggs would
    not yet have hatched, but were not caught, counts as 0.
    {% endif %}
    {% if options.min_age_h %}
    Eggs younger than {{ options.min_age_h | exact }} h are left out.
    {% endif %}
    {% if options.max_age_h %}
    Eggs older than {{ options.max_age_h | exact }} h are left out.
    {% endif %}
    {% if durations %}
    For a row that covers one stage, the sea sampled is multiplied by the stage's duration in days.
    {% endif %}
    For the eggs aged {{ row["age_h"] | number(4) }} h at station {{ row["station"] }}:

    $$\text{density} = \frac{\text{eggs} }{\text{sea sampled} } = \frac{ {{ row["count"] | tex(6) }} }{ {{ row["exposure_m2"] | tex }} } = {{ row["density"] | tex(5) }} \text{ per m}^2$$
  stage_densities: |
    Stages {{ first }} to {{ last }} are used{% if from_zero %}. Stage {{ first }} starts at age 0, and takes the eggs of any earlier stage{% endif %}.
    {% if idle %}
    This method has no nights and no age limits, so it does not use {% for name in idle %}{{ name }}{{ ("" if loop.last else ", ") | verbatim }}{% endfor %}.
    {% endif %}
    For stage {{ row["stage"] }} at station {{ row["station"] }}:

    $$D = \frac{\text{eggs} }{\text{sea sampled} } = \frac{ {{ row["count"] | tex(6) }} }{ {{ row["sampled_m2"] | tex }} } = {{ row["density"] | tex(5) }} \text{ per m}^2$$
  mortality:
    nls: |
      Least squares fits a curve in age $t$, in days, to the {{ rows | count }} cohorts, weighted by their stations' areas{% if given %}. $Z$ is not fitted here, but held fixed{% endif %}:

      $$\text{density} = P\, e^{-Zt} = {{ P.value | tex(5) }} \times e^{ {{ (-Z.value) | tex(5) }}\, t}$$

      The variance {{ ("is clustered by transect, which allows for patches" if clustered else "takes the cohorts as independent") | verbatim }}.
    glm: |
      The counts of the {{ rows | count }} cohorts, weighted by their stations' areas, are fitted as negative binomial with the dispersion
      $k = {{ k | tex }}$. Their mean falls with age $t$, in days{% if given %}, with $Z$ held fixed{% endif %}:

      $$\text{density} = P\, e^{-Zt} = {{ P.value | tex(5) }} \times e^{ {{ (-Z.value) | tex(5) }}\, t}$$

      The variance {{ ("is clustered by transect, which allows for patches" if clustered else "takes the cohorts as independent") | verbatim }}.
    transect: |
      The cohorts are pooled in {{ classes }} classes of one hour: by station area within a stratum, and then by stratum area.
      {% if given %}
      $Z$ is not fitted here, but held at {{ Z.value | number(5) }} per day.
      {% else %}
      A line in age $t$, in days, is fitted with weights $n\, e^{-Zt}$ for a class of $n$ cohorts, until $Z$ settles:

      $$\ln(\text{density}) = \text{constant} - Z\,t, \qquad Z = {{ Z.value | tex(5) }}$$
      {% endif %}
    stages: |
      An egg of age $a$ hours is in stage $i$, which ends at the age $e_i$, with the chance

      {% if spread.development_cv %}
      $$\pi_i(a) = \Phi\left(\frac{\ln(e_i / a)}{ {{ spread.development_cv | tex }} }\right) - \Phi\left(\frac{\ln(e_{i-1} / a)}{ {{ spread.development_cv | tex }} }\right)$$
      {% else %}
      $$\pi_i(a) = 1 \text{ between } e_{i-1} \text{ and } e_i, \text{ else } 0$$
      {% endif %}

      {% if hour is none %}
      The fish spawn round the clock, so each hour has the share $g = 1/24$ of a day's eggs.
      {% else %}
      Each hour's share $g$ of a day's eggs is a normal curve around {{ hour | clock }}, with a standard deviation of {{ spread.spawning_sd_h | exact }} h.
      {% endif %}
      One egg spawned each day at station $j$ would leave this many in stage $i$ at the time of the tow:

      $$E_{ij} = \int g(\text{hour of the tow} - a)\; e^{-Za/24}\; \pi_i(a)\, da$$

      {% if given %}
      $Z$ is not fitted here, but held at {{ Z.value | number(5) }} per day.
      {% else %}
      $Z$ is the mortality at which the eggs caught are as old as the model expects. With $\bar a_{ij}$ the model's mean age in a
      stage, $\bar a_j$ that in all stages, and $w_j$ the station's share of the sea:

      $$\sum_j w_j \sum_i D_{ij}\, (\bar a_{ij} - \bar a_j) = 0 \quad \text{at} \quad Z = {{ Z.value | tex(5) }}$$
      {% endif %}
  production:
    nls: |
      Once $Z$ is known, the best height of the curve is a ratio of two sums over the cohorts, with the weights $w$:

      $$P = \frac{\sum w \times \text{density} \times e^{-Zt} }{\sum w \times e^{-2Zt} } = \frac{ {{ top | tex(6) }} }{ {{ bottom | tex(6) }} } = {{ P.value | tex(5) }} \text{ eggs/m}^2\text{/day}$$

      Its standard error is {{ P.se }}{% if given %}, with the error in $Z${% endif %}.
    glm: |
      At the fit, the curve's height is a ratio of two sums. A cohort's weight $w$ is its station's, over $1 + \text{expected eggs}/k$:

      $$P = \frac{\sum w \times \text{eggs} }{\sum w \times \text{sea sampled} \times e^{-Zt} } = \frac{ {{ top | tex(6) }} }{ {{ bottom | tex(6) }} } = {{ P.value | tex(5) }} \text{ eggs/m}^2\text{/day}$$

      Its standard error is {{ P.se }}{% if given %}, with the error in $Z${% endif %}.
    transect: |
      Each cohort is raised to age zero. For the one aged {{ row["age_h"] | number(4) }} h at station {{ row["station"] }}:

      $$\text{density} \times e^{Zt} = {{ row["density"] | tex(5) }} \times e^{ {{ Z.value | tex }} \times {{ (row["age_h"] / 24) | tex }} } = {{ row["production"] | tex(5) }}$$

      Cohorts are then averaged by station, stations by transect, and transects by stratum in proportion to their length.
    strata: |
      The strata count in proportion to their areas:

      $$P = {% for stratum in shares.index %}{{ shares[stratum] | tex }} \times {{ means[stratum] | tex(5) }}{% if not loop.last %} + {% endif %}{% endfor %} = {{ P.value | tex(5) }} \text{ eggs/m}^2\text{/day}$$

      The error in $Z$ adds to the variance between transects, through the mean age $\hat t$ of the production:

      $$\operatorname{Var}(P) = \operatorname{Var}_\text{between} + (P\, \hat t)^2 \operatorname{Var}(Z) = {{ result.between.estimate.variance | tex }} + ({{ P.value | tex }} \times {{ result.mean_age_days | tex }})^2 \times {{ Z.variance | tex }} = {{ P.variance | tex }}$$
    stages: |
      A station's production is its eggs, over those that one egg a day would leave. At station {{ station }}:

      $$P_j = \frac{\sum_i D_{ij} }{\sum_i E_{ij} } = \frac{ {{ row["density"] | tex(5) }} }{ {{ row["expected"] | tex(5) }} } = {{ row["production"] | tex(5) }}$$

      A station's share $w_j$ of the sea is
      {% if in_strata %}its stratum's share of the area, times its transect's share of the stratum's length, times its own share of the transect's area.
      {% else %}its share of the stations' area.
      {% endif %}
      Over all {{ stations | count }} stations, the empty ones too:

      $$P_0 = \sum_j w_j\, P_j = {{ P.value | tex(5) }} \text{ eggs/m}^2\text{/day}$$

      Its standard error, {{ P.se }}, comes from leaving out each transect in turn{{ (", and from the error in $Z$" if given else " and fitting $Z$ again") | verbatim }}.
  whole:
    area: >-
      {% if whole is none %}The survey has no area.
      {% elif in_strata %}The strata add up to $A$ = {{ whole | number(6) }} km².
      {% else %}The {{ stations | count }} stations stand for $A$ = {{ whole | number(6) }} km².
      {% endif %}
      The positive area's share is $u$ = {{ share | number(5) }}.
    stages: |
      The production was averaged over the whole sea, so in the positive area alone it is

      $$P_+ = P_0 / u = {{ P.value | tex(5) }} \,/\, {{ share | tex(5) }} = {{ (P.value / share) | tex(5) }}$$
    area_squared: |
      Outside the positive area there is no production, so

      $$P_0 = u\,P = {{ share | tex(5) }} \times {{ P.value | tex(5) }} = {{ P0.value | tex(5) }}, \qquad \operatorname{Var}(P_0) = u^2 \operatorname{Var}(P) = {{ P0.variance | tex }}$$
    jessen: |
      Outside the positive area there is no production. For $n$ = {{ n | count }} stations in all,

      $$P_0 = u\,P = {{ share | tex(5) }} \times {{ P.value | tex(5) }} = {{ P0.value | tex(5) }}, \qquad \operatorname{Var}(P_0) = (1 + 1/n)\, u \operatorname{Var}(P) = {{ P0.variance | tex }}$$
  own_mortality: The survey's own eggs would give $Z$ = {{ own.value }} (SE {{ own.se }}), beside the {{ given.value }} that is used.
