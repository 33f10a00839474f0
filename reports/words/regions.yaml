# A survey with regions, and one that borrows.
phrases:
  shared: shared by all regions
  borrowed: borrowed from {{ lenders | listed }}
  in_region: "{{ text }} ({{ region }})"
  in_shared: "{{ text }} (all regions together)"
  curve_error: Fecundity curve, term {{ term }}
  no_bootstrap: there is none for {{ regions | listed }}

checks:
  region_numbers:
    name: Numbers in every region
    message: "{% if passed %}Every region has its fish by class.{% else %}No fish were classed in {{ regions | listed }}, so there is no total by class.{% endif %}"
    advice: Join that region to one that has trawls. The other regions' numbers are in their own notebooks.
  borrow_unused:
    name: "{{ about }} from other years"
    message: "{{ about }} is a fixed input, so the mean of other years is not used."
    advice: Remove it from given, or from borrow.

tables:
  lenders:
    in_report: "yes"
    caption: The estimates of the reference years, each from its own samples.
    columns: {survey: Reference year, Z: Z (per day), F: F (eggs), S: S (per day), R: R}
  region-parameters:
    caption: The parameters of each region.
    columns: {region: Region, A: [A (km²), count], P0: P₀ (eggs/m²/day), Z: Z (per day), W: W (g), F: F (eggs), S: S (per day), R: R}
  regions:
    in_report: "yes"
    caption: The spawning biomass of each region, with its CV and the limits of its 95% confidence interval.
    columns: {region: Region, value: [Biomass (t), t], share: [Share, "%"], cv: CV, lower: [Lower limit (t), t], upper: [Upper limit (t), t]}
  common_errors:
    caption: The tonnes by which one standard error of each common quantity moves each region's biomass.
    columns: {error: Common error}
    others: ["#", "4"]
  region_numbers:
    caption: The fish of each class in each region.
    columns: {region: Region, class: Class, number: Number, number_se: SE, mean_weight_g: Mean weight (g), biomass_t: [Biomass (t), t]}

figures:
  regions: The spawning biomass of each region, with its 95% confidence interval.
