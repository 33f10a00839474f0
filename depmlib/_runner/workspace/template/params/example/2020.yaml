# yaml-language-server: $schema=../parameters.schema.json
#
# An earlier survey of which only the estimates are left. These values are made up.
year: 2020
catch_t: 52000
assessment: {timing: 0.7}  # With no tow times, an assessment model needs the fraction of the year
eggs: null    # null removes what stock.yaml sets, so no tables are needed
adults: null
given:
  P0: {value: 150, cv: 0.25}  # eggs/m2/day
  A: {value: 90000}           # km2
  W: {value: 17, cv: 0.04}    # g
  F: {value: 9000, cv: 0.05}  # eggs
  S: {value: 0.12, cv: 0.12}  # per day
  R: {value: 0.5, cv: 0.05}
scenarios:
  adjusted: null  # With no fish to count again, this year runs unchanged in that scenario
