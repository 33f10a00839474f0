# The data warnings (doubts): signs that an input or a setting is probably wrong. docs/doubts.md gives their limits.
units:
  eggs/g: eggs/g
checks:
  reading:
    name: "{% if column %}Values of {{ column }} in {{ file }}{% else %}Layout of {{ file }}{% endif %}"
    fault: >-
      {{ file }}{% if row is not none %} row {{ row }}{% endif %}{% if column is not none %}, {{ column }}{% endif %}:
      {% if value is not none %}'{{ value }}' {% endif %}{{ message }}.
    message: >-
      {{ fault }}{% if rows %} Likewise in {{ "row" if rows | length == 1 else "rows" }} {{ rows | listed }}.{% endif %}
      {%- if more %} There are more like it.{% endif %}

  # Settings
  youngest_cohort:
    name: Youngest cohort
    message: >-
      {% if age is none %}eggs.min_age_h is not set{% else %}eggs.min_age_h is {{ age | exact }} hours{% endif %},
      so the fit takes in cohorts that are
      {% if needed %}still in an ignored stage: the first stage with an age is {{ needed }} hours old
      {%- else %}not yet all spawned{% endif %}. Their counts are too low, and so are P0 and the biomass, by as much as a third.
    advice: Set eggs.min_age_h to the age in hours by which a night's eggs are all spawned and staged, such as 4, or use the method stages.
  oldest_cohort:
    name: Oldest cohort
    message: eggs.max_age_h is {{ age | exact }}, which leaves only the first hours of the eggs' life in the fit.
    advice: If that is in days, write it in hours ({{ (24 * age) | exact }}).
  spawning_night:
    name: Start of the spawning night
    message: >-
      eggs.ageing.earliest_spawning_hour ({{ start | clock }}) is {{ lead | exact }} hours before spawning_hour
      ({{ peak | clock }}), so many eggs are put in the wrong night, and their ages are a day out.
    advice: Write both on the 24-hour clock, with the night starting some hours before the peak, such as 17 and 22.
  ageing_slope:
    name: Slope of the ageing model
    message: >-
      b is negative ({{ b | exact }}) in eggs.ageing.{{ key }}{% if others %} and {{ others }} more{% endif %}, which
      makes eggs develop more slowly in warmer water. Their ages, Z and the biomass are then wrong.
    advice: The model, exp(a − b T), has the minus sign already. Write the slope b as a positive number.
  stage_ignored:
    name: Stages left out of the cohorts
    message: >-
      eggs.ageing.ignore_stages has {{ stages | listed }}, between stages that are aged. The cohorts lose those eggs,
      so P0 and the biomass are too low.
    advice: Give those stages coefficients and take them out of ignore_stages.
  preserved_weight:
    name: Preserved weight factor
    message: >-
      adults.preserved_weight_factor is {{ factor | exact }}, outside {{ low | exact }} to {{ high | exact }}. The biomass
      changes about in proportion to it.
    advice: Write it as a ratio of weights (1.04), not as a percentage or a difference.
  no_effect:
    name: "Setting with no effect: {{ setting }}"
    message: "{{ setting }} is set, but has no effect without {{ needs }}."
    advice: Change that other setting, or remove this one (null removes it, if the stock's file sets it).

  # Fixed inputs (given), means of other years (borrow) and values shared among regions
  given_cv:
    name: CV of the fixed input {{ about }}
    message: >-
      given.{{ about }} has a cv of {{ cv | exact }}, which is {{ (100 * cv) | exact }}% and looks like a percentage. The
      confidence interval and the bias of the biomass are then far too large.
    advice: "If it is a percentage, write it as a fraction: {{ (cv / 100) | exact }} for {{ cv | exact }}%."
  given_error:
    name: Uncertainty of the fixed input {{ about }}
    message: >-
      given.{{ about }} has {{ field }}: {{ stated | exact }}, which is a CV of {{ cv }}; surveys give {{ low | exact }} to
      {{ high | exact }}. The confidence interval of the biomass is then too {{ "wide" if cv > high else "narrow" }}.
    advice: Check whether the source gives a standard error (se), a variance or a cv, and that it is in the value's unit.
  given_mortality:
    name: Egg mortality as a fixed input
    message: >-
      given.Z is {{ Z | exact }} per day,
      {% if Z < 0 %}which is negative: below 0, eggs would multiply as they age
      {%- else %}so small that it looks like a rate per hour{% endif %}. P0 and the biomass are then too low.
    advice: >-
      {% if Z < 0 %}The curve, exp(−Z t), has the minus sign already. If the source gives the slope of ln(density), write Z without its sign.
      {% else %}Say which it is, with unit: 1/h or unit: 1/day.{% endif %}
  given_product:
    name: Fixed input {{ about }} and its factors
    message: >-
      given.{{ about }} is {{ given }}, but the fixed inputs {{ factors | listed }} make it {{ product }}. The biomass uses
      {{ about }} and not them.
    advice: Check their units, and remove whichever is out of date.
  given_weight:
    name: W as a fixed input, with F from the survey's fish
    message: >-
      given.W is {{ given }} g, but F, the batch fecundity, does not follow it: F is still that of the survey's own
      females, of {{ own }} g. That alone makes the biomass {{ (given / own) | number }} times as large.
    advice: Enter the F of a female of that weight too, or remove given.W.
  unlike_own:
    name: "{{ about }} against the {{ \"region's\" if region else \"survey's\" }} own estimate"
    message: >-
      {{ {"given": "The fixed input", "borrowed": "The mean of other years for", "shared": "The regions' common"}[origin] }}
      {{ about }}, {{ given | amount(unit) }}, is far from the {{ "region's" if region else "survey's" }} own estimate, {{ own | amount(unit) }}.
      {%- if effect %} It makes the biomass {{ effect }} times as large.{% endif %}
    advice: >-
      {% if origin == "given" %}Check the value{% if units %} and its unit (given.{{ about }}.unit can be {{ units | join(", ") }}){% endif %}, and
      that it is meant for this survey.
      {% else %}Check these samples. If they are right, {{ "the year" if origin == "borrowed" else "the region" }} differs from the others:
      take {{ about }} out of {{ "borrow" if origin == "borrowed" else "shared" }}.{% endif %}
  unlike_other_years:
    name: "{{ label }}{% if region %} in {{ region }}{% endif %} against other years"
    message: >-
      {{ label }}{% if quantity == "F" %} per gram of female{% endif %}{% if is_given %} (from {{ key }}){% endif %}
      is {{ given | amount(unit) }}, which is {{ (given / usual) | number }} times the median of the stock's other
      surveys ({{ surveys | listed }}), {{ usual | amount(unit) }}.
      {%- if quantity == "P_total" and area_known %} The spawning area has not changed to match.{% endif %}
      If the value is wrong, the biomass is out by the same factor.
    advice: >-
      {% if is_given %}Check its decimal mark and its unit{% if units %} ({{ key }}.unit can be {{ units | join(", ") }}){% endif %}.
      {% elif quantity == "P_total" %}Check the units of count and sampled_m2, and that subsamples are raised once.
      {% elif quantity == "F" %}Check that batch_fecundity is one whole batch, from both ovaries, and the unit of the weights.
      {% else %}Check this survey's units and codes against those of the other years.{% endif %}
      {%- if quantity == "P_total" and not area_known %} If the stock has changed so much, give each year's spawning area as given.A_positive.{% endif %}
  lender:
    name: Reference years of {{ about }}
    message: >-
      {{ about }} is the mean of other years, and rests on samples that have data warnings:
      {% for year, names in lenders.items() %}{{ year }} ({{ names | join("; ") }}){{ "." if loop.last else ", " }}{% endfor %}
    advice: Correct or accept those warnings in their own surveys, or list other years under borrow.{{ about }}.
  same_given:
    name: "{{ key }} repeated from another year"
    message: "{{ key }}, {{ given | amount(unit) }}, is the same as that of {{ surveys | listed }}."
    advice: If the file was copied from another year's, put in this survey's own value.
  same_tables:
    name: Same tables as another survey
    message: >-
      This survey reads the same data ({{ tables | listed }}) as {{ surveys | listed }}: the tables are identical, so
      they are not separate surveys.
    advice: Point data at this survey's own tables. To try other settings on one survey, use scenarios.

  # Results
  implausible:
    name: >-
      {{ {"W": "Female weight", "eggs_per_gram": "Eggs per gram", "S": "Spawning fraction", "R": "Sex ratio",
      "q": "Daily specific fecundity", "P0": "Egg production", "Z": "Egg mortality", "A": "Area",
      "biomass_density": "Density of fish", "B": "Biomass"}[about] }} beyond what is plausible
    message: >-
      {{ {"eggs_per_gram": "The batch fecundity", "biomass_density": "The biomass"}.get(about, about) }} is {{ value }}
      {{- {"W": " g", "eggs_per_gram": " eggs per gram of female", "S": " per day", "R": "", "q": " eggs per gram per day",
      "P0": " eggs/m²/day", "Z": " per day", "A": " km²", "biomass_density": " t/km²", "B": " t"}[about] }},
      {% if value > high %}above the limit of {{ high | exact }}{% else %}below the limit of {{ low | exact }}{% endif %}.
    advice: >-
      {{ {"W": "Weights must be in grams, not kg or mg. Set tables.fish.units, or correct given.W.",
      "eggs_per_gram": "Check that weights are in grams, not kg or mg, and that batch_fecundity or given.F is the eggs of a whole batch: not thousands, not eggs per gram, and with no point between thousands.",
      "S": "Check the codes of spawned, or given.S: it is the fraction of mature females that spawn each day.",
      "R": "Check the codes of sex and mature, that males are in the table, and that females picked for their ovaries have sample: histology.",
      "q": "Check that given.q is in eggs per gram of the whole stock per day.",
      "P0": "Check that count is the eggs in the tow and sampled_m2 the sea surface sampled, or the unit of given.P0.",
      "Z": "Check that ages are in hours, or the unit of given.Z.",
      "A": "Check that area_km2 or given.A is in km², not m² or hectares, or state its unit.",
      "biomass_density": "Check the units of the counts, the weights and the batch fecundity, and that sampled_m2 is an area and not a volume.",
      "B": "Check the powers of ten and the units of the fixed inputs."}[about] }}
  unlike_other_estimate:
    name: Biomass against another method
    message: >-
      The biomass, {{ B | amount("t") }}, is {{ (B / other) | number }} times that of other_estimates ({{ method }},
      {{ other | amount("t") }}).
    advice: Check the units of the inputs, and that the other estimate is in tonnes.

  # Rows lost or repeated
  blank:
    name: Blanks in {{ column }} of {{ table }}
    message: >-
      {{ column }} is {{ "unknown" if column == "sex" else "blank" }} in {{ count | count }} {{ "row" if count == 1 else "rows" }} of {{ table }} ({{ rows }}), with
      {% for kind, share in shares.items() %}{{ share | percent }} of the {{ {"eggs": "eggs", "stations": "stations", "rows": "rows",
      "strata": "strata", "transects": "transects", "trawls": "trawls", "fish": "fish", "mature fish": "mature fish", "females": "females",
      "males": "males", "mature females": "mature females", "larvae": "larvae"}[kind] }}{{ "" if loop.last else " and " }}{% endfor %}
      (limit {{ limit | percent }}).
      {% if lost %}What they hold is lost, so the biomass is too low.
      {% else %}The other rows stand in for them, which biases the result if they differ.{% endif %}
    advice: Fill in the blanks, or name another column that measures the same thing under tables.{{ table }}.fallback.
  repeated:
    name: Duplicate rows in {{ about }}
    message: >-
      {{ count | count }} {{ "row" if count == 1 else "rows" }} of {{ about }} ({{ rows }})
      {% if about == "stations" %}{{ "has" if count == 1 else "have" }} the time and position of another station. Their area and eggs count twice.
      {% else %}repeat earlier rows, fish for fish. Those fish count twice, and the variances are too small.{% endif %}
    advice: Check them against the original records, and remove those that are copies.

  # Places
  position:
    name: Positions far from the rest, in {{ about }}
    message: >-
      In {{ count | count }} {{ "row" if count == 1 else "rows" }} of {{ about }} ({{ rows }}), the position is far from its neighbours': latitude
      {{ latitude | exact }}, longitude {{ longitude | exact }}.
      {% if sets_area %}Positions set the stations' areas, so the biomass can be far out.{% endif %}
    advice: Check its signs (south and west are negative) and digits, and that latitude and longitude are not swapped.
  on_land:
    name: Positions on land, in {{ about }}
    message: >-
      In {{ count | count }} {{ "row" if count == 1 else "rows" }} of {{ about }} ({{ rows }}), the position is on land: latitude {{ latitude | exact }},
      longitude {{ longitude | exact }}.
      {% if sets_area %}Positions set the stations' areas, so the biomass can be far out.{% endif %}
    advice: Check its signs (south and west are negative) and digits, and that latitude and longitude are not swapped.
  position_minutes:
    name: Positions in degrees and minutes, in {{ about }}
    message: >-
      No latitude or longitude in {{ about }} has a decimal part above .60, so the positions look like degrees and minutes.
      {% if sets_area %}Positions set the stations' areas, and so the biomass.{% endif %}
    advice: >-
      Under tables.{{ about }}.units, state the unit of latitude and longitude: dd.mmmm if 34.30 is 34°30′, or else degrees.
  temperature:
    name: Temperatures far from their neighbours'
    message: >-
      In {{ count | count }} {{ "row" if count == 1 else "rows" }} of stations ({{ rows }}), temperature_c is far from that of the stations around:
      {{ own }} °C against {{ around }} °C. The eggs there get the wrong ages.
    advice: Check the temperature. If it is a code for no value, such as 0, list it under tables.stations.missing.temperature_c.

  # Units of the plankton survey
  area:
    name: Area against the stations' positions
    message: >-
      {{ {"given": "given.A is", "strata": "area_km2 of the strata adds up to", "stations": "area_km2 of the stations adds up to"}[about] }}
      {{ area | amount("km2") }}, but the stations' positions and spacing cover about {{ covered | amount("km2") }}. If they
      are right, the biomass is {{ (area / covered) | number }} times what it should be.
    advice: >-
      Check the area's unit: square nautical miles (nmi2) give 0.29 times the km², hectares 100 times and m² a million.
      If it is not km², state it under {% if about == "given" %}given.A.unit{% else %}tables.{{ about }}.units{% endif %}.
      If it is, check the positions, and that no part of the sea is left out or counted twice.
  sampled_area:
    name: Sea surface sampled by a tow
    message: >-
      The median sampled_m2 is {{ value }}, and a plankton tow samples {{ low | exact }} to {{ high | exact }} m² of sea surface.
      The biomass changes in inverse proportion to it.
    advice: >-
      Check that it is in m² (not cm²) and is not a volume; or that volume_m3 and depth_m are in m³ and metres. State
      the unit under tables.stations.units.
  odd_value:
    name: Odd values of {{ about }}
    message: >-
      In {{ count | count }} {{ "row" if count == 1 else "rows" }} of {{ table }} ({{ rows }}), {{ about }} is far from the rest: {{ value }}, where the
      median is {{ usual }}.
    advice: Check the decimal mark, and that all rows are in one unit{% if about == "weight_g" %} (grams, not kg or mg){% endif %}.
  counts_per_area:
    name: Counts that look like densities
    message: >-
      {% if per_m2 %}The values of count in eggs look like eggs per {{ per_m2 }} m², not eggs in the tow. Dividing them by
      sampled_m2 again makes the biomass {{ effect }} times what it should be.
      {% else %}Most values of count in eggs are not whole numbers. If they are densities, they are divided by
      sampled_m2 twice.{% endif %}
    advice: >-
      State the unit of count under tables.eggs.units: per m2, per 10 m2 or the like; or number, if they are the eggs
      in the tow.
  counts_raised:
    name: Counts that look raised already
    message: >-
      In all {{ count | count }} subsampled rows of eggs, count is a multiple of subsample_factor. If it is already that of
      the whole sample, it is raised twice, and the biomass is too high.
    advice: >-
      If it is raised already, leave out subsample_factor. If it is the eggs counted in the subsample, state its unit as
      number under tables.eggs.units.
  subsample_percent:
    name: Subsample factors that look like percentages
    message: >-
      subsample_factor is from 10 to 100 in every row of eggs (median {{ factor | exact }}), even for the smallest samples. If it
      is the percentage sorted, the biomass is {{ (factor * factor / 100) | number }} times what it should be.
    advice: If it is the percentage sorted, read the column as sorted_fraction, with the unit %.
  eggs_cut_short:
    name: Eggs that break off
    message: >-
      The table of eggs has no row for the {{ count | count }} stations after {{ station }}, though eggs were as common as ever up
      to it. If the table is incomplete, the biomass is too low.
    advice: >-
      Check that the file was not cut short, and that all samples have been sorted. List true zeros with a count
      of 0.
  eggs_gap:
    name: A gap in the eggs
    message: >-
      The table of eggs has no eggs for
      {% if transects %}transects {{ first }} to {{ last }} ({{ count | count }} stations){% else %}the {{ count | count }} stations from {{ first }} to {{ last }}{% endif %},
      though at least {{ beside | percent }} of the stations on each side have some. They count as zeros, so if their samples
      have not been sorted, the biomass is too low.
    advice: >-
      Enter those samples. Until then, under the method stages, a count of NA lets the other stations stand in for
      them. If they held no eggs, accept this with that reason.
  missing_code:
    name: Counts that look like a missing value
    message: >-
      count is {{ code }} in {{ count | count }} {{ "row" if count == 1 else "rows" }} of eggs ({{ rows }}), unlike the other counts. If that is a code
      for no value, the biomass is too high.
    advice: If it is such a code, list it under tables.eggs.missing.count.

  # Ages and times
  age_unit:
    name: Unit of the eggs' ages
    message: >-
      {% if about == "model" %}At {{ temperature }} °C, eggs.ageing makes the oldest stage {{ oldest }} hours old
      {%- else %}The highest age_h in {{ about }} is {{ oldest }}{% endif %},
      {% if oldest < 24 %}which looks like days, not hours. Z and P0 can then be 24 times too high.
      {% else %}which is too long for an egg.{% endif %}
    advice: >-
      {% if about == "model" %}Check the coefficients, the model's form and the temperatures. Only if its source gives days, add ln 24 = 3.178 to
      each a, or multiply a power model's a by 24.
      {% else %}State the unit under tables.{{ about }}.units, for age_h{% if about == "eggs" %} and duration_h{% endif %}.{% endif %}
  stage_order:
    name: Order of the stages' ages
    message: >-
      At {{ temperature }} °C, eggs.ageing makes stage {{ stage }} ({{ age }} hours) no older than stage {{ before }}
      ({{ age_before }} hours). Ages must rise with the stage.
    advice: Check the coefficients a and b of those two stages against their source, and that they hold at this temperature.
  duration:
    name: Hours that a row of eggs covers
    message: >-
      A station's rows of eggs are {{ step }} hours apart in age_h, but
      {% if stated %}their duration_h is {{ covered }}{% else %}with no duration_h each is taken for a day's spawning{% endif %}.
      P0 is then about {{ (step / covered) | number }} times what it should be.
    advice: >-
      For rows that are stages, add duration_h, and state its unit under tables.eggs.units. Otherwise list every
      night's cohort, with its zeros.
  zeros_missing:
    name: Cohorts with no eggs
    message: >-
      None of the {{ count | count }} rows of eggs has a count of 0, and stations differ in their number of rows. If the
      zeros were left out, P0 and the biomass are too high.
    advice: For eggs that come with age_h, list every cohort at every station, with a count of 0 where there were none.
  year:
    name: Dates of the {{ about }}
    message: >-
      year is {{ year }}, but time is in {{ found | listed }} in {{ count | count }} {{ "row" if count == 1 else "rows" }} of {{ about }} ({{ rows }}).
    advice: Check that data points at this year's tables, and correct year or the dates.
  trawl_dates:
    name: Dates of the trawls and the tows
    message: The trawls were made around {{ trawls }}, and the plankton tows around {{ tows }}. The adults may not be those that laid the eggs.
    advice: Check that both tables are of this survey, and that day and month are not swapped.
  twelve_hour_clock:
    name: Times on a 12-hour clock
    message: >-
      None of the {{ count | count }} values of time in stations is after 12:59, though they fill the hours before. If am and pm
      were lost, half the eggs' ages are 12 hours out.
    advice: If they were, write each time on the 24-hour clock, or with am or pm.
  spawning_hour:
    name: Hour of spawning
    message: >-
      eggs.ageing.spawning_hour is {{ stated | clock }}, but the youngest eggs
      {% if found is none %}show no peak of spawning at any hour.
      {% else %}were spawned around {{ found | clock }}, {{ gap | number(2) }} hours from it.{% endif %}
      The eggs' ages, Z and the biomass rest on that hour.
    advice: >-
      Check that time in stations is local and not UTC (tables.stations.utc and time_zone), that spawning_hour is on the
      24-hour clock, and that the stages are numbered as in the ageing model.
  spawning_peak:
    name: Spawning round the clock
    message: >-
      With no eggs.ageing.spawning_hour, the fish are taken to spawn round the clock, but the youngest eggs were spawned
      around {{ found | clock }}. The egg production and Z then depend on the hours of the tows.
    advice: Set eggs.ageing.spawning_hour to your species' peak of spawning.
  tow_times:
    name: Times of the tows
    message: >-
      At {{ share | percent }} of the stations that are rich in young eggs, those eggs trace back to more than 6 hours from the peak of spawning
      ({{ peak | clock }}). Some values of time in stations may be wrong, and with them the eggs' ages and P0.
    advice: Check that all times are on one clock, with am and pm right, and that the column was not sorted without its rows.
  development:
    name: Rate of egg development
    message: >-
      By eggs.ageing, the eggs under a day old were spawned around {{ young | clock }}, and those a day older around
      {{ old | clock }}. The model runs too fast or too slow for them, which biases P0.
    advice: Check temperature_c, the numbering of the stages, and that the coefficients are those of this species.

  # Fish
  sexes:
    name: Codes of the sexes
    message: >-
      {{ count | count }} fish whose sex is male have follicles or a batch of eggs (rows {{ rows }}). If the sexes are swapped,
      W, S and R are all wrong.
    advice: Check tables.fish.codes.sex.
  maturity:
    name: Codes of maturity
    message: >-
      {% if count %}{{ count | count }} females that are not mature are hydrated or have spawned.{% endif %}
      {% if weights %}The immature fish are heavier ({{ weights[0] }} g) than the mature ones ({{ weights[1] }} g).{% endif %}
      Fish that are not mature are left out of W and S.
    advice: Check tables.fish.codes.mature, which may be swapped or lack a spawning stage.
  hydration_codes:
    name: Codes of hydration
    message: >-
      The ovaries of hydrated females are {{ hydrated | percent }} of their weight, and those of the others {{ others | percent }}.
      Hydrated ovaries are the heavier, so the wrong females' weights are corrected.
    advice: Check tables.fish.codes.hydrated, which may be swapped.
  class_missing:
    name: No female scored {{ about }}
    message: >-
      Of {{ examined | count }} mature females examined, not one has spawned = {{ about }}.
      {% if about == "none" %}If those that had not spawned were left blank, S is too high and the biomass too low.
      {% else %}The rule {{ rule }} needs that class, so S is too low and the biomass too high.{% endif %}
    advice: >-
      {% if about == "none" %}A blank means not examined. Write none for an examined female with no follicles, or map her code under tables.fish.codes.spawned.
      {% else %}Score that class, or set adults.spawning_fraction to day1.{% endif %}
  classes_uneven:
    name: Day-1 females against days 0 and 2
    message: >-
      spawned has {{ day1 | count }} females on day 1, against {{ day0 | count }} on day 0 and {{ day2 | count }} on day 2. The three
      should be about equal, and the biomass changes in inverse proportion to day 1.
    advice: Check tables.fish.codes.spawned.
  none_left_blank:
    name: Trawls with no female scored none
    message: >-
      In {{ count | count }} trawls, such as {{ trawls | listed }}, every female examined had spawned and the rest are blank,
      unlike the other trawls. S is then too high and the biomass too low.
    advice: A blank in spawned means not examined. Write none for an examined female with no follicles.
  hydrated_not_day0:
    name: Hydrated females not scored day 0
    message: >-
      {{ count | count }} hydrated females have spawned {% if score %}= {{ score | join(", ") }}{% else %}blank{% endif %} (rows {{ rows }}).
      They are about to spawn, and the rule {{ rule }} needs them as day0, so S and the biomass are biased.
    advice: >-
      {% if score %}Score them day0{% if rule != "day1" %}, or set adults.spawning_fraction to day1{% endif %}.
      {% else %}Score day0 those that were in the sample drawn for histology, so that they are examined as often as the others.{% endif %}
  weight_units:
    name: Weights of the {{ "males" if about == "males" else "fecundity fish" }} against the females'
    message: >-
      The median {{ "weight_g of males" if about == "males" else "ovary_free_weight_g in fecundity" }} is {{ theirs }}, and the median weight of
      mature females {{ females }}. If their units differ, {{ "R" if about == "males" else "F" }} and the biomass are far out.
    advice: >-
      {% if about == "males" %}Both sexes must be weighed in one unit.
      {% else %}State the unit of the weights in both tables, under their units.{% endif %}
  ovary_weight:
    name: Weight of the ovaries
    message: >-
      By weight_g and ovary_free_weight_g or ovary_weight_g, the usual ovary is {{ ovary | percent }} of its fish. F is read
      from the ovary-free weight, so it and the biomass are wrong.
    advice: Check that both columns are in grams, and that the ovary's own weight is not read as ovary_free_weight_g, or the reverse.
  odd_batch:
    name: Odd values of batch_fecundity
    message: >-
      In {{ count | count }} {{ "row" if count == 1 else "rows" }} of {{ table }} ({{ rows }}), the eggs per gram are far from the rest: {{ value }}, where the
      median is {{ usual }}. That moves F and the biomass.
    advice: Check the digits of batch_fecundity and the weight. Leave a batch that was not counted blank, not 0.
  batch_and_weight:
    name: Batch fecundity against weight
    message: >-
      In {{ table }}, batch_fecundity hardly rises with weight (exponent {{ exponent | number(2) }}; fish give 1 or more).
    advice: Check that it is the whole batch and not eggs per gram, and that one column was not sorted without the others.
