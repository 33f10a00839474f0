year: 2023
data: ../../data/simulated-recommended/2023
catch_t: 74000
other_estimates:
  simulated truth: {value: 330000}
