format: 1
stock: Simulated anchovy
year: 2024
simulated: true
data: inputs
tables:
  stations: {file: stations.csv}
  eggs: {file: eggs.csv}
  trawls: {file: trawls.csv}
  fish: {file: fish.csv}
  fecundity: {file: fecundity.csv}
eggs:
  method: stages
  ageing:
    model: armstrong_1988
    stages: {}
    ages: mean
    ignore_stages: [1]
    spawning_hour: 22.0
    spawning_sd_h: 2.0
    development_cv: 0.1
  zero_margin: 0
  station_areas: table
  variance: classical
  stratum_variance: area_squared
adults: {method: trawl, spawning_fraction: day1, spawning_ratio: pooled, sex_ratio: mature, weighting: sample_size,
  fecundity_variance: at_mean, preserved_weight_factor: 1.0, samples: fish, min_females: 0, fecundity_model: line}
biomass:
  bias_correction: true
  covariances: all
  bootstrap: {replicates: 60, seed: 1, within_trawls: true, egg_unit: station}
given:
  Z:
    value: 0.1504253810718501
    variance: 0.01987149735241
    source: borrowed from 2021 and 2022
    lenders:
      '2021': 0.06903845060507716
      '2022': 0.23181231153862303
given_covariances: []
regions:
  north: {}
  south: {}
shared: [S]
borrow: {Z: earlier}
accept: {}
published: {}
other_estimates: {}
