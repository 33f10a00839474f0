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
    caption: Adult samples by trawl. Day 0, 1 and 2 count the females that spawned that night, and one and two nights before.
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
    caption: Each class over all trawls.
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
  weights: Weights of mature females, and their mean in each trawl. The dashed line is the overall mean.
  lengths: Length frequencies of the randomly sampled fish, with each trawl weighted by the number of fish that it represents.
  by-hour: Spawning and sex ratio by hour. Small marks are trawls; lines join three-hour means.
  numbers: The number of mature fish by {{ "age" if by_age else "weight class" }}, and their mean weight.

quantities:
  S_top: {label: Spawners per female, tex: '\text{spawners per female}'}
  S_bottom: {label: Denominator per female, tex: '\text{denominator per female}'}
