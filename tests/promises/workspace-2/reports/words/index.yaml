# The words of output/index.html, and of the bridge between two biomasses.
index:
  language: en
  title: Egg production assessments
  empty: No run has finished.
  simulated: Simulated data
  series: Time series
  columns: {survey: Survey, estimate: Estimate, cv: CV, interval: 95% interval, published: Published, files: Files}
  interval: "{{ lower }} to {{ upper }}"
  unknown: unknown
  files:
    report_html: Report
    report_pdf: PDF
    report_docx: Word
    results_xlsx: Workbook
    time_series_csv: CSV
    weekly_csv: CSV
    stock_synthesis_txt: Stock Synthesis
    survey_dat: SAM
    results_json: JSON
  failed: the last attempt failed
  waiting: newer results wait for a file to be closed
  damaged: "damaged or edited: run it again"
  doubts: "{{ count }} {{ 'doubt' if count == 1 else 'doubts' }}"
  jackknife_failed: The jackknife failed, so the CV and interval are the delta method's.
  outdated: report out of date
  outdated_by: "The figure for {{ surveys | listed }} has changed since this report was made. To bring it up to date:"
  revises: This figure revises the {{ figure }} of {{ date }}.
  versions: "{{ count }} earlier {{ 'version' if count == 1 else 'versions' }}"
  made: "{{ date }} {{ time }} UTC"

bridge:
  as_given: "{{ quantity }}, as given"
  bias: Bias correction
  net: Net change
  log_change: Change in the natural log of the spawning biomass
