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
    name: Borrowed {{ about }}
    message: "{{ about }} is given, so it is not borrowed."
    advice: Remove it from given, or from borrow.

tables:
  lenders:
    in_report: "yes"
    caption: The other surveys' own estimates, whose mean is borrowed.
    columns: {survey: Survey, Z: Z (per day), F: F (eggs), S: S (per day), R: R}
  region-parameters:
    in_report: "yes"
    caption: The parameters of each region.
    columns: {region: Region, A: [A (km²), count], P0: P₀ (eggs/m²/day), Z: Z (per day), W: W (g), F: F (eggs), S: S (per day), R: R}
  regions:
    in_report: "yes"
    caption: The spawning biomass of each region, with its CV and the limits of its 95% interval.
    columns: {region: Region, value: [Biomass (t), t], share: [Share, "%"], cv: CV, lower: [Lower limit (t), t], upper: [Upper limit (t), t]}
  common_errors:
    caption: The tonnes by which one standard error of each common quantity moves each region's biomass.
    columns: {error: Common error}
    others: ["#", "4"]
  region_numbers:
    caption: The fish of each class in each region.
    columns: {region: Region, class: Class, number: Number, number_se: SE, mean_weight_g: Mean weight (g), biomass_t: [Biomass (t), t]}

figures:
  regions: The spawning biomass of each region, with its 95% interval.

workings:
  borrowed: |
    ${{ name }}$ is the mean of the own estimates of $k$ = {{ values | length }} other {{ ("survey" if values | length == 1 else "surveys") | verbatim }}, with the variance of a prediction for one more year:

    $${{ name }} = \frac{ {% for x in values %}{{ x | tex }}{% if not loop.last %} + {% endif %}{% endfor %} }{ {{ values | length }} } = {{ given.value | tex(5) }}, \qquad \operatorname{Var} = s^2\,(1 + 1/k) = {{ given.variance | tex }}$$
  regions:
    no_eggs: The region {{ region }} has no eggs, so its biomass is 0.
    shared: "{{ name | verbatim }} was estimated once, from the rows of all regions."
    common: |
      {% if any %}
      With $e_r$ for the tonnes by which a common error moves the biomass of region $r$, each region's own variance already has
      $e_r^2$. Their sum has $(\sum e_r)^2$, so each such error adds the difference, with any covariance between two of them:

      $$\text{shared variance} = \sum_\text{errors} \Big[\big(\textstyle\sum e_r\big)^2 - \sum e_r^2\Big] = {{ cross | tex }} \text{ t}^2$$
      {% else %}
      These regions have no error in common.
      {% endif %}
    total: |
      $$B = {% for part in parts %}{{ part["value"] | tex(6) }}{% if not loop.last %} + {% endif %}{% endfor %} = {{ B.value | tex(6) }} \text{ t}$$

      $$\operatorname{Var}(B) = {% for part in parts %}{{ part["variance"] | tex }} + {% endfor %}{{ cross | tex }} = {{ B.variance | tex }}$$
    females: "{% if females %}The regions have {{ females.value }} mature females between them.{% else %}A region lacks $W$ or $R$, so the number of females is unknown.{% endif %}"
