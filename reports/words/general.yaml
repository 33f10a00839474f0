# Every file in this folder holds words of the report and of the notebooks' results. Change any text, and
# keep the keys; the .po files translate them. What stands between {{ and }} is filled in; docs/report.md has the rules.
phrases:
  and: and
  "yes": "yes"
  "no": "no"
  # For languages whose articles depend on the noun: `label | the`, and `called(survey) | of`.
  the: the {{ noun }}
  of: of {{ noun }}

# What a notebook says as it runs.
notes:
  simulated: "Simulated data: nothing below describes a real stock."
  overrides: "With these settings changed: {{ overrides | join('; ') }}."
  region: "The region {{ region }}."
  shared_part: The rows of all regions together, for the quantities that they share. Nothing else here is used.
  earlier: The results of {{ steps | listed }} were worked out afresh from the saved {{ "notebook" if steps | length == 1 else "notebooks" }}.
  left_out: "Left out of {{ table }}: {{ count | count }} {{ 'row' if count == 1 else 'rows' }}; {{ reason }}."
  blank: "{{ column }} is blank, so not in {{ purpose }}"
  replaced: "{{ name }} is fixed at {{ given }}, in place of {{ own }}."
  recorded: >-
    {{ label }}: {{ value | number(5) }} {{ unit }}
    {% if se is none %}(precision unknown){% elif se %}(SE {{ se }}, CV {{ cv }}){% endif %}
  passed: "Check passed. {{ check.message }}"
  caveat: "Caveat: {{ check.name }}. {{ check.message }} {{ check.advice }}"
  doubt: "DATA WARNING: {{ check.name }}. {{ check.message }} {{ check.advice }}"
  accepted: "Accepted: {{ check.name }}. {{ check.message }} Reason: {{ reason }}"
  scrolls: "(Scroll for all {{ rows | count }} rows, or see {{ file }}.)"
  cut_short: The first {{ shown | count }} of {{ rows | count }} rows; all are in {{ file }}.

tables:
  results:
    caption: This notebook's results, with the limits of their 95% confidence intervals.
    columns: {quantity: Quantity, value: [Value, "5"], unit: Unit, se: SE, cv: CV, lower: Lower limit, upper: Upper limit, source: Source}
  settings:
    caption: The settings of this step.
    columns: {setting: Setting, value: Value}
