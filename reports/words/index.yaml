# The words of output/index.html, and of the bridge between two biomasses.
index:
  language: en
  title: Egg production assessments
  empty: No run has finished.
  simulated: Simulated data
  series: Time series
  columns: {survey: Survey, estimate: Estimate, cv: CV, interval: 95% confidence interval, published: Published, files: Files}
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
  doubts: "{{ count }} {{ 'data warning' if count == 1 else 'data warnings' }}"
  jackknife_failed: The jackknife failed, so the CV and confidence interval are the delta method's.
  outdated: out of date
  outdated_by: "The figure for {{ surveys | listed }} has changed since this was made. To bring it up to date:"
  stale: out of date
  stale_why: "Its inputs, its reference years or the software have changed since it was calculated. To bring it up to date:"
  lost_lenders: "It uses {{ surveys | listed }} as {{ 'a reference year, which is' if surveys | length == 1 else 'reference years, which are' }} no longer among the stock's surveys. To bring it up to date:"
  orphan: no parameter file
  orphan_why: The survey was renamed or removed. This estimate is no longer kept up to date.
  edited: edited calculation
  # Marks an estimate that rests on a value which is not the survey's own.
  footnote: "†"
  borrowed: "{{ quantity }} is {{ 'that' if surveys | length == 1 else 'the mean' }} of {{ surveys | listed }}."
  shrunk: "Egg mortality is shrunk towards the mean of {{ surveys | listed }}."
  given: "{{ quantity }}{{ ' in ' ~ region if region else '' }} is a fixed input{{ ' (' ~ source ~ ')' if source else '' }}."
  revises: This figure revises the {{ figure }} of {{ date }}.
  versions: "{{ count }} earlier {{ 'version' if count == 1 else 'versions' }}"
  made: "{{ date }} {{ time }} UTC"
