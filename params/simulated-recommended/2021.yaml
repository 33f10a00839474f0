year: 2021
data: ../../data/simulated-recommended/2021
other_estimates:
  simulated truth: {value: 250000}
