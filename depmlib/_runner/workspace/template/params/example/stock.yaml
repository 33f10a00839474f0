# yaml-language-server: $schema=../parameters.schema.json
#
# What all the surveys of this stock share. Each survey's own file is laid over it, key by key.
# To start your own stock, copy this folder. The folder's name names its output.
format: 1
stock: Example anchovy
# species: Engraulis mordax
simulated: true  # Every page says so. Remove this line for real data.

# Named limits of the biomass, in tonnes. The report gives the probability of being below each.
reference_points: {Blim: 200000}

# A section calls for its step. `adults: {}` would run that step with its defaults, which are the papers'.
# The settings below are the recommended ones.
eggs:
  method: stages            # Or the papers' nls, glm or transect, with min_age_h and earliest_spawning_hour
  design: grid              # grid or transects
  spacing: systematic       # The grid's transects are evenly spaced. Remove it for transects in strata
  ageing:
    # The example was simulated with this model of Cape anchovy. For your own species, name another, or give
    # each stage's mean age as exp(a - b T) hours at T °C:
    #   model: stage_exponential
    #   stages: {2: {a: 3.755, b: 0.1183}, 3: {a: 5.197, b: 0.1576}}
    model: armstrong_1988
    ignore_stages: [1]      # It has no coefficients, and is counted with stage 2
    spawning_hour: 22       # Local time: 21.5 is 21:30. Leave it out for fish that spawn round the clock

adults:
  spawning_fraction: day1   # day1, day1_adjusted, day0_day1_mean or day1_day2_mean
  spawning_ratio: pooled

biomass:
  bias_correction: true
  # bootstrap: {replicates: 3000, seed: 1}

# From the third survey with tables of eggs, its mortality is drawn towards that of the earlier ones.
borrow: {Z: earlier, shrink: true}

# The stock's report says what effort would reach this CV. `days` is what the present effort costs; these are made up.
planning:
  target_cv: 0.2
  days: {transects: 12, stations: 9, trawls: 5}

# Run only when asked for, beside the base: depm run --scenario adjusted
scenarios:
  adjusted:
    adults: {spawning_fraction: day1_adjusted}
