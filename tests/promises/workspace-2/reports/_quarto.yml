# `quarto render` in a run folder makes report.html, report.pdf and report.docx.
# The built-in renderer takes the top-level keys from here too, but nothing under `format`.
project:
  type: default
  render: [report.qmd]

lang: en-GB
bibliography: references.bib
csl: style/author-year.csl
link-citations: true

# Numbering, references, callouts and table layout are this filter's, so that both renderers agree.
filters:
  - at: pre-ast
    path: style/filters/report.lua

format:
  html:
    template: style/report.html
    minimal: true
    theme: none
    embed-resources: true
    html-math-method: mathml
    toc: true
    toc-depth: 2
    section-divs: false
    format-links: false
    notebook-links: false
    notebook-view: false
  typst:
    template: style/report.typ
  docx:
    # The filter writes this file: style/reference.docx if there is one, with the banner added.
    reference-doc: .quarto/generated-reference.docx
