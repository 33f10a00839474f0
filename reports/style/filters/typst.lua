-- Draws the report's parts in Typst, by calling the functions in ../report.typ.

local draw = {}

local function raw(code)
  return pandoc.RawBlock("typst", code)
end

local function quoted(text)
  -- With its braces coded, Quarto sees no shortcode in the text.
  return '"' .. text:gsub('[\\"\n{]', { ["\\"] = "\\\\", ['"'] = '\\"', ["\n"] = "\\n", ["{"] = "\\u{7b}" }) .. '"'
end

-- #name(arguments)[first][second], with a label before it for links to point to.
local function call(id, name, arguments, first, second)
  local blocks = pandoc.Blocks({ raw(("#%s(%s)["):format(name, arguments)) }) .. first
  if second then
    blocks = blocks .. pandoc.Blocks({ raw("][") }) .. second
  end
  return blocks .. { raw(id ~= "" and ("]#label(%s)"):format(quoted(id)) or "]") }
end

local function caption(label)
  local start = label.number and { pandoc.Strong(label.name .. "\u{a0}" .. label.number .. "."), pandoc.Space() }
  return { pandoc.Plain((start or {}) .. label.caption) }
end

function draw.figure(label, image, alt)
  local width = image.attributes.width or ""
  if width:match("^[%d.]+$") or width:match("^[%d.]+px$") then
    width = tonumber(width:match("[%d.]+")) / 96 .. "in"
  elseif not (width:match("^[%d.]+%%$") or width:match("^[%d.]+[cm]m$") or width:match("^[%d.]+in$")) then
    width = "auto"
  end
  local path = image.src:gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end)
  local picture = ("image(%s, alt: %s, width: %s)"):format(quoted(path), quoted(alt), width)
  return call(label.id, "report-figure", picture, caption(label))
end

function draw.panel(label, content)
  return call(label.id, "report-figure", "", content, caption(label))
end

function draw.side_by_side(cells, columns)
  local blocks = pandoc.Blocks({ raw(("#grid(columns: (1fr,) * %d, gutter: 1em, align: left + top)["):format(columns)) })
  for index, cell in ipairs(cells) do
    blocks = blocks .. cell .. pandoc.Blocks({ raw(index < #cells and "][" or "]") })
  end
  return blocks
end

function draw.table(label, tbl, size)
  tbl.classes = { "typst:no-figure" }
  local arguments = ("long: %s, split-rows: %s, scale: %.2f, headed: %s")
    :format(size.long, size.tallest > 20, size.scale, #tbl.head.rows > 0)
  return call(label.id, "report-table", arguments, caption(label), { tbl })
end

function draw.equation(id, number, maths)
  return call(id, "report-equation", number and quoted("(" .. number .. ")") or "none", { pandoc.Plain({ maths }) })
end

function draw.callout(kind, title, content)
  return call("", "report-callout", quoted(kind), { pandoc.Plain(title) }, content)
end

function draw.contents(title)
  return call("", "report-contents", "", { pandoc.Plain(title) })
end

function draw.page_break()
  return raw("#pagebreak(weak: true)")
end

local function inline(code)
  return pandoc.RawInline("typst", code)
end

-- Pandoc gives these spaces the wrong width, and these symbols names that Typst has dropped.
local MISTRANSLATED = {
  ["\\!"] = " ", ["\\;"] = "\\:",
  ["\\cap"] = "\\text{ ∩ }", ["\\bigcap"] = "\\text{⋂}", ["\\otimes"] = "\\text{ ⊗ }", ["\\odot"] = "\\text{ ⊙ }",
}

local function translatable(maths)
  maths.text = maths.text:gsub("\\[%a]+", MISTRANSLATED):gsub("\\%A", MISTRANSLATED)
    :gsub("\\operatorname(%b{})%(", "\\,\\mathrm%1(") -- or Typst would print "Var (B)"
  return maths
end

-- Typst would read quotes, dashes, dots and the like as markup. Inside a string it reads nothing.
local literal = {
  Str = function(word)
    if word.text:find("[^A-Za-z0-9,]") then return inline("#" .. quoted(word.text) .. ";") end
  end,
  Code = function(code) return inline(("#raw(%s);"):format(quoted(code.text))) end,
  CodeBlock = function(code) return raw(("#raw(%s, block: true)"):format(quoted(code.text))) end,
  Math = translatable,
  HorizontalRule = function() return raw("#line(length: 100%, stroke: 0.5pt + grey)") end,
  Quoted = function(quote)
    local marks = quote.quotetype == "DoubleQuote" and { "“", "”" } or { "‘", "’" }
    return { inline(marks[1]) } .. quote.content .. { inline(marks[2]) }
  end,
}

local function styled_span(span)
  if span.classes:includes("section-number") then
    return span.content .. { inline("#h(0.4em);") }
  elseif span.classes:includes("long-word") then
    return { inline("#report-long-word[") } .. span.content .. { inline("];") }
  end
end

local function reference(div)
  if div.classes:includes("csl-entry") then
    local entry = pandoc.utils.blocks_to_inlines(div.content)
    local label = inline(("]#label(%s)"):format(quoted(div.identifier)))
    return pandoc.Plain({ inline("#report-reference[") } .. entry .. { label })
  end
end

function draw.finish(doc)
  doc.meta["document-language"] = pandoc.utils.stringify(doc.meta.lang or "en"):match("%a+")
  for _, key in ipairs({ "title", "subtitle", "byline", "date-text", "banner", "running-title" }) do
    if pandoc.utils.type(doc.meta[key]) == "Inlines" then doc.meta[key] = doc.meta[key]:walk(literal) end
  end
  doc.blocks = doc.blocks:walk(literal):walk({ Span = styled_span, Div = reference })
  return doc
end

return draw
