# What the reader of tables says. A warning's message follows the file, row, column and value that it is
# about, as in: fish.csv row 12, Peso: '130' is far heavier than the other fish.
warnings:
  # Units
  unit:
    message: >-
      {{ "the header" if text == header else "“" ~ text ~ "”" }} says {{ unit }}, but the column is read as
      {% if about == "count" and read_as == "number" %}the number counted{% else %}{{ read_as }}{% endif %}
      {%- if per %} (the number is the value × {{ per[1] }}{% if per[0] != 1 %} / {{ per[0] | exact }}{% endif %})
      {%- elif factor and factor != 1 %} (from {{ unit }} to {{ own }} is a factor of {{ factor | exact }}){% endif %}
    advice: >-
      Look at the values. If they are in that unit, set `tables.{{ table }}.units` to {{ "{" }}{{ about }}: "{{ unit }}"{{ "}" }};
      if they are not, to {{ "{" }}{{ about }}: "{{ own }}"{{ "}" }}.
  stated_unit:
    message: is read in {{ unit }}, but its values (median {{ middle }}) are usual only in {{ own }}
    advice: Check `tables.{{ table }}.units`. A header can name a unit that its column is not in.
  other_unit: >-
    If it is in {{ other.unit }}{% if other.factor %}, not {{ other.own }} (a factor of {{ other.factor | exact }}){% endif %},
    it also needs `tables.{{ table }}.units`: {{ "{" }}{{ about }}: "{{ other.unit }}"{{ "}" }}.
  utc:
    message: the header says that these times are in UTC, but they are read as local times
    advice: >-
      If they are in UTC, set `tables.{{ table }}.utc` to true, and `time_zone` to the zone in which `spawning_hour` is
      stated. If they are local, set `utc` to false.
  fahrenheit:
    message: looks like Fahrenheit
    advice: 'If it is, set `tables.{{ table }}.units` to {{ "{" }}temperature_c: Fahrenheit{{ "}" }}.'
  heavy:
    message: is far heavier than the other fish
    advice: Check its decimal mark and unit.

  # Columns that are not read
  unread:
    message: the column is not read, though as {{ about }} it would change the result
    advice: >-
      {% if mapped %}Only the columns under `tables.{{ table }}.columns` are read: add "{{ about }}: {{ header }}".
      {% else %}If it is {{ about }}, rename it or name it under `tables.{{ table }}.columns`.{% endif %}
      {{ unit_advice }}
      {%- if about in ("subsample_factor", "sorted_fraction") %} But if the counts are raised already, accept this with that reason.{% endif %}
  like:
    message: the column is not read, though its header is like {{ about }}
    advice: If it is {{ about }}, rename it or name it under `tables.{{ table }}.columns`. {{ unit_advice }}
  unstaged:
    message: the column holds {{ share | percent }} of the eggs, which have no stage and are not counted
    advice: If they are this stock's, share them among each station's stages, or accept this with a reason.
  no_stage_column:
    message: no column was found for stage {{ stages | join(", ") }}, so no station has such eggs
    advice: "List each stage's headers under `tables.{{ table }}.codes.stage`, as in `1: [Mac1a, Mac1b]`."
  no_values:
    message: the column has no values
    advice: Check that it is the right one.

  # Columns that must agree
  disagree:
    message: >-
      it is {{ own }}, but {{ other }} by {{ source }}, and the two disagree in {{ rows | count }} of the {{ both | count }} rows
      that have both
    advice: >-
      Both are read as {{ about }}, so they must measure the same thing in the same unit. Correct the wrong one, or take it
      out of `tables.{{ table }}.{{ "fallback" if fallback else "columns" }}`.
  classes_over:
    message: >-
      day0, day1, day2 and not_spawned add up to {{ examined | exact }}, which is more than the trawl's {{ females | exact }} females
      {%- if rows > 1 %} ({{ rows | count }} rows in all){% endif %}
    advice: >-
      Check that the classes are numbers of females, and that not_spawned is not the total examined. If more females
      were examined than weighed, accept this with that reason.

  # Layout
  short_row:
    message: the row has fewer cells than the header's {{ width }}{% if rows > 1 %} ({{ rows | count }} rows in all){% endif %}
    advice: The cells at its end are read as blank. Check that none was lost before them.
  long_row:
    message: the row has a value to the right of the last header{% if rows > 1 %} ({{ rows | count }} rows in all){% endif %}
    advice: It is not read. If no cell has slipped, confirm the layout with `tables.{{ table }}.header_row`.
  open_quote:
    message: >-
      the row has a quoted cell that seems to take in the rows after it{% if rows > 1 %} ({{ rows | count }} rows in all){% endif %}
    advice: If it does, remove the stray quotation mark.
  above_header:
    message: the row looks like data, but is above the header in row {{ header_row }} and is not read
    advice: Move the header to the top, or confirm it with `tables.{{ table }}.header_row`.
  lone_name:
    message: is the row's only value
    advice: Remove it if it is a note.

  # Names and rows
  letter_case:
    message: differs from another {{ about }} only in letter case
    advice: They are kept apart. Check that.
  encoding:
    message: was read as Windows-1252, since the file is not UTF-8
    advice: If the name looks wrong, set `tables.{{ table }}.encoding`; cp1252 confirms it.
  where_value:
    message: is in no row
    advice: "{% if close %}Did you mean '{{ close }}'? {% endif %}Check `tables.{{ table }}.where`."
  where_zeros:
    message: >-
      `where` removes every row of {{ tows | count }} {{ "tow" if tows == 1 else "tows" }} ({{ names | join(", ") }}{{ ", …" if tows > 5 else "" }}),
      which stay in {{ owner }} and count as having caught nothing, so the result is too low
    advice: >-
      If those tows failed, {% if table == "eggs" %}give them a count of NA in place of this filter, which keeps the sea that they
      stand for{% else %}leave them out with `tables.{{ owner }}.where`{% endif %}. If they truly caught none of this stock, accept
      this with that reason.
  many_dropped:
    message: >-
      `invalid_rows: drop` removes {{ rows | count }} rows, {{ share | percent }} of the table; most often, {{ reason }}
    advice: So many are seldom slips of the pen. Check the table's `codes`, `missing` and `units`.

  # Counts
  eggs_twice:
    message: has these eggs twice
    advice: Both rows are used. Remove one if it is a copy, or another species.
  eggs_lost:
    message: >-
      {{ rows | count }} dropped {{ "row has" if rows == 1 else "rows have" }} no usable station, stage or age,
      which counts as no eggs where a station stays
    advice: Correct them, or leave their stations out.
  blank_counts:
    message: blank counts are read as no eggs ({{ cells | count }} of them), though other cells say 0
    advice: Write NA where a sample was not counted.
  blank_subsample:
    message: is read as 1
    advice: If only a part of the sample was sorted, give it.
  several_species:
    message: larvae of several species are counted together
    advice: To use one, name it under `tables.{{ table }}.where`.

  # Doubtful readings
  text_number:
    message: is text, among far larger numbers
    advice: Check that the spreadsheet did not take the decimal mark out of the large numbers.
  midpoint:
    message: is a range, and is read as its midpoint, {{ middle | exact }} mm{% if rows > 1 %} ({{ rows | count }} rows in all){% endif %}
    advice: Lengths in the settings and in other tables must be midpoints too.
  position_missing:
    message: is read as missing
    advice: If it is a position, list the codes column by column under `tables.{{ table }}.missing`.
  decimal_hours:
    message: is read as decimal hours
    advice: If 21.30 means half past nine, write it as 21:30.
  midnight:
    message: is at midnight, as every row is
    advice: Add the times.
  late_hour:
    message: has an hour above 24
    advice: It is read as the next day. Check it.
  twilight:
    message: >-
      day and night were worked out with the time zone of each tow's longitude; tows within two hours of
      sunrise or sunset ({{ tows | count }}) may be in the wrong one
    advice: Set `tables.{{ table }}.time_zone` and `tables.{{ table }}.utc`.
  more:
    message: '{{ values | count }} more {{ "value is" if values == 1 else "values are" }} not listed'
    advice: See the rows above.

# Why a row is left out.
reasons:
  where: "{{ header }} is not {% for x in values %}{{ x or 'blank' }}{{ '' if loop.last else ' or ' }}{% endfor %}"
  where_not: "{{ header }} is {% for x in values %}{{ x or 'blank' }}{{ '' if loop.last else ' or ' }}{% endfor %}"
  where_range: >-
    {{ header }} is not {% if min and max %}from {{ min }} to {{ max }}{% elif min %}at least {{ min }}{% else %}at most {{ max }}{% endif %}
  units_row: it gives the columns' units
  repeat: it repeats an earlier {{ column }}, with the same values
  owner: its {{ column }} was left out of {{ table }}
  shared_row: its row was left out of stations
  dropped: '{{ {"ymd": "date", "row": "the first cell"}.get(column, column) }} {{ fault }}'
  # What makes a value impossible. Each follows the column's name, or in an error the value.
  not_a_number: is not a number
  not_a_position: is not a position
  minutes: has 60 minutes or more
  infinite: is infinite
  extreme: is too large or too small to be a measurement
  negative: is negative
  not_positive: is not above 0
  below: is below {{ limit | exact }}
  above: is above {{ limit | exact }}
  no_name: names no {{ column }}
  not_listed: is not a {{ column }} in {{ file }}
  unknown_code: is not a known code for {{ column }}
  not_a_stage: is not a stage
  stage_not_aged: is a stage with no ageing coefficients
  not_a_date: is not a date
  not_a_time: is not a time of day
  not_an_hour: is not an hour
  not_a_minute: is not a minute
  no_time: has no time of day, which this survey needs
  heavier_than_fish: is more than the whole fish weighs
  ovary_too_heavy: is as heavy as its fish, or heavier
  totals: marks a row of totals or means, not a record
