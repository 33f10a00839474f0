year: 2024
data: ../../data/simulated-recommended/2024
catch_t: 61000
other_estimates:
  simulated truth: {value: 450000}
adults: {numbers_by: age}
regions:
  north: {}
  south: {}
shared: [Z, S]  # One Z for both regions, which is what is shrunk
