year: 2022
data: ../../data/simulated-recommended/2022
catch_t: 52000
other_estimates:
  simulated truth: {value: 400000}
