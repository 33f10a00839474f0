format: 1
year: 1982
data: ../../data/california-anchovy/1982
cruise:
  Vessels: David Starr Jordan and Oregon Beaver
  Dates: 18 January to 9 March 1982
  Egg samples: 992 vertical tows from 70 m
  Adult samples: 187 midwater trawls
larval_census:
  hatch_days: 2.91
given:
  P0: {value: 3.023, variance: 0.5119, unit: eggs/0.05m2/day}
  A: {value: 59299, unit: nmi2}
  Z: {value: 0.158, variance: 0.0110}
  W: {value: 18.83, variance: 0.1319}
  R: {value: 0.472, variance: 4.90e-4}
  F: {value: 10845, variance: 171730}
  S: {value: 0.120, variance: 9.47e-5}
given_covariances:
  - {between: [W, F], value: 110}
  - {between: [R, W], value: 0.00271}
  - {between: [F, R], value: 1.57}
published:
  B:
    value: 378000
    cv: 0.257
    lower: 184000  # The paper prints ± 194,000 t
    upper: 572000
    note: The printed inputs are rounded, which accounts for the difference.
  B_larval:
    value: 1866000
    note: >-
      The published figure does not follow from the paper's own inputs: the β that it prints is 1.7085,
      and its catches bear that out. The same calculation reproduces the paper's three other surveys.
