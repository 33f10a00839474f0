# What the notebooks say of their own cells, and of a calculation that was edited.
notebook:
  unused: This survey does not use this cell.
  edited: This cell is not the kit's.
  kits_equation: A cell above is not the kit's. This is the kit's equation, and the result may not follow from it.

bootstrap_faults:
  given: the biomass is a fixed input, so nothing is resampled
  unknown: >-
    the variance of {{ names | listed }} is unknown: a fixed input has no uncertainty, or there is one trawl, or one transect in a
    stratum. Give each with a cv, or remove biomass.bootstrap
  one_transect: "the eggs are all on one transect; use egg_unit: station"
  failed: fewer than two replicates gave a biomass

checks:
  not_resampled:
    name: "{{ label }} and its interval"
    message: >-
      A notebook recorded {{ recorded | number(5) }}, but the calculation behind the confidence intervals gives {{ resampled | number(5) }}.
      So the intervals do not follow that edit.
    advice: >-
      {% if older %}Bring the notebooks up to date with depm init --update, and make the edit again in today's cells.
      {% else %}Make the edit inside the function that estimates it, which every interval uses.{% endif %}
  formula_left_behind:
    name: Variance of {{ symbols | listed }}
    message: The published variance formula does not fit the edited calculation of {{ symbols | listed }}, so the jackknife's variance is used.
    advice: Nothing need be done. The confidence interval of the biomass follows the edit.
  unusable_eggs:
    name: Eggs in {{ about }}
    message: None of the eggs caught in {{ about }} ({{ eggs | count }} in all) is of a stage and an age that are used, so its biomass is taken as 0.
    advice: If the fish did spawn there, join that region to its neighbour.

tables:
  reference_years:
    caption: The egg mortality that each reference year estimated by itself.
    columns: {survey: Survey, Z: Z (per day), variance: Variance}
