# Weekly surveys (notebook 06).
weekly:
  per_m3: eggs/m³
  # What a row is left out of.
  production: the egg production
  any_estimate: any estimate
  any_week: any week
  exploitation: the exploitation rate
  survival: the survival index, nor is the rest of its date
  panels:
    P: Egg production P (millions a day)
    F: Fecundity F (eggs per gram)
    R: Spawning proportion R
    B: Spawning biomass (t)
    B_commercial: Commercial biomass (t)
    B_long_term: From the long-term means of F and R
    catch_t: Catch (t)
    exploitation_rate: Exploitation rate (catch / commercial biomass)
    survival_index: Survival index
    larvae_per_gram: Feeding larvae per gram of the stock
  # Translate the right-hand sides of these two lists.
  mixes:
    Hydrated against other mature females: Hydrated against other mature females
    Hydrated females against mature males: Hydrated females against mature males
    Juveniles against adults: Juveniles against adults
  notes:
    no trawls in the window: no trawls in the window
    no hydrated females in the window: no hydrated females in the window
    no egg counts from hydrated females in the window: no egg counts from hydrated females in the window
    no eggs: no eggs
    "variance unknown: fewer than 3 stations": "variance unknown: fewer than 3 stations"
    "variance unknown: one trawl with F or R in the window": "variance unknown: one trawl with F or R in the window"

figures:
  weekly-map: "The stations, with their mean egg density over all dates."
  weekly-parameters: The three parameters on each date, ± 2 standard errors. F and R are means over the moving window.
  weekly-biomass: Biomass on each survey date. The bands are 95% confidence intervals.
  weekly-catch: The catch within three days of each survey date.
  weekly-larvae: Survival from egg to first-feeding larva.

tables:
  weekly_stations:
    caption: The stations and their egg densities.
    columns:
      station: Station
      time: Time
      transect: Line
      count: [Eggs, count]
      volume_m3: Water filtered (m³)
      density: D (eggs/m³)
      stratum_volume_m3: [V (m³), count]
  weekly_production:
    caption: Egg production on each date.
    columns:
      date: Date
      stations: Stations
      lines: Lines
      volume_m3: Water (m³)
      P: [P (eggs/day), "4"]
      P_variance: Variance among neighbours
      P_line_variance: Variance between lines
      P_line_df: Its degrees of freedom
  weekly_trawls:
    caption: Each trawl.
    columns: {trawl: Trawl, time: Time, F: F (eggs/g), R: R, R_commercial: R of the commercial stock}
  weekly_window:
    caption: The means over each date's window.
    columns:
      date: Date
      F_trawls: Trawls with F
      F: [F (eggs/g), "4"]
      F_variance: Variance of F
      R_trawls: Trawls with R
      R: [R, "4"]
      R_variance: Variance of R
      R_commercial: [R of the commercial stock, "4"]
  weekly:
    in_report: yes
    caption: Each survey date. The limits are those of the spawning biomass's 95% confidence interval.
    columns:
      date: Date
      P: P (millions)
      F: F (eggs/g)
      R: R
      B: Spawning biomass (t)
      B_quoted_lower: Lower limit (t)
      B_quoted_upper: Upper limit (t)
      B_commercial: Commercial biomass (t)
      note: Note
  segregation:
    in_report: yes
    caption: Tests that every trawl holds the same mix of fish. A small p means that they segregate.
    columns: {test: Mix, chi_squared: χ², df: Degrees of freedom, p_value: [p, p]}
  weekly_rates:
    caption: The rates on each date.
    columns:
      date: Date
      catch_t: Catch (t)
      exploitation_rate: Exploitation rate
      feeding_larvae: Feeding larvae
      survival_index: Survival index
      larvae_per_gram: Larvae per gram
