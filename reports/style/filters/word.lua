-- Draws the report's parts in Word, with the styles in ../word-styles.xml.

local draw = {}

local TEXT_WIDTH_MM, TALLEST_PICTURE_MM = 164, 215
local CALLOUT_COLOURS = { note = { "17405C", "EEF3F7" }, warning = { "A85400", "FDF4E7" } }

local function styled(style, blocks)
  return pandoc.Div(blocks, { ["custom-style"] = style })
end

local function raw(xml)
  return pandoc.RawInline("openxml", xml)
end

local function gap()
  return styled("After Table", { pandoc.Para({ raw("") }) })
end

-- Quarto would take an element named fig-… for a figure to number, so bookmarks get another name.
local bookmarks = {}
local function bookmarked(id, inlines)
  if id == "" then return inlines end
  bookmarks["#" .. id] = "#at-" .. id
  return pandoc.Inlines({ pandoc.Span(inlines, { id = "at-" .. id }) })
end

-- The number is a SEQ field, so that Word can list the figures and tables.
local function caption(label)
  if not label.number then return pandoc.Para(bookmarked(label.id, label.caption)) end
  local field = '<w:fldSimple w:instr=" SEQ %s \\* ARABIC "><w:r><w:rPr><w:b/></w:rPr><w:t>%s</w:t></w:r></w:fldSimple>'
  local sequence = label.name:gsub('[ "&<>]', "_")
  local start = { pandoc.Strong(label.name .. "\u{a0}"), raw(field:format(sequence, label.number)), pandoc.Strong(".") }
  return pandoc.Para(bookmarked(label.id, start) .. { pandoc.Space() } .. label.caption)
end

-- Word would cut off a picture that is taller than the page.
local function fit_page(image)
  local known, size = pcall(pandoc.image.size, select(2, pandoc.mediabag.fetch(image.src)))
  local percent = tonumber((image.attributes.width or "100%"):match("^([%d.]+)%%$"))
  if known and percent and size.height / size.width * percent / 100 * TEXT_WIDTH_MM > TALLEST_PICTURE_MM then
    image.attributes = { height = TALLEST_PICTURE_MM .. "mm" }
  end
end

function draw.figure(label, image, alt)
  fit_page(image)
  image.caption = { pandoc.Str(alt) }
  -- Quarto would print the alt text under an image that is alone in its paragraph.
  return { styled("Captioned Figure", { pandoc.Para({ image, raw("") }) }), styled("Image Caption", { caption(label) }) }
end

local function style_rows(rows, style, last_style)
  for index, row in ipairs(rows) do
    for _, cell in ipairs(row.cells) do
      local paragraphs = cell.contents:walk({ Plain = function(plain) return pandoc.Para(plain.content) end })
      if #paragraphs == 0 then paragraphs = { pandoc.Para({ raw("") }) } end
      cell.contents = { styled(index == #rows and last_style or style, paragraphs) }
    end
  end
end

function draw.table(label, tbl, size)
  style_rows(tbl.head.rows, "Table Heading", "Table Heading")
  for _, body in ipairs(tbl.bodies) do
    style_rows(body.body, size.long and "Table Text" or "Table Text Kept", "Table Text")
  end
  local blocks = pandoc.Blocks({ tbl, gap() })
  if label.number or #label.caption > 0 then
    blocks:insert(1, styled("Table Caption", { caption(label) }))
  end
  return blocks
end

-- One borderless row: Word's only way to set things side by side, or to shade a list with its text.
-- Each cell is { percent of the page's width, its properties, its blocks }.
local function layout_row(cells)
  local blocks, grid = pandoc.Blocks({}), ""
  local function add(xml) blocks:insert(pandoc.RawBlock("openxml", xml)) end
  for _, cell in ipairs(cells) do
    grid = grid .. ('<w:gridCol w:w="%d"/>'):format(cell[1] * 93)
  end
  add('<w:tbl><w:tblPr><w:tblStyle w:val="Layout"/><w:tblW w:w="5000" w:type="pct"/><w:tblLayout w:type="fixed"/>'
    .. "</w:tblPr><w:tblGrid>" .. grid .. "</w:tblGrid><w:tr>")
  for _, cell in ipairs(cells) do
    add(('<w:tc><w:tcPr><w:tcW w:w="%d" w:type="pct"/>%s</w:tcPr>'):format(cell[1] * 50, cell[2]))
    blocks:extend(cell[3])
    add("</w:tc>")
  end
  add("</w:tr></w:tbl>")
  blocks:insert(gap())
  return blocks
end

function draw.equation(id, number, maths)
  local equation = { styled("Equation", { pandoc.Para({ maths }) }) }
  if not number then return equation end
  local label = { styled("Equation Number", { pandoc.Para(bookmarked(id, { pandoc.Str("(" .. number .. ")") })) }) }
  local centred = '<w:vAlign w:val="center"/>'
  return layout_row({ { 92, centred, equation }, { 8, centred, label } })
end

function draw.panel(label, content)
  return content .. pandoc.Blocks({ styled("Image Caption", { caption(label) }) })
end

function draw.side_by_side(cells, columns)
  -- A picture's width is a share of the page's, wherever it stands.
  local function narrow(image)
    local percent = tonumber((image.attributes.width or "100%"):match("^([%d.]+)%%$"))
    if percent then image.attributes = { width = ("%.1f%%"):format(0.92 * percent / columns) } end
    return image
  end
  local blocks = pandoc.Blocks({})
  for first = 1, #cells, columns do
    local row = {}
    for index = first, first + columns - 1 do
      local content = cells[index] and cells[index]:walk({ Image = narrow }) or pandoc.Blocks({})
      row[#row + 1] = { 100 // columns, "", content .. pandoc.Blocks({ gap() }) }
    end
    blocks:extend(layout_row(row))
  end
  return blocks
end

function draw.callout(kind, title, content)
  local look = ('<w:tcBorders><w:left w:val="single" w:sz="18" w:space="0" w:color="%s"/></w:tcBorders>'
    .. '<w:shd w:val="clear" w:color="auto" w:fill="%s"/>'):format(table.unpack(CALLOUT_COLOURS[kind]))
  local heading = styled(kind == "note" and "Note Title" or "Warning Title", { pandoc.Para(title) })
  return layout_row({ { 100, look, pandoc.Blocks({ heading }) .. content } })
end

local function field_mark(kind)
  return raw(('<w:r><w:fldChar w:fldCharType="%s"/></w:r>'):format(kind))
end

-- A TOC field that already holds the headings. Word adds their pages when the field is updated.
function draw.contents(title, links)
  local blocks = pandoc.Blocks({ styled("TOC Heading", { pandoc.Para(title) }) })
  for index, link in ipairs(links) do
    local line = pandoc.Inlines({ link })
    if index == 1 then
      local code = raw('<w:r><w:instrText xml:space="preserve"> TOC \\o "1-2" \\h </w:instrText></w:r>')
      line = pandoc.Inlines({ field_mark("begin"), code, field_mark("separate") }) .. line
    end
    if index == #links then line:insert(field_mark("end")) end
    blocks:insert(styled("toc " .. link.attributes.level, { pandoc.Para(line) }))
  end
  return blocks
end

function draw.page_break()
  return pandoc.RawBlock("openxml", '<w:p><w:r><w:br w:type="page"/></w:r></w:p>')
end

-- (x)^2 raises the closing bracket alone. This makes it raise the whole of \left(x\right).
local function pair_brackets(tex)
  return (tex:gsub("(%b())([_^]?)", function(group, script)
    local inside = pair_brackets(group:sub(2, -2))
    local sized = inside:find("\\right%s*$") or inside:find("\\[Bb]igg?r?%s*$")
    return ((script == "" or sized) and "(%s)%s" or "\\left(%s\\right)%s"):format(inside, script)
  end))
end

-- The same maths, in forms that LibreOffice reads too. It would print error marks, or drop the rest.
local function portable(maths)
  maths.text = pair_brackets(maths.text)
    :gsub("%^%*", "^{*}"):gsub("%^{%*}", "^{\\text{*}}")
    :gsub("\\qquad", "\\text{\u{2003}\u{2003}}"):gsub("\\quad", "\\text{\u{2003}}")
    :gsub("\\begin{aligned}(.-)\\end{aligned}", function(lines)
      return not lines:find("\\begin") and "\\begin{array}{l}" .. lines:gsub("([^\\])&", "%1") .. "\\end{array}"
    end)
  return maths
end

function draw.finish(doc)
  local target = PANDOC_WRITER_OPTIONS.reference_doc
  if target and pandoc.path.filename(target) == "generated-reference.docx" then
    dofile("style/filters/word-reference.lua")(target, doc.meta)
  end
  doc.meta.date = doc.meta["date-text"]
  return doc:walk({
    Math = portable,
    Link = function(link)
      link.target = bookmarks[link.target] or link.target
      return link
    end,
    Div = function(div)
      if div.classes:includes("reference-list") then return styled("Bibliography", div.content) end
    end,
  })
end

return draw
