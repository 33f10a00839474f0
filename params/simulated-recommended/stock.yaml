format: 1
stock: Simulated anchovy, recommended settings
simulated: true
source: "Simulated with depmlib.simulate: the harder sea, with milder patches"
eggs:
  method: stages
  ageing: {model: armstrong_1988, ignore_stages: [1], spawning_hour: 22}
adults: {spawning_fraction: day1, spawning_ratio: pooled}
biomass: {bias_correction: true}
borrow: {Z: others}
