# Each quantity in words, as a short symbol where it has one, and in an equation.
quantities:
  P0: {label: Daily egg production, symbol: P₀, tex: 'P_0'}
  P0_positive: {label: Production in the spawning area, symbol: P₊, tex: 'P_+'}
  Z: {label: Egg mortality, symbol: Z, tex: 'Z'}
  A: {label: Area, symbol: A, tex: 'A'}
  A_positive: {label: Spawning area, symbol: A₊, tex: 'A_+'}
  P_total: {label: Total daily egg production, symbol: P₀A, tex: 'P_\text{total}'}
  W: {label: Mean female weight, symbol: W, tex: 'W'}
  F: {label: Batch fecundity, symbol: F, tex: 'F'}
  S: {label: Spawning fraction, symbol: S, tex: 'S'}
  R: {label: Sex ratio by weight, symbol: R, tex: 'R'}
  q: {label: Daily specific fecundity, symbol: q, tex: 'q'}
  B: {label: Spawning biomass, symbol: B, tex: 'B'}
  B_bias: {label: Small-sample bias, tex: '\text{bias}'}
  B_corrected: {label: Bias-corrected biomass, tex: 'B_\text{corrected}'}
  B_bootstrap: {label: Bootstrap mean biomass, tex: 'B_\text{bootstrap}'}
  beta: {label: Larval mortality coefficient, symbol: β, tex: '\beta'}
  retention: {label: Share of larvae retained, symbol: r, tex: 'r'}
  survival_to_hatch: {label: Egg survival to hatch, symbol: s, tex: 's'}
  B_larval: {label: Larval census equivalent, tex: 'B_\text{larval}'}
  catch_A: {label: Catch curve constant, symbol: A, tex: 'A'}
  catch_B: {label: Night rate of decline, symbol: B, tex: 'B'}
  catch_C: {label: Growth of the night-to-day ratio, symbol: C, tex: 'C'}
  catch_R: {label: Multiple correlation, symbol: R, tex: 'R'}
  B_latest: {label: Latest spawning biomass}
  B_commercial_latest: {label: Latest commercial biomass}
  B_weekly_mean: {label: Mean weekly spawning biomass}
  N_females: {label: Number of mature females, tex: 'N_\text{females}'}
