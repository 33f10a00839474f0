# What each check found, and what to do if it failed. `passed` says whether it did.
checks:
  mortality:
    name: Egg mortality
    message: Egg mortality, {{ Z | amount("1/day") }}, is {{ "above" if passed else "not above" }} zero.
    advice: >-
      A mortality that is not above zero makes the egg production too low. Check the ageing and the age limits, and
      compare a run that takes Z from other years (borrow), or fixes it at a long-term mean (given.Z).
  influence:
    name: Most influential {{ about }}
    message: >-
      Leaving out {{ about }} {{ name }}
      {% if change is none %}leaves no estimate{% else %}{{ "raises" if change > 0 else "lowers" }} the result by {{ change | abs | percent }}{% endif +%}
      (limit {{ limit | percent }}).
    advice: Confirm that {{ about }}'s record. If it is right, keep it, and tell the reader how much rests on it.
  jackknife_support:
    name: Samples behind the interval
    message: The jackknife has {{ "unlimited" if df is none else df | number(2) }} degrees of freedom (at least {{ least }} advised).
    advice: >-
      The result rests on one or two transects or trawls, which is why that interval is so wide. Confirm their records,
      and do not report a narrower interval in its place.
  jackknife_failed:
    name: Jackknife
    message: The jackknife gave no interval, because there is no estimate without one of the transects or trawls.
    advice: The delta method's interval is reported in its place, and is probably too narrow. Confirm the most influential samples.
  day0:
    name: Day-0 females
    message: >-
      Of the females examined, {{ day0 | percent }} are day 0 and {{ day1 | percent }} are day 1.
      An excess of day 0 is {{ "significant" if excess else "not shown" }} at the 5% level.
      {% if excess and passed %}The spawning fraction is adjusted for it.{% endif %}
    advice: The trawl takes too many spawning females. Set adults.spawning_fraction to day1_adjusted.
  trawls:
    name: Number of trawls
    message: >-
      {% if count == 1 %}There is one trawl, so variances between trawls are unknown{% else %}{{ count }} trawls have mature females{% endif +%}
      (at least {{ least }} advised).
    advice: The adult variances are themselves uncertain. Report the jackknife interval, which allows for that.
  transects:
    name: Number of transects with {{ about }}
    message: >-
      Transects with {{ about }}:
      {% for name, count in counts.items() %}{{ count }} in {{ name }}{{ "" if loop.last else "," }} {% endfor %}(at least {{ least }} advised).
    advice: >-
      A variance from so few transects is unreliable. Report the jackknife interval and, in a stratified survey, join small
      strata with the group column.
  strata:
    name: Strata sampled for {{ parameters | join(", ") }}
    message: >-
      {% for (stratum, units), names in faults.items() %}Stratum {{ stratum }} has
      {{ "one transect, so the variance is unknown" if units else "no transect, so it is left out" }} ({{ names | join(", ") }}).
      {% else %}Every stratum has two or more transects.{% endfor %}
    advice: Merge that stratum with a neighbour in the strata and transects tables.
  open_edge:
    name: Eggs at the survey's open edge
    message: >-
      {{ share | percent }} of the eggs are at the seaward ends of transects or on the two outermost transects
      (limit {{ limit | percent }}).
    advice: Spawning may go on outside the survey, and then the biomass is too low. Report it as that of the area surveyed.
  temperature_range:
    name: Temperature range of the ageing model
    message: "{{ outside }} of {{ stations }} fitted stations have a temperature outside {{ low | exact }} to {{ high | exact }} °C."
    advice: Their eggs' ages are extrapolated. Check the temperatures, or use a model that covers them.
  fecundity_fish:
    name: Size of the fecundity fish
    message: >-
      The fecundity fish's mean ovary-free weight is {{ sample | amount("g") }}, against {{ population | amount("g") }}
      for all females (limit {{ limit | percent }} apart).
    advice: F leans on the fit far from its centre. Count the eggs of more females of the usual size.
  hydration_correction:
    name: Hydration correction
    message: "{% if count %}{{ count }} hydrated females keep their{% else %}No hydrated female keeps her{% endif %} measured weight."
    advice: >-
      Their weights are too high. Record ovary-free weights for them, and for at least three mature females that are not
      hydrated.
  same_volume:
    name: Water sampled on each date
    message: >-
      The stations stand for
      {% if passed %}the usual volume on every date{% else %}too little water on {{ dates }}{% endif %}.
    advice: Production on those dates is too low. Share a missed station's volume among its neighbours.
  every_week:
    name: Biomass on each date
    message: >-
      {% for cause, dates in causes.items() %}{{ cause | worded("weekly.notes") | capped }}: {{ dates }}.
      {% else %}All {{ count }} dates have a biomass and an interval.{% endfor %}
    advice: Widen weekly.window_weeks, or use B_long_term in weekly.csv for those dates.
  older_weekly:
    name: Weekly notebook of an earlier release
    message: Its intervals take neighbouring stations as independent, and are too narrow.
    advice: Bring the workspace up to date with depm init --update.
  boundary:
    name: Survey boundary
    message: Voronoi cells are clipped to {{ "the boundary in the parameters" if passed else "the stations' convex hull" }}.
    advice: A hull can take in land or unsampled sea, which raises the biomass. Set eggs.boundary.
  spawning_females:
    name: Spawning females
    message: "{% if passed %}The spawning fraction is {{ S }}.{% else %}There are no day-1 females, so S is 0.{% endif %}"
    advice: Examine more ovaries, or supply given.S.
  bias_correction:
    name: Bias correction
    message: "{{ 'The bias is as large as the biomass' if known else 'A variance that the bias needs is unknown' }}."
    advice: The estimate is not corrected. Give, or improve, the variances of F, S and R.
  bootstrap:
    name: Bootstrap
    message: There is no bootstrap ({{ error }}).
    advice: The other results stand. Mend the cause, or remove biomass.bootstrap.
  bootstrap_replicates:
    name: Bootstrap replicates
    message: "{{ failed | count }} of {{ replicates | count }} replicates gave no biomass (limit 1%)."
    advice: They are left out, so the bootstrap interval is too narrow. Report another interval.
  stages_span:
    name: Hours that the stages cover
    message: >-
      {% if passed %}Stages {{ first }} to {{ last }} last a whole day or more at every station.
      {% else %}Stages {{ first }} to {{ last }} last under a day at {{ short }} of the stations, and only {{ hours }} hours at
      station {{ station }}. For part of each day no egg is expected in them, so one stray egg can multiply the biomass.{% endif %}
    advice: >-
      Widen eggs.stages_used or give more stages their coefficients, and check temperature_c. If the fish spawn round the
      clock, remove eggs.ageing.spawning_hour.
  estimator_gap:
    name: Agreement with the stage model
    message: >-
      The chosen estimator (eggs.method: {{ method }}) gives {{ own | amount("eggs/m2/day") }}, and the stage model
      {{ other | amount("eggs/m2/day") }}, which would multiply the biomass by {{ (other / own) | number(3) }}
      (limit: a factor of {{ limit | exact }}).
    advice: >-
      One patch of young eggs, or a wrong age limit or spawning hour, may be driving the fit. Check the most influential tow
      and eggs.ageing, and prefer eggs.method: stages.
  youngest_stage:
    name: Weight of the youngest stage
    message: >-
      Egg production is {{ own | amount("eggs/m2/day") }}, and {{ other | amount("eggs/m2/day") }} without the youngest stage,
      which would multiply the biomass by {{ (other / own) | number(3) }} (limit: a factor of {{ limit | exact }}).
    advice: >-
      The net may miss the youngest eggs, or one patch of them may rule. Compare the eggs observed and expected by stage,
      check eggs.ageing, and consider starting eggs.stages_used a stage later.

phrases:
  and_more: "{{ some }} and {{ more }} more"
