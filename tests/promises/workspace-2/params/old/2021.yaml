year: 2021
data: ../../data/old/2021
eggs: {method: nls, min_age_h: 4, ageing: {earliest_spawning_hour: 17}}
biomass: {bootstrap: {replicates: 60}}
