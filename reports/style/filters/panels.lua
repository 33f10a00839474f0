-- Reads Quarto's ways to set things side by side, and to label a figure or table.
-- What comes out is a Div of class "side-by-side", inside a Figure of class "panel" if it has a label.

-- The images of a paragraph that holds nothing else, each as a figure.
local function as_figures(block)
  if block.t ~= "Para" and block.t ~= "Plain" then return nil end
  local figures = pandoc.Blocks({})
  for _, inline in ipairs(block.content) do
    if inline.t == "Image" then
      local id = inline.identifier
      inline.identifier = ""
      figures:insert(pandoc.Figure({ pandoc.Plain({ inline }) }, { pandoc.Plain(inline.caption) }, { id = id }))
    elseif inline.t ~= "Space" and inline.t ~= "SoftBreak" then
      return nil
    end
  end
  return #figures > 0 and figures or nil
end

local function side_by_side(cells, columns)
  local content = cells:map(function(cell) return pandoc.Div({ cell }) end)
  return pandoc.Div(content, { class = "side-by-side", across = tostring(columns) })
end

local function labelled_figure(id, cells, columns, caption)
  local letters = 0
  for _, cell in ipairs(cells) do
    if #cells > 1 and cell.t == "Figure" and (cell.identifier ~= "" or pandoc.utils.stringify(cell.caption.long) ~= "") then
      letters = letters + 1
      cell.attributes.letter = string.char(96 + letters)
    end
  end
  return pandoc.Figure({ side_by_side(cells, columns) }, { caption }, { id = id, class = "panel" })
end

-- Quarto's reader leaves a table's {#tbl-… .class key="value"} as the last words of its caption.
local function take_attributes(tbl)
  local words = tbl.caption.long[1] and tbl.caption.long[1].content or {}
  local first = #words
  while first > 0 and not (words[first].t == "Str" and words[first].text:match("^{")) do first = first - 1 end
  if first == 0 then return end
  local text = pandoc.utils.stringify(pandoc.Inlines(table.move(words, first, #words, 1, {})):walk({
    Quoted = function(quoted) return '"' .. pandoc.utils.stringify(quoted.content) .. '"' end,
  }))
  local read = pandoc.read("# " .. text, "markdown-auto_identifiers").blocks[1]
  if #read.content > 0 then return end
  tbl.attr = read.attr
  tbl.caption.long = { pandoc.Plain(table.move(words, 1, first - 2, 1, {})) }
end

local function with_options(tbl, fault)
  if tbl.attr == pandoc.Attr() then take_attributes(tbl) end
  local widths, specs = pandoc.List(), {}
  for width in (tbl.attributes["tbl-colwidths"] or ""):gmatch("%d+%.?%d*") do widths:insert(tonumber(width)) end
  if #widths == #tbl.colspecs then
    for column, spec in ipairs(tbl.colspecs) do specs[column] = { spec[1], widths[column] / 100 } end
    tbl.colspecs = specs
  elseif #widths > 0 then
    fault("the option tbl-colwidths= needs one width for each column.")
  end
  return tbl
end

return function(doc, fault)
  local function panel(div)
    local kind, options = div.identifier:match("^(%a+)%-"), div.attributes
    if options.layout then
      fault("the option layout= is not supported. Use layout-ncol or layout-nrow.")
      return nil
    end
    local cells = pandoc.Blocks({})
    for _, block in ipairs(div.content) do cells:extend(as_figures(block:clone()) or { block }) end
    local captioned = (kind == "fig" or kind == "tbl") and #cells > 1 and cells[#cells].t == "Para"
    local caption = pandoc.Plain(captioned and cells:remove().content or {})
    local rows = tonumber(options["layout-nrow"] or "")
    local columns = tonumber(options["layout-ncol"] or "") or rows and #cells / rows or div.classes:includes("columns") and #cells
    columns = columns and math.ceil(math.max(1, math.min(columns, #cells)))
    if kind == "tbl" and #cells == 1 and cells[1].t == "Table" then
      cells[1].identifier = div.identifier
      if captioned then cells[1].caption.long = { caption } end
      return cells[1]
    elseif kind == "fig" and cells:find_if(function(cell) return cell.t == "Figure" end) then
      return labelled_figure(div.identifier, cells, columns or 1, caption)
    elseif columns and kind ~= "fig" and kind ~= "tbl" then
      return side_by_side(cells, columns)
    end
  end
  local function row_of_images(paragraph)
    local figures = as_figures(paragraph:clone())
    return figures and (#figures > 1 and side_by_side(figures, #figures) or figures)
  end
  local function column(div)
    if div.classes:includes("column") then return pandoc.Div(div.content) end
  end
  doc = doc:walk({ Table = function(tbl) return with_options(tbl, fault) end })
  return doc:walk({ Div = column }):walk({ Div = panel }):walk({ Para = row_of_images })
end
