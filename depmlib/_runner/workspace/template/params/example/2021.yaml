# yaml-language-server: $schema=../parameters.schema.json
#
# A simulated survey with its tables. The file's name is the survey's.
year: 2021
data: ../../data/example/2021  # A folder or one workbook, from this file
catch_t: 45000                 # The year's catch, for the harvest rate

# Any labels and texts, for the report's box of facts.
cruise:
  Vessel: None; the survey is simulated
  Design: 30 evenly spaced transects of 20 stations
  Plankton net: Vertical haul, with a mouth of 0.05 m²

# If your files have other names, headers or codes, leave them as they are and describe them:
# tables:
#   fish:
#     file: Adults 2021.xlsx
#     columns: {trawl: Haul, sex: Sex, mature: Stage, hydrated: Stage, weight_g: Weight,
#               ovary_weight_g: Gonad, spawned: Follicles}
#     codes:
#       sex: {male: [1], female: [2]}
#       mature: {true: [2, 3, 4], false: [1]}
#       hydrated: {true: [4], false: [1, 2, 3]}

# A given value takes the place of an estimate:
# given:
#   R: {value: 0.5, cv: 0.05, source: the long-term mean}

# If a data warning is raised about an input that is right, give its id and your reason, which the report prints:
# accept:
#   temperature: Station S101 lay in a river plume.
