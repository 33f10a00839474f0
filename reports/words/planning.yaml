# The plan for the next survey.
planning:
  sources:
    Z: Egg mortality
    eggs: Egg production, apart from mortality
    strata: Transects (eggs and adults), apart from mortality
    trawls: Differences between trawls
    fish: Fish within trawls
    fecundity: Fecundity curve
    given: Fixed inputs and means of other years
  plans:
    present: Latest effort
    alike: Transects and trawls in proportion
    cheapest: Shortest plan
  uses:
    L: More transects
    s: More stations on each transect
    T: More trawls

plots:
  effort_curves:
    alt: The CV of the biomass falls as the effort rises. The target is {{ target }}.
    present: Other sampling unchanged
    doubled: Other sampling doubled
    now: Latest effort
    target: Target
    transects: Number of transects
    trawls: Number of trawls
    cv: CV of the biomass

figures:
  planning: The expected CV of the biomass against sampling effort.

tables:
  planning-sources:
    in_report: "yes"
    caption: The variance of the logarithm of the biomass by source, at the latest survey's effort.
    columns: {name: Source, variance: Variance, share: [Share, "%"]}
  planning-days:
    in_report: "yes"
    caption: The latest survey's effort, and any plans that reach the target.
    columns:
      {name: Plan, transects: [Transects, count], stations: [Stations, count], trawls: [Trawls, count], days: Days at sea, cv: Expected CV}
  planning_surveys:
    caption: Each survey's samples, and the variance of ln B from each source.
    columns:
      {survey: Survey, transects: [Transects, count], stations: [Stations, count], trawls: [Trawls, count],
       females_examined: [Females examined, count], fish_sexed: [Fish sexed, count], S: S, R: R, of_eggs: Egg transects,
       between_stations: Between stations, of_own_Z: Own Z, of_strata: Strata, of_trawls: Between trawls, of_fecundity: Fecundity curve,
       of_given: Not resampled}
  planning_parts:
    caption: The parts of each survey's variance, at the latest one's effort.
    columns: {survey: Survey, transects: Transects, stations: Stations, trawls: Trawls, fish: Fish, rest: The rest}
  planning_next_day:
    caption: The variance of ln B that one more day at sea would remove.
    columns: {name: Spent on, removed: Variance removed}
