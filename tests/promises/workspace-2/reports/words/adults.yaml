# The adult parameters notebook.
purposes:
  any: any estimate
  adults: the adult parameters
  maturity_mature: W, S or R
  maturity_all: W or S
  female_tally: W, F or R
  fecundity: the fecundity line
  classes: the shares of the classes

reasons:
  histology: picked for histology, so in S only
  unsexed: sex unknown, so in no estimate
  unweighed: a mature female with no weight, so not in W
  few_females: its trawl has under {{ least }} mature females weighed, so in no estimate

columns:
  trawl: Trawl
  sex: Sex
  mature: Mature
  hydrated: Hydrated
  sample: Sample
  age: [Age, exact]
  weight_g: [Weight (g), exact]
  ovary_free_g: [Ovary-free (g), "4"]
  corrected_g: [Corrected (g), "4"]
  filled_g: [For R (g), "4"]
  ovary_free_weight_g: Ovary-free weight (g)
  batch_fecundity: Batch fecundity (eggs)

tables:
  tallies:
    caption: The mature fish of each trawl.
    columns:
      {trawl: Trawl, females: [Females, exact], mean_female_g: [Their weight (g), exact], mean_ovary_free_g: [Ovary-free (g), exact],
       males: [Males, exact], mean_male_g: [Males' weight (g), exact], day0: [Day 0, exact], day1: [Day 1, exact], day2: [Day 2, exact],
       not_spawned: [Not spawned, exact], row: [Row in file, exact]}
  fish_kinds:
    caption: The fish, by kind.
    columns: {sex: Sex, mature: Mature, hydrated: Hydrated, fish: Fish, weighed: Weighed, mean_g: [Mean weight (g), "4"]}
  fish:
    caption: Each fish.
    columns:
      {trawl: Trawl, sex: Sex, mature: Mature, hydrated: Hydrated, sample: Sample, age: [Age, exact], weight_g: [Weight (g), exact],
       ovary_free_g: [Ovary-free (g), "4"], corrected_g: [Corrected (g), "4"], filled_g: [For R (g), "4"], spawned: Spawned,
       row: [Row in file, exact]}
  trawl_means:
    in_report: "yes"
    caption: Each trawl. Day 0, 1 and 2 count the females that spawned that night, and one and two nights before.
    columns:
      {trawl: Trawl, W_size: [Females weighed, count], W: [W (g), "4"], W_free: [Ovary-free (g), "4"], R: R, day0: Day 0, day1: Day 1,
       day2: Day 2, none: Not spawned, S: S (per day)}
  fecundity:
    caption: The females whose eggs were counted.
    columns: {ovary_free_weight_g: [Ovary-free weight (g), exact], batch_fecundity: [Batch fecundity (eggs), count], row: [Row in file, exact]}
  trawl_fecundity:
    caption: Each trawl's F, as the mean of its females' own.
    columns: {trawl: Trawl, W_size: [Females, count], W_free: [Ovary-free (g), "4"], F: [F (eggs), "5"]}
  trawl_weights:
    caption: Each trawl's values, and what it weighs.
    columns:
      {trawl: Trawl, transect: Transect, raising_factor: [Raising factor, exact], W: [W (g), "4"], W_weight: [Weight in W, exact],
       S: [S, "4"], S_weight: [Weight in S, exact], S_top: [Spawners per female, "4"], S_bottom: [Denominator per female, "4"],
       S_top_weight: [Weight in both, exact], R: [R, "4"], R_weight: [Weight in R, exact]}
  transect_means:
    caption: Each transect.
    columns:
      {transect: Transect, stratum: Stratum, length_km: [Length (km), exact], acoustic_density: [Acoustic density, exact],
       W: [W (g), "4"], S: [S, "4"], S_top: [Spawners per female, "4"], S_bottom: [Denominator per female, "4"], R: [R, "4"]}
  adult-strata:
    in_report: "yes"
    caption: Adult parameters in each stratum.
    columns: {stratum: Stratum, transects: Transects fished, W: W (g), F: F (eggs), S: S (per day), R: R}
  adult-weighting:
    in_report: "yes"
    caption: Means weighted by abundance, which are used, beside means of the trawls weighted by sample size.
    columns: {parameter: Parameter, weighted: By abundance, weighted_cv: Its CV, plain: By sample size, plain_cv: CV}
  adult_residuals:
    caption: The residual e of each sampling unit.
    columns: {trawl: Trawl, transect: Transect, W: W (g), F: F (eggs), S: S (per day), R: R}
  adult_covariances:
    caption: The covariance of each two parameters, and the test of their correlation.
    columns: {first: Between, second: and, covariance: Covariance, correlation: Correlation, p_value: [p, p]}
  trawl_classes:
    caption: The fish of each class in a gram of each trawl's mature fish.
    columns: [trawl]
    others: ["#", "3"]
  class_means:
    caption: Each class over the survey.
    columns:
      {class: Class, classed: Fish classed, per_gram: [Fish per gram, "4"], per_gram_se: SE, share: [Share of the weight, "%"],
       mean_weight_g: [Mean weight (g), "4"]}
  numbers:
    in_report: "yes"
    caption: Mature fish by {{ "age" if by_age else "weight class, in grams" }}.
    columns:
      {class: Class, number: Number, number_se: SE of the number, mean_weight_g: Mean weight (g), mean_weight_se: SE of the weight,
       biomass_t: [Biomass (t), t], classed: Fish classed}

figures:
  fecundity: >-
    Batch fecundity against ovary-free weight.
    {{ "The power curve is used; the straight line is for comparison." if power else "The band is the line ± 2 standard errors." }}
  weights: Weights of mature females, and their mean in each trawl. The dashed line is the survey's mean.
  by-hour: Spawning and sex ratio by hour. Small marks are trawls; lines join three-hour means.
  numbers: The number of mature fish by {{ "age" if by_age else "weight class" }}, and their mean weight.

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

quantities:
  S_top: {label: Spawners per female, tex: '\text{spawners per female}'}
  S_bottom: {label: Denominator per female, tex: '\text{denominator per female}'}
