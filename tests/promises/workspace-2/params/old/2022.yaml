year: 2022
data: ../../data/old/2022
