year: 2021
data: ../../data/simulated-recommended/2021
catch_t: 38000
other_estimates:
  simulated truth: {value: 250000}
