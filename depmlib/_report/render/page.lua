-- Reads a JSON list of a notebook's Markdown texts, and prints a JSON list of their HTML.

local MARKDOWN = "markdown-smart-citations-raw_html-raw_attribute-raw_tex-native_divs-native_spans"
  .. "-yaml_metadata_block-pandoc_title_block-auto_identifiers-implicit_figures-blank_before_header"
  .. "-footnotes-inline_notes-subscript-superscript-fancy_lists+lists_without_preceding_blankline"

-- Text cannot hold this, since raw HTML is not read.
local SEPARATOR = "<!--cut-->"

-- One formula that cannot be set should not cost the reviewer the page: it shows as its TeX.
pandoc.log.silence(function()
  local blocks, pieces = pandoc.Blocks({}), pandoc.List()
  for _, text in ipairs(pandoc.json.decode(io.read("a"), false)) do
    blocks:extend(pandoc.read(text, MARKDOWN).blocks)
    blocks:insert(pandoc.RawBlock("html", SEPARATOR))
  end
  local html = pandoc.write(pandoc.Pandoc(blocks), "html", { html_math_method = "mathml", wrap_text = "none" })
  -- Pandoc sets the comma in 1{,}000 as an operator, with a space after it.
  html = html:gsub("</mn><mo>,</mo><mn>(%d%d%d)%f[%D]", ",%1")
  for piece in html:gmatch("(.-)" .. SEPARATOR:gsub("%-", "%%-")) do
    pieces:insert(piece)
  end
  io.write(pandoc.json.encode(pieces))
end)
