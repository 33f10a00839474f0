-- Draws the report's parts in HTML. Their look is in ../report.css.

local draw = {}

local function escaped(text)
  return (text:gsub('[&<>"{]', function(character) return "&#" .. character:byte() .. ";" end))
end

local function element(name, id, class, content)
  local anchor = id ~= "" and (' id="%s"'):format(escaped(id)) or ""
  return pandoc.Blocks({ pandoc.RawBlock("html", ('<%s%s class="%s">'):format(name, anchor, class)) })
    .. pandoc.Blocks(content) .. { pandoc.RawBlock("html", "</" .. name .. ">") }
end

local function caption(label)
  if #label.caption == 0 and not label.number then return pandoc.Blocks({}) end
  local start = label.number and { pandoc.Strong(label.name .. "\u{a0}" .. label.number .. "."), pandoc.Space() }
  return element("figcaption", "", "label", { pandoc.Plain((start or {}) .. label.caption) })
end

function draw.figure(label, image, alt)
  image.caption = { pandoc.Str(alt) }
  return element("figure", label.id, "picture", { pandoc.Plain({ image }) } .. caption(label))
end

function draw.panel(label, content)
  return element("figure", label.id, "picture", content .. caption(label))
end

function draw.side_by_side(cells, columns)
  local style = ("display: grid; column-gap: 1rem; grid-template-columns: repeat(%d, minmax(0, 1fr))"):format(columns)
  return pandoc.Div(cells:map(function(cell) return pandoc.Div(cell) end), { class = "side-by-side", style = style })
end

function draw.table(label, tbl)
  -- On a phone, a table would grow to hold a long word whole unless told that it may break it.
  tbl = tbl:walk({
    Str = function(word)
      if utf8.len(word.text) > 24 then return pandoc.Span({ word }, { class = "long-word" }) end
    end,
  })
  tbl.classes = { "columns-" .. math.min(#tbl.colspecs, 8) }
  local scrolling = pandoc.Div({ tbl }, { class = "scrolls", tabindex = "0" })
  return element("figure", label.id, "tabular", caption(label) .. { scrolling })
end

function draw.equation(id, number, maths)
  local content = { pandoc.Div(pandoc.Plain({ maths }), { class = "scrolls" }) }
  content[2] = number and pandoc.Plain({ pandoc.Span("(" .. number .. ")", { class = "number" }) })
  return element("div", id, "equation", content)
end

function draw.callout(kind, title, content)
  return element("aside", "", "notice " .. kind, { pandoc.Div(pandoc.Plain(title), { class = "heading" }) } .. content)
end

-- The page has its own list of contents, beside the text.
function draw.contents()
  return {}
end

function draw.page_break()
  return pandoc.RawBlock("html", '<div style="page-break-after: always;"></div>')
end

function draw.finish(doc)
  local stylesheet <close> = assert(io.open("style/report.css", "rb"))
  doc.meta.stylesheet = pandoc.Blocks({ pandoc.RawBlock("html", stylesheet:read("a")) })
  doc.meta["tab-title"] = pandoc.RawInline("html", escaped(pandoc.utils.stringify(doc.meta.title or "")))
  return doc
end

return draw
