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
  weekly-map: "The stations, with their mean egg density over all dates. Coastline: GSHHG."
  weekly-parameters: The three parameters on each date, ± 2 standard errors. F and R are means over the moving window.
  weekly-biomass: Biomass on each survey date. The bands are 95% intervals.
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
    caption: Each survey date. The limits are those of the spawning biomass's 95% interval.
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

workings:
  weekly_eggs: |
    $$P = \sum_\text{stations} D\,V$$

    Somerton's variance is $\sum V^2 \operatorname{Var}(D)$, with $\operatorname{Var}(D)$ taken among a station and its two neighbours.
    But neighbours share a patch of eggs, so the intervals take the variance between the $n$ lines of stations, each with
    $P_l$ eggs in $V_l$ of water:

    $$\operatorname{Var}(P) = \frac{n}{n - 1} \sum_\text{lines} \left(P_l - \frac{V_l}{\sum V}\,P\right)^2$$

    It has $n - 1$ degrees of freedom, or fewer when a few lines carry most of it.
    {% if named == dates %}
    The lines are those of the `transect` column.
    {% elif named %}
    On {{ named }} of the {{ dates }} dates the lines are those of the `transect` column. On the others, which lack a name or
    have one line, the stations are cut into runs in the order of the tows, as many as the square root of their number.
    {% else %}
    No date has all its stations on two or more named lines (`transect`), so a date's stations are cut into runs in the order
    of the tows, as many as the square root of their number.
    {% endif %}
  weekly_hydration: |
    {% if line %}
    The water is first taken out of the {{ females | count }} hydrated females, by the line of {{ line.n | count }} other mature females:

    $$\text{weight} = {{ line.intercept | tex }} + {{ line.slope | tex }} \times \text{ovary-free weight}$$
    {% else %}
    Too few other mature females have an ovary-free weight, so the {{ females | count }} hydrated females keep their measured weights.
    {% endif %}
  weekly_window: $F$ and $R$ are plain means over the $n$ trawls within {{ days }} days of the date, each with the variance $s^2 / n$.
  weekly_biomass: |
    On {{ date.strftime("%Y-%m-%d") | verbatim }}, the latest date with a biomass:

    $$B = \frac{P}{F\,R} = \frac{ {{ week.P | tex }} }{ {{ week.F | tex }} \times {{ week.R | tex }} }\ \text{g} = {{ week.B | tex }}\ \text{t}$$

    {% if known %}
    $$\mathrm{CV}_B = \sqrt{\mathrm{CV}_P^2 + \mathrm{CV}_F^2 + \mathrm{CV}_R^2}
    = \sqrt{ {{ (week.P_line_variance ** 0.5 / week.P) | tex(3) }}^2 + {{ (week.F_variance ** 0.5 / week.F) | tex(3) }}^2 + {{ (week.R_variance ** 0.5 / week.R) | tex(3) }}^2}
    = {{ week.B_quoted_cv | tex(3) }}$$

    These variances rest on {{ week.lines }} lines and {{ week.R_trawls }} trawls, so the 95% interval takes Student's $t$ on
    {{ week.B_quoted_df | number }} degrees of freedom (Satterthwaite):

    $$B \exp\left(\pm\,t \sqrt{\ln(1 + \mathrm{CV}_B^2)}\right) = {{ week.B_quoted_lower | tex(3) }} \text{ to } {{ week.B_quoted_upper | tex(3) }}\ \text{t}$$

    Somerton's own variance would give a CV of {{ (week.B_variance ** 0.5 / week.B) | number }}. The ratio's bias,
    $B\,(\mathrm{CV}_F^2 + \mathrm{CV}_R^2) = {{ week.B_bias | tex(3) }}$ t, is not taken off.
    {% else %}
    It has no interval.
    {% endif %}
  weekly_shortcut: |
    $$B_\text{long-term} = \frac{P}{ {{ F | tex }} \times {{ R | tex }} }\ \text{g}$$

    {% if B_explained is not none %}
    By its squared correlation with the weekly figures, this explains {{ B_explained | percent }} of the variance of the spawning biomass
    {%- if B_commercial_explained is not none %}, and {{ B_commercial_explained | percent }} of that of the commercial biomass{% endif %}.
    {% endif %}
  weekly_segregation: |
    {% if tests %}
    Over the counts of two kinds of fish in each trawl, $\chi^2 = \sum (\text{observed} - \text{expected})^2 / \text{expected}$.
    {% else %}
    No test can be made: each needs two kinds of fish and two trawls.
    {% endif %}
  weekly_exploitation: $$\text{exploitation rate} = \frac{\text{catch within 3 days of the date}}{\text{commercial biomass}}$$
  weekly_survival: |
    $$\text{survival index} = \frac{\text{feeding larvae}}{P \text{ of the week before}}, \qquad
    \text{larvae per gram} = F \times R \times \text{survival index}$$
  weekly_no_rates: This survey has no `catches` table and no `feeding_larvae` column.
