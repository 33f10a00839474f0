# The equations that the notebooks show under their cells, with the numbers put in.
workings:
  water:
    tallies: The tallies' weights are taken as already corrected.
    fish: |
      {% if lines %}
      On the {{ lines[0].n | count }} mature females that are not hydrated, weight follows the ovary-free weight $W^*$:

      $$\hat W = {{ lines[0].intercept | tex }} + {{ lines[0].slope | tex(5) }} \times W^*$$

      {% if changed %}
      That replaces the weights of {{ changed | count }} hydrated females. The one in row {{ example["row"] }} weighed {{ example["weight_g"] | exact }} g, and
      with $W^*$ = {{ example["ovary_free_g"] | exact }} g she counts as {{ example["corrected_g"] | number(4) }} g.
      {% endif %}
      Where $W^*$ was not measured, it is ${{ lines[1].intercept | tex }} + {{ lines[1].slope | tex(5) }} \times \text{weight}$.
      {% else %}
      Fewer than three mature females that are not hydrated have both weights, so no weight is corrected.
      {% endif %}
      {% if filled %}
      For $R$ alone, {{ filled | count }} unweighed fish take the mean weight of their sex and maturity in their trawl, or else in the survey.
      {% endif %}
  trawl:
    means: |
      In trawl {{ trawl }}:

      $$W = \frac{\text{weight of mature females} }{\text{their number} } = \frac{ {{ sums["W_sum"] | tex(5) }} }{ {{ sums["W_size"] | tex }} } = {{ means["W"] | tex }} \text{ g}$$

      $$R = \frac{\text{weight of females} }{\text{weight of {{ ("mature fish" if options.sex_ratio == "mature" else "fish of known sex") | verbatim }} } } = \frac{ {{ sums["R_sum"] | tex(5) }} }{ {{ sums["R_size"] | tex(5) }} } = {{ means["R"] | tex }}$$
    day1: |
      Of its $N$ females examined, $N_1$ spawned the night before:

      $$S = \frac{N_1}{N} = \frac{ {{ n["day1"] }} }{ {{ n.sum() }} } = {{ S | tex }}$$
    day1_adjusted: |
      $N_1$ and $N_2$ of its females spawned one and two nights before. Trawls take too many of those spawning that night, so $N_1$ stands for them too:

      $$S = \frac{N_1}{2 N_1 + N_2 + N_\text{none} } = \frac{ {{ n["day1"] }} }{2 \times {{ n["day1"] }} + {{ n["day2"] }} + {{ n["none"] }} } = {{ S | tex }}$$
    day0_day1_mean: |
      Of its $N$ females examined, $N_0$ spawned that night and $N_1$ the night before:

      $$S = \frac{N_0 + N_1}{2N} = \frac{ {{ n["day0"] }} + {{ n["day1"] }} }{2 \times {{ n.sum() }} } = {{ S | tex }}$$
    day1_day2_mean: |
      $N_1$ and $N_2$ of its females spawned one and two nights before, and their mean $h$ stands for those spawning that night:

      $$S = \frac{h}{h + N_1 + N_2 + N_\text{none} } = \frac{ {{ ((n["day1"] + n["day2"]) / 2) | tex }} }{ {{ ((n["day1"] + n["day2"]) / 2) | tex }} + {{ n["day1"] }} + {{ n["day2"] }} + {{ n["none"] }} } = {{ S | tex }}$$
    unscored: No ovary was examined, so there is nothing to compare.
  fecundity:
    line: |
      A line in the ovary-free weight $W^*$ is fitted to {{ line.n }} females by least squares ($r^2$ = {{ line.r_squared }}):

      $$F = a + b\,W^* = {{ line.intercept | tex(5) }} + {{ line.slope | tex(5) }} \times W^*$$
    power: |
      A power of the ovary-free weight $W^*$ is fitted to {{ power.n }} females, as a gamma model with a log link:

      $$F = \alpha\, (W^*)^{\beta} = {{ power.scale | tex(5) }} \times (W^*)^{ {{ power.exponent | tex(5) }} }$$
    mean_line: |
      {% if options.method == "transect" %}
      $F$ is read from the line at $W^* = W / {{ options.preserved_weight_factor | exact }}$:
      {% else %}
      $F$ is read from the line at the mean of $W^*$, with the weights of $W$:
      {% endif %}

      $$F = {{ line.intercept | tex(5) }} + {{ line.slope | tex(5) }} \times {{ free | tex(5) }} = {{ F.value | tex(5) }} \text{ eggs}$$

      The line's own error, $L = s^2/n + (W^* - \bar W^*)^2 \operatorname{Var}(b)$, is taken
      {{ ("in each trawl" if options.method == "trawl" and options.fecundity_variance == "per_trawl" else "at that weight") | verbatim }} and added:

      $$\operatorname{Var}(F) = \sum e^2 + L = {% if F.variance is not none %}{{ between | tex }} + {{ (F.variance - between) | tex }} = {% endif %}{{ F.variance | tex }}$$
    mean_power: |
      Each female's fecundity is read from the curve. Their means in each trawl take the weights of $W$, and the curve's own error is added:

      $$F = {{ F.value | tex(5) }} \text{ eggs}, \qquad \operatorname{Var}(F) = \sum e^2 + \text{error of the curve} = {% if F.variance is not none %}{{ F.variance | tex }} + {{ error | tex }}{% else %}{{ none | tex }}{% endif %}$$
  mean:
    trawl: |
      Each of the $n$ trawls has a value $y$, and weighs $w$, its {{ ("raising factor" if options.weighting == "raising_factor" else "sample size") | verbatim }}:

      $$\mu = \frac{\sum w\,y}{\sum w}, \qquad e = \sqrt{\frac{n}{n-1} }\; \frac{w\,(y - \mu)}{\sum w}, \qquad \operatorname{Var}(\mu) = \sum e^2$$
    transect: |
      Trawls count for the fish that the echo sounder saw. With a trawl's raising factor $k$ and the acoustic density $d$, the weights are:

      | Weights | In $R$ | In $W$ and $S$ |
      |---|---|---|
      | Trawls into a transect | $k$ | $k\,R/W$ |
      | Transects into a stratum | $\text{length} \times d$ | $\text{length} \times d\,R/W$ |
      | Strata into the survey | $\text{area} \times \bar d$ | $\text{area} \times \bar d\,R/W$ |

      Each transect has a residual $e$ from its stratum's mean, and a variance is $\sum e^2$.
    over_strata: Each mean is then the sum over the strata of their share of the weight, times their own mean.
    ratio: $${{ name }} = \frac{ {{ top | tex(6) }} }{ {{ bottom | tex(6) }} } = {{ mean.value | tex(5) }}$$
    strata: >-
      $${{ name }} = {% for stratum in shares.index %}{{ shares[stratum] | tex(3) }} \times {{ means[stratum] | tex }}{% if not loop.last %} + {% endif %}{% endfor %} = {{ mean.value | tex(5) }}$$
    pooled: |
      $S$ is pooled: the ratio of those two means, and not the mean of the trawls' ratios.

      $$S = \frac{ {{ top | tex(5) }} }{ {{ bottom | tex(5) }} } = {{ S.value | tex(5) }}$$
  classes:
    per_gram: >-
      In each trawl, the mature fish per gram are shared among the {{ ("ages" if by_age else "weight classes") | verbatim }} as the fish that were
      classed are. The survey's means take the weights of $R$.
    numbers: |
      A class's number is the biomass in grams, times its fish per gram. For the class {{ name }}:

      $${{ B | tex(6) }} \times 10^6 \times {{ per_gram | tex }} = {{ number | tex }}$$
  product: $${{ name }} = {{ symbols }} = {{ numbers }} = {{ value | tex(6) }}$$
  given: "{{ name }}: {{ value | number(5) }}, as the parameters give it."
  no_product: "{{ name }} is not worked out, as this survey has no value above zero for ${{ lacking }}$."
  covariances: >-
    {% if not pairs %}No covariance was estimated or given, so all are taken as zero.
    {% elif rule == "none" %}The settings take every covariance as zero.
    {% elif rule == "significant" %}An estimated covariance is used only if its correlation differs from zero at the 5% level: {{ used }} of the {{ pairs }} are used.
    {% else %}{{ used }} covariances are used. Any other is taken as zero.{% endif %}
  delta: |
    {% if unknown %}
    The variance of ${{ unknown }}$ is unknown, and so that of $B$ is too.
    {% else %}
    {% if term is not none %}
    The sum of $N$ off its diagonal is given in the settings.
    {% endif %}

    $$\operatorname{CV}(B) = \sqrt{\text{diagonal} + \text{the rest} } = \sqrt{ {{ diagonal | tex }} {{ ("-" if off_diagonal < 0 else "+") | verbatim }} {{ off_diagonal | abs | tex }} } = {{ B.cv | tex }}$$
    {% endif %}
    {% if replaced %}
    That is for the biomass which the factors give. The given {{ replaced | amount("t") | verbatim }} has its own variance.
    {% endif %}
  bias: $$\text{bias} = B\,\Big({{ terms }} + \sum_{i<j} N_{ij}\Big) = {{ B | tex(6) }} \times {{ share | tex }} = {{ (B * share) | tex(5) }} \text{ t}$$
  no_bias: The bias is unknown, because a variance that it needs is.
  corrected: $$B_\text{corrected} = B - \text{bias} = {{ B | tex(6) }} - {{ bias | tex(5) }} = {{ (B - bias) | tex(6) }} \text{ t}$$
  headline: The headline figure is {{ ("the corrected biomass, with the CV of $B$" if corrected else "$B$, with no correction") | verbatim }}.
  intervals:
    none: There is no interval, because the variance is {{ ("zero" if known else "unknown") | verbatim }}.
    delta: |
      The delta method's interval is log-normal, so it cannot be negative:

      $$B\, e^{\pm {{ t | tex(3) }} \sqrt{\ln(1 + \mathrm{CV}^2)} } = {{ B.value | tex(6) }} \times e^{\pm {{ t | tex(3) }} \sqrt{\ln(1 + {{ B.cv | tex }}^2)} } = {{ limits[0] | tex }} \text{ to } {{ limits[1] | tex }} \text{ t}$$
    jackknife: |
      The jackknife estimates $\ln B$ again without each of a source's $n$ units, which allows for patches of eggs and for few samples.
      A unit's deviation is $e = \sqrt{(n - 1)/n}\; (\ln B \text{ without it} - \text{the mean of those})$, and the sources' $\sum e^2$ add up{% if other %}, with the variance of what is given last{% endif %}:

      $$V = {% for part in parts %}{{ part | tex(3) }}{% if not loop.last %} + {% endif %}{% endfor %}{% if other %} + {{ other | tex(3) }}{% endif %} = {{ (parts.sum() + other) | tex }}$$

      With Student's $t$ on {{ B.df }} degrees of freedom, **this is the interval to quote**:

      $$B\, e^{\pm t \sqrt V} = {{ B.value | tex(6) }} \times e^{\pm {{ t | tex }} \sqrt{ {{ (parts.sum() + other) | tex }} } } = {{ row["lower"] | tex }} \text{ to } {{ row["upper"] | tex }} \text{ t}$$
    bootstrap: >-
      The bootstrap repeats the whole calculation on {{ replicates | count }} resamples, with the seed {{ options.seed }}. The areas and the two
      weight regressions stay fixed.
  rests_on_nothing: The biomass is given, so it rests on none of this survey's samples.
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
  larval_production: |
    For the smallest size, {{ length_mm | exact }} mm:

    $$P_t = \frac{\text{mean catch}}{\text{retention} \times \text{adjustment} \times \text{duration}}
    = \frac{ {{ mean_catch | tex }} }{ {{ retention | tex }} \times {{ adjustment | tex }} \times {{ duration_days | tex }} }
    = {{ production | tex }}$$
  larval_production_from_tows: |
    At each size, $P_t$ is fitted by maximum likelihood to the counts of {{ tows | count }} tows, which are negative binomial with

    $$\text{mean count} = P_t \times \text{retention} \times \text{duration} \times \frac{\text{sea surface sampled}}{\text{subsample factor}}$$
  larval_production_not_needed: This survey gives the curve's slope and the retention, so it needs no table of sizes.
  larval_curve: |
    By least squares on the {{ n }} values themselves, not their logarithms:

    $$P_t = P_h \left(\frac{t}{t_h}\right)^{-\beta} = {{ hatching | tex }} \left(\frac{t}{ {{ t_h | tex }} }\right)^{ {{ (-beta) | tex }} }$$
  larval_retention: |
    $$r = \frac{\sum \text{catch}}{\sum (\text{catch} / \text{retention})}
    = \frac{ {{ caught | tex }} }{ {{ entered | tex }} } = {{ (caught / entered) | tex }}$$
  larval_curve_given: As given, $\beta = {{ beta | tex }}$ and $r = {{ retention | tex }}$.
  larval_eggs: |
    $$P_\text{total} = P_0\,A = {{ P0 | tex }}\ \text{eggs/m}^2\text{/day} \times {{ A | tex(6) }} \times 10^6\ \text{m}^2 = {{ eggs | tex }}$$
  larval_survival: |
    Of the $P_\text{total} = {{ eggs | tex }}$ eggs spawned in a day, the share that hatch is

    $$s = e^{-Z\,t_h} = e^{ {{ (-Z) | tex }} \times {{ t_h | tex }} } = {{ s | tex }}$$
  larval_survival_given: Of the $P_\text{total} = {{ eggs | tex }}$ eggs spawned in a day, the share that hatch is given as $s = {{ s | tex }}$.
  larval_standing_stock: |
    {% set t_h, t_max = options.hatch_days | tex, options.max_age_days | tex %}
    {% if beta.value == 1 %}
    $$\text{days} = t_h \ln \frac{t_\text{max}}{t_h} = {{ t_h }} \ln \frac{ {{ t_max }} }{ {{ t_h }} } = {{ days | tex }}$$
    {% else %}
    $$\text{days} = \frac{t_h}{\beta - 1} \left[1 - \left(\frac{t_h}{t_\text{max}}\right)^{\beta - 1}\right]
    = \frac{ {{ t_h }} }{ {{ (beta.value - 1) | tex }} } \left[1 - \left(\frac{ {{ t_h }} }{ {{ t_max }} }\right)^{ {{ (beta.value - 1) | tex }} }\right] = {{ days | tex }}$$
    {% endif %}

    $$N = P_\text{total} \times s \times \text{days} = {{ eggs.value | tex }} \times {{ s.value | tex }} \times {{ days | tex }} = {{ N | tex }}\ \text{larvae}$$
  larval_biomass: |
    $$\text{census} = N \times \text{annual factor} \times r
    = {{ N | tex }} \times {{ options.annual_factor | tex }} \times {{ r.value | tex }} = {{ census | tex }}\ \text{larvae}$$

    $$B_\text{larval} = \text{census} \times \text{tonnes per larva} = {{ census | tex }} \times {{ options.tonnes_per_larva | tex }} = {{ B | tex }}\ \text{t}$$
  larval_comparison: |
    {% if observed %}
    The larval census that was made gave {{ observed.value | amount("t") }}, against this {{ B | amount("t") }}.
    {% endif %}
    {% if printed %}
    The published equivalent is {{ printed.value | amount("t") }}, against this {{ B | amount("t") }}.
    {% endif %}
    {% if beta is not none %}
    With every other input as it is, the published figure needs $\beta = {{ beta | tex(5) }}$.
    {% endif %}
    {% if not observed and not printed %}
    This survey has no observed census and no published figure.
    {% endif %}

  catch_weights: |
    There are {{ night | count }} night tows and {{ day | count }} day tows, empty ones included.
    {% if balanced %}
    So that a busy month does not dominate, each weighs $w = 1 / (\text{tows in its month})$.
    {% else %}
    Each weighs $w = 1$.
    {% endif %}
  catch_curve: |
    With $x = s - {{ options.modal_length_mm | tex }}$ mm, the length beyond the mode, up to $s = {{ options.max_length_mm | tex }}$ mm:

    $$\ln \frac{N_s}{N_{s_0}} = \ln A - B\,x - C\,x\,[\text{day}]
    = \ln {{ curve.A.value | tex }} - ({{ curve.B.value | tex }})\,x - ({{ curve.C.value | tex }})\,x\,[\text{day}]$$

    So $B$ is the night rate and $B + C = {{ curve.day_rate.value | tex }}$ the day rate. The variances come from
    {{ curve.resamples | count }} resamples of the day and the night tows.
  catch_curve_one_period: |
    All tows were made {{ "at night" if curve.period == "night" else "by day" }}, so there is one rate $k$, and no comparison of day with night.
    With $x = s - {{ options.modal_length_mm | tex }}$ mm, the length beyond the mode, up to $s = {{ options.max_length_mm | tex }}$ mm:

    $$\ln \frac{N_s}{N_{s_0}} = \ln A - k\,x = \ln {{ curve.A.value | tex }} - ({{ curve.rate.value | tex }})\,x$$

    The variances come from {{ curve.resamples | count }} resamples of the tows.
  catch_summed: |
    From {{ mode | exact }} mm to {{ last | exact }} mm, with $x = 0, 1, 2, \ldots$:

    {% if both %}
    $$\sum_x \frac{e^{-B x} + e^{-(B + C)\,x}}{2} = \sum_x \frac{e^{ {{ (-B) | tex }}\,x} + e^{ {{ (-B - C) | tex }}\,x}}{2} = {{ total | tex }}$$
    {% else %}
    $$\sum_x e^{-k x} = \sum_x e^{ {{ (-B) | tex }}\,x} = {{ total | tex }}$$

    This is of one period, so compare it only with sums of the same period.
    {% endif %}
  catch_groups: |
    {% if by %}
    The same model is fitted to each {{ by | listed | verbatim }} apart. A group's temperature is the mean of its tows', weighted by their catch.
    {% else %}
    This survey asks for no groups (`catch_curves.by`).
    {% endif %}
  catch_temperature: |
    {% set both = model.df[0] == 2 %}
    One model for the points of all {{ groups }} groups by {{ by | verbatim }}, with $T$ in °C:

    $${{ ("B" if both else "k") | verbatim }} = {{ model.B0 | tex }} + ({{ model.B1 | tex }})\,T
    {%- if both %}, \qquad C = {{ model.C0 | tex }} + ({{ model.C1 | tex }})\,T{% endif %}$$

    {% if tested %}
    A group's points share their tows, so the test of no change takes each group's own rates as one observation.
    Hotelling's $T^2$ gives $F = {{ model.F | tex(3) }}$ on {{ model.df[0] }} and {{ model.df[1] }} degrees of freedom, and $p = {{ model.p_value | tex(2) }}$.
    {% else %}
    These groups are too few, or too alike, to test whether the rates change.
    {% endif %}
  catch_temperature_not_fitted: This survey does not have three groups of tows at different temperatures.
  borrowed: |
    ${{ name }}$ is the mean of the own estimates of $k$ = {{ values | length }} other {{ ("survey" if values | length == 1 else "surveys") | verbatim }}, with the variance of a prediction for one more year:

    $${{ name }} = \frac{ {% for x in values %}{{ x | tex }}{% if not loop.last %} + {% endif %}{% endfor %} }{ {{ values | length }} } = {{ given.value | tex(5) }}, \qquad \operatorname{Var} = s^2\,(1 + 1/k) = {{ given.variance | tex }}$$
  regions:
    no_eggs: The region {{ region }} has no eggs, so its biomass is 0.
    shared: "{{ name | verbatim }} was estimated once, from the rows of all regions."
    common: |
      {% if any %}
      With $e_r$ for the tonnes by which a common error moves the biomass of region $r$, each region's own variance already has
      $e_r^2$. Their sum has $(\sum e_r)^2$, so each such error adds the difference, with any covariance between two of them:

      $$\text{shared variance} = \sum_\text{errors} \Big[\big(\textstyle\sum e_r\big)^2 - \sum e_r^2\Big] = {{ cross | tex }} \text{ t}^2$$
      {% else %}
      These regions have no error in common.
      {% endif %}
    total: |
      $$B = {% for part in parts %}{{ part["value"] | tex(6) }}{% if not loop.last %} + {% endif %}{% endfor %} = {{ B.value | tex(6) }} \text{ t}$$

      $$\operatorname{Var}(B) = {% for part in parts %}{{ part["variance"] | tex }} + {% endfor %}{{ cross | tex }} = {{ B.variance | tex }}$$
    females: "{% if females %}The regions have {{ females.value }} mature females between them.{% else %}A region lacks $W$ or $R$, so the number of females is unknown.{% endif %}"
  weekly_eggs: |
    $$P = \sum_\text{stations} D\,V$$

    Somerton's variance is $\sum V^2 \operatorname{Var}(D)$, with $\operatorname{Var}(D)$ taken among a station and its two neighbours.
    But neighbours share a patch of eggs, so the intervals take the variance between the $n$ lines of stations, each with
    $P_l$ eggs in $V_l$ of water:

    $$\operatorname{Var}(P) = \frac{n}{n - 1} \sum_\text{lines} \left(P_l - \frac{V_l}{\sum V}\,P\right)^2$$

    It has $n - 1$ degrees of freedom, or fewer when a few lines carry most of it.
    {% if named == dates %}
    The lines are those of the `transect` column.
    {% elif named %}
    On {{ named }} of the {{ dates }} dates the lines are those of the `transect` column. On the others, which lack a name or
    have one line, the stations are cut into runs in the order of the tows, as many as the square root of their number.
    {% else %}
    No date has all its stations on two or more named lines (`transect`), so a date's stations are cut into runs in the order
    of the tows, as many as the square root of their number.
    {% endif %}
  weekly_hydration: |
    {% if line %}
    The water is first taken out of the {{ females | count }} hydrated females, by the line of {{ line.n | count }} other mature females:

    $$\text{weight} = {{ line.intercept | tex }} + {{ line.slope | tex }} \times \text{ovary-free weight}$$
    {% else %}
    Too few other mature females have an ovary-free weight, so the {{ females | count }} hydrated females keep their measured weights.
    {% endif %}
  weekly_window: $F$ and $R$ are plain means over the $n$ trawls within {{ days }} days of the date, each with the variance $s^2 / n$.
  weekly_biomass: |
    On {{ date.strftime("%Y-%m-%d") | verbatim }}, the latest date with a biomass:

    $$B = \frac{P}{F\,R} = \frac{ {{ week.P | tex }} }{ {{ week.F | tex }} \times {{ week.R | tex }} }\ \text{g} = {{ week.B | tex }}\ \text{t}$$

    {% if known %}
    $$\mathrm{CV}_B = \sqrt{\mathrm{CV}_P^2 + \mathrm{CV}_F^2 + \mathrm{CV}_R^2}
    = \sqrt{ {{ (week.P_line_variance ** 0.5 / week.P) | tex(3) }}^2 + {{ (week.F_variance ** 0.5 / week.F) | tex(3) }}^2 + {{ (week.R_variance ** 0.5 / week.R) | tex(3) }}^2}
    = {{ week.B_quoted_cv | tex(3) }}$$

    These variances rest on {{ week.lines }} lines and {{ week.R_trawls }} trawls, so the 95% interval takes Student's $t$ on
    {{ week.B_quoted_df | number }} degrees of freedom (Satterthwaite):

    $$B \exp\left(\pm\,t \sqrt{\ln(1 + \mathrm{CV}_B^2)}\right) = {{ week.B_quoted_lower | tex(3) }} \text{ to } {{ week.B_quoted_upper | tex(3) }}\ \text{t}$$

    Somerton's own variance would give a CV of {{ (week.B_variance ** 0.5 / week.B) | number }}. The ratio's bias,
    $B\,(\mathrm{CV}_F^2 + \mathrm{CV}_R^2) = {{ week.B_bias | tex(3) }}$ t, is not taken off.
    {% else %}
    It has no interval.
    {% endif %}
  weekly_shortcut: |
    $$B_\text{long-term} = \frac{P}{ {{ F | tex }} \times {{ R | tex }} }\ \text{g}$$

    {% if B_explained is not none %}
    By its squared correlation with the weekly figures, this explains {{ B_explained | percent }} of the variance of the spawning biomass
    {%- if B_commercial_explained is not none %}, and {{ B_commercial_explained | percent }} of that of the commercial biomass{% endif %}.
    {% endif %}
  weekly_segregation: |
    {% if tests %}
    Over the counts of two kinds of fish in each trawl, $\chi^2 = \sum (\text{observed} - \text{expected})^2 / \text{expected}$.
    {% else %}
    No test can be made: each needs two kinds of fish and two trawls.
    {% endif %}
  weekly_exploitation: $$\text{exploitation rate} = \frac{\text{catch within 3 days of the date}}{\text{commercial biomass}}$$
  weekly_survival: |
    $$\text{survival index} = \frac{\text{feeding larvae}}{P \text{ of the week before}}, \qquad
    \text{larvae per gram} = F \times R \times \text{survival index}$$
  weekly_no_rates: This survey has no `catches` table and no `feeding_larvae` column.
  formula:
    P_total: $$P_\text{total} = P_0\,A = {{ x.P0 | tex(6) }} \times {{ x.A | tex(6) }} \times 10^6 = {{ value | tex(6) }}$$
    q: $$q = \frac{R\,F\,S}{W} = \frac{ {{ x.R | tex(6) }} \times {{ x.F | tex(6) }} \times {{ x.S | tex(6) }} }{ {{ x.W | tex(6) }} } = {{ value | tex(6) }}$$
    B: $$B = \frac{P_\text{total} }{q \times 10^6} = \frac{ {{ x.P_total | tex(6) }} }{ {{ x.q | tex(6) }} \times 10^6} = {{ value | tex(6) }} \text{ t}$$
    N_females: $$\text{females} = \frac{B \times 10^6 \times R}{W} = \frac{ {{ B | tex(6) }} \times 10^6 \times {{ x.R | tex(6) }} }{ {{ x.W | tex(6) }} } = {{ value | tex(6) }}$$
  matrix: >-
    Each entry of the matrix N is one term of that sum, over the square of the biomass. Its sum is the square of the CV.
  fecundity_error: |
    The variance of $F$ is that between the trawls or transects, and the curve's own error:

    $$\operatorname{Var}(F) = {{ between | tex }} + {{ curve | tex }}$$
  residual_products: The covariance of two parameters is the sum of the products of their residuals.
  own_biomass: With the survey's own values in place of those of other years, the estimate would be {{ B | amount("t") }}.
  systematic: |
    For the $n$ = {{ n }} egg transects, in order along the coast, each deviation $e$ below is replaced by

    $$d_i = (e_i - e_{i-1}) \sqrt{\frac{n}{2\,(n - 1)} }$$
  shrinking: |
    One survey's $Z$ has the variance $v$ = {{ v | number(4) }}, and the years differ by $\tau^2$ = {{ between | number(4) }} beyond that. The mean $m$ of the
    $k$ = {{ k }} other years predicts this one with the variance $\pi = \tau^2 + (\tau^2 + v)/k$ = {{ prediction | number(4) }}. With $w = \pi / (\pi + v)$:

    $$Z = w\,Z_\text{own} + (1 - w)\,m = {{ weight | tex }} \times {{ own | tex }} + {{ (1 - weight) | tex }} \times {{ mean | tex }} = {{ (weight * own + (1 - weight) * mean) | tex }}$$
  planning:
    of_eggs: Neighbouring stations give a variance of {{ between_stations }}, and fitting $Z$ one of {{ of_own_Z }}.
    none: No survey with `planning` has a jackknife, so there is nothing to plan from.
    target: >-
      {% if reached %}A CV of {{ target }} takes {{ times }} times the latest effort.{% else %}No effort at sea brings the CV down to {{ target }}.{% endif %}
