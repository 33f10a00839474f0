year: 2023
data: ../../data/simulated-recommended/2023
other_estimates:
  simulated truth: {value: 330000}
