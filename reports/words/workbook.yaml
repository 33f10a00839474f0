# The words of results.xlsx.
workbook:
  sheets: {biomass: Biomass, results: Results, checks: Checks, contents: Contents}
  simulated: "SIMULATED DATA: nothing in this workbook describes a real stock."
  title: "{{ stock }}, {{ survey }}{% if scenario != 'base' %}, scenario {{ scenario }}{% endif %}"
  about: The shaded cells are inputs. The formulas follow any change to them; the reported values do not.
  factors: [Factor, Value, Unit, SE, Exponent, CV²]
  source: Source
  not_estimated: "{{ name }}, {{ value }}, is not from this survey's samples alone."
  not_the_notebooks: This formula is not the notebook's calculation. The reported value holds.
  pairs: [Covariance of, Covariance, "", "", "", Normalised]
  pair: "{{ first }} and {{ second }}"
  covariance_term: Sum of the normalised covariances off the diagonal
  outcome: [Result, By formula, Unit, As reported, Difference]
  cv: CV of the biomass, by the delta method
  se: SE of the biomass, by the delta method
  quoted: >-
    The estimate is {{ quoted }} (CV {{ quoted.cv }}; 95% confidence interval {{ quoted.interval }}).
    {% if quoted.method == "jackknife" %}Its CV and interval are the jackknife's, which no formula here repeats.{% endif %}
  region: Region {{ region }}
  total: The total
  common: Common error, in tonnes for one SE
  adds: Adds to the variance
  curve: Fecundity curve, term {{ term }}
  results: [Quantity, Value, Unit, SE, CV, Lower 95% confidence limit, Upper 95% confidence limit, Source, Notebook]
  quoted_row: "The estimate, {{ 'with the jackknife' if method == 'jackknife' else 'by the delta method' }}"
  checks: [Check, Result, Finding, Advice or reason]
  contents: [Sheet, File, Rows, What it holds]
  cut_short: Only the first {{ rows | count }} rows fit on a sheet.
