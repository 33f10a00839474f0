-- The report's one filter, run by Quarto and by the built-in renderer alike.
-- It numbers and resolves everything, and leaves the drawing to html.lua, typst.lua or word.lua.

local function part(name)
  return dofile("style/filters/" .. name .. ".lua")
end

local format = FORMAT:match("^html") or FORMAT:match("^typst") or FORMAT
local drawing = ({ html = "html", typst = "typst", docx = "word" })[format]
if not drawing then
  return {}
end
local draw = part(drawing)
local numbering = part("numbering")
local citations = part("citations")
local fit_columns = part("columns")
local read_tags = part("tags")
local read_panels = part("panels")

local faults = pandoc.List()
local function fault(message)
  faults:insert(message)
end

local function is_format(name)
  return name == format or (name == "pdf" and format == "typst")
end

local function conditional(element)
  local visible = element.classes:includes("content-visible")
  if visible or element.classes:includes("content-hidden") then
    local when, unless = element.attributes["when-format"], element.attributes["unless-format"]
    local matches = (not when or is_format(when)) and not (unless and is_format(unless))
    return matches == visible and element.content or {}
  end
end

local function plain_code(code)
  if code.classes:includes("percent-encoded") then
    code.text = code.text:gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end)
  end
  code.attr = pandoc.Attr("", {}, { shortcodes = "false" })
  return code
end

local function check_image(image)
  local outside = image.src:match("^%a[%w+.-]*:") and not image.src:match("^data:") or image.src:match("^[/\\]") or image.src:match("%.%.[/\\]")
  if outside or not pcall(pandoc.mediabag.fetch, image.src) then
    local path = image.src:gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end)
    fault("the image " .. path .. " is not beside the text or in the run folder. Correct its path, or remove it.")
  end
end

local PAGE_BREAKS = pandoc.List({ "\\newpage", "\\pagebreak", "\\clearpage" })

local function is_page_break(raw)
  return raw.format == "tex" and PAGE_BREAKS:includes(raw.text:match("^\\%a+")) and raw.text:match("^\\%a+[{}%s]*$")
end

-- A page break on the line before or after some text is read as part of its paragraph.
local function split_at_page_breaks(paragraph)
  local blocks = pandoc.Blocks({ pandoc.Para({}) })
  for _, inline in ipairs(paragraph.content) do
    if inline.t == "RawInline" and is_page_break(inline) then
      blocks:extend({ pandoc.RawBlock("tex", inline.text), pandoc.Para({}) })
    else
      blocks[#blocks].content:insert(inline)
    end
  end
  if #blocks > 1 then return blocks:filter(function(block) return block.t ~= "Para" or #block.content > 0 end) end
end

-- Pandoc takes a stray backslash for LaTeX, and would drop the word after it.
local function keep_backslashes(raw)
  if raw.t == "RawBlock" and is_page_break(raw) then
    return draw.page_break()
  elseif raw.format == "tex" then
    return raw.t == "RawBlock" and pandoc.Para(raw.text) or pandoc.Inlines(raw.text)
  end
end

-- An estimate that knows the notebook cell which computed it. Only a web page can lead there.
local function trace(span)
  local cell = span.attributes.cell
  if cell then return format == "html" and pandoc.Link(span.content, cell, "", { class = "traced" }) or span.content end
end

local function callout(div, words)
  for _, class in ipairs(div.classes) do
    local kind = class:match("^callout%-(%a+)$")
    if kind then
      local title = pandoc.Inlines(pandoc.utils.stringify(words[kind] or kind))
      if div.attributes.title then
        title = pandoc.utils.blocks_to_inlines(pandoc.read(div.attributes.title).blocks)
      elseif div.content[1] and div.content[1].t == "Header" then
        title = div.content:remove(1).content
      end
      return draw.callout((kind == "note" or kind == "tip") and "note" or "warning", title, div.content)
    end
  end
end

-- The headings of the first two levels. Each is a link, whose `level` is that of its heading.
local function headings(doc)
  local links = pandoc.List()
  for _, block in ipairs(doc.blocks) do
    if block.t == "Header" and block.level <= 2 then
      local text = pandoc.Inlines(pandoc.utils.stringify(block.content))
      links:insert(pandoc.Link(text, "#" .. block.identifier, "", { level = tostring(block.level) }))
    end
  end
  return links
end

local function byline(authors)
  if pandoc.utils.type(authors) ~= "List" then return authors end
  local names = pandoc.Inlines({})
  for index, author in ipairs(authors) do
    names = names .. pandoc.Inlines(index > 1 and ", " or {}) .. pandoc.Inlines(author.name or author)
  end
  return names
end

local function stop_if_faulty()
  for _, message in ipairs(faults) do
    io.stderr:write("\nCannot render: ", (message:gsub("^%l", string.upper)), "\n")
  end
  if #faults > 0 then
    os.exit(1)
  end
end

local function render(doc)
  if doc.meta.unfilled then fault(pandoc.utils.stringify(doc.meta.unfilled)) end
  doc = doc:walk({ Div = conditional, Span = conditional, Para = split_at_page_breaks })
  doc = read_panels(read_tags(doc, format, fault), fault)
  doc = doc:walk({
    Span = trace,
    Code = plain_code,
    CodeBlock = plain_code,
    Image = check_image,
    RawInline = keep_backslashes,
    RawBlock = keep_backslashes,
    Div = function(div)
      return div.classes:includes("page-break") and draw.page_break() or callout(div, doc.meta.words or {})
    end,
  })
  doc = citations(numbering.resolve(doc, fault), fault)
  stop_if_faulty()
  doc = doc:walk({
    Figure = function(figure)
      if figure.classes:includes("panel") then
        local content = figure.content
        return draw.panel(numbering.take_label(figure), content)
      end
      local image = figure.content[1].content[1]
      local alt = image.attributes["fig-alt"] or pandoc.utils.stringify(image.caption)
      image.attributes["fig-alt"] = nil
      return draw.figure(numbering.take_label(figure), image, alt)
    end,
    Table = function(tbl)
      local label = numbering.take_label(tbl)
      return draw.table(label, tbl, fit_columns(tbl))
    end,
    Div = function(div)
      if div.classes:includes("equation") then
        return draw.equation(div.identifier, div.attributes.number, div.content[1].content[1])
      elseif div.classes:includes("contents") then
        return draw.contents(pandoc.Inlines(pandoc.utils.stringify(doc.meta.words.contents)), headings(doc))
      elseif div.classes:includes("side-by-side") then
        return draw.side_by_side(div.content:map(function(cell) return cell.content end), tonumber(div.attributes.across))
      end
    end,
  })
  doc.meta["date-text"] = doc.meta["date-text"] or doc.meta.date
  doc.meta["running-title"] = doc.meta["running-title"] or doc.meta.title
  doc.meta.byline = byline(doc.meta.author)
  return draw.finish(doc)
end

return { { Pandoc = render } }
