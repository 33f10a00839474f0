# What the console, the index and `depm verify` say of a run whose notebooks were edited.
edits:
  differs: "The calculation differs from the kit's, in {{ files | listed }}."
  moved: "The kit's own gives {{ kit }}, so the edits move the estimate by {{ change }}."
  same: "The kit's own gives the same estimate, {{ kit }}."
  failed: "The kit's own cannot be worked out for this survey: {{ failure }}."
