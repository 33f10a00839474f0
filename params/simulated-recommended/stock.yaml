format: 1
stock: Simulated anchovy, recommended settings
simulated: true
source: "Simulated with depmlib.simulate, and laid along the west coast of Iberia"
eggs:
  method: stages
  spacing: systematic
  ageing: {model: armstrong_1988, ignore_stages: [1], spawning_hour: 22}
adults: {spawning_fraction: day1, spawning_ratio: pooled}
biomass: {bias_correction: true}
borrow: {Z: earlier, shrink: true}
# The limit, the catches and the days at sea are made up, like the samples.
reference_points: {Blim: 200000}
planning: {target_cv: 0.2, days: {transects: 12, stations: 9, trawls: 5}}
cruise:
  Vessel: None; the survey is simulated
  Design: 30 evenly spaced transects of 20 stations
  Plankton net: Vertical haul, with a mouth of 0.05 m²
  Adult samples: Pelagic trawl
