year: 2022
data: ../../data/simulated-recommended/2022
other_estimates:
  simulated truth: {value: 400000}
