format: 1
stock: Simulated anchovy
simulated: true
eggs:
  method: stages
  ageing: {model: armstrong_1988, ignore_stages: [1], spawning_hour: 22}
adults: {spawning_ratio: pooled}
biomass: {bias_correction: true}
