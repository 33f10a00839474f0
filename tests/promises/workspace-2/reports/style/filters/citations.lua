-- Formats citations and the list of references, the same way in every format.

return function(doc, fault)
  local known = {}
  for _, reference in ipairs(pandoc.utils.references(doc)) do
    known[reference.id] = true
  end
  doc:walk({
    Cite = function(cite)
      for _, citation in ipairs(cite.citations) do
        if not known[citation.id] then
          fault("the citation @" .. citation.id .. " is not in the bibliography. Add it, or write \\@ for a plain @.")
        end
      end
    end,
  })
  doc = pandoc.utils.citeproc(doc)
  -- With these gone, Quarto finds nothing to format a second time.
  doc.meta.bibliography, doc.meta.csl, doc.meta.references, doc.meta.nocite = nil, nil, nil, nil
  return doc:walk({
    Cite = function(cite) return cite.content end,
    Div = function(div)
      if div.identifier == "refs" then
        return pandoc.Div(div.content, { class = "reference-list" })
      end
    end,
  })
end
