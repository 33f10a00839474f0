year: 2024
data: ../../data/old/2024
regions: {north: {}, south: {}}
shared: [S]
borrow: {Z: earlier}
biomass: {bootstrap: {replicates: 60}}
