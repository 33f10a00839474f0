-- Numbers sections, figures, tables and equations, and turns @sec-, @fig-, @tbl- and @eq- into links.

-- What each kind is called. `resolve` takes the words from the document.
local NAMES = { sec = "sec", fig = "fig", tbl = "tbl", eq = "eq" }
local NBSP = "\u{a0}"

local function kind_of(id)
  local kind = id:lower():match("^(%a+)%-")
  return NAMES[kind] and kind
end

local function is_space(inline)
  return inline ~= nil and (inline.t == "Space" or inline.t == "SoftBreak")
end

local function trim(inlines)
  while is_space(inlines[1]) do inlines:remove(1) end
  while is_space(inlines[#inlines]) do inlines:remove() end
  return inlines
end

-- Gives each displayed equation a block of its own, with the {#eq-…} that follows it as its identifier.
local function split_equations(paragraph)
  local blocks, words, equation = pandoc.Blocks({}), pandoc.Inlines({}), nil
  local function end_words()
    if #trim(words) > 0 then blocks:insert(pandoc.Para(words)) end
    words = pandoc.Inlines({})
  end
  for _, inline in ipairs(paragraph.content) do
    local id = equation and inline.t == "Str" and #trim(words) == 0 and inline.text:match("^{#(eq%-.+)}$")
    if id then
      equation.identifier = id
    elseif inline.t == "Math" and inline.mathtype == "DisplayMath" then
      end_words()
      equation = pandoc.Div(pandoc.Para({ inline }), { class = "equation" })
      blocks:insert(equation)
    else
      words:insert(inline)
    end
  end
  end_words()
  return equation and blocks
end

-- Older versions of Pandoc leave {#tbl-…} at the end of the caption.
local function label_table(tbl)
  local words = tbl.caption.long[1] and tbl.caption.long[1].content or {}
  local id = #words > 0 and words[#words].t == "Str" and words[#words].text:match("^{#(tbl%-.+)}$")
  if id and tbl.identifier == "" then
    words:remove()
    tbl.identifier, tbl.caption.long = id, { pandoc.Plain(trim(words)) }
    return tbl
  end
end

local function number_all(doc, fault)
  local targets, counts, sections = {}, {}, {}
  local function register(id, text)
    if targets[id] then
      fault("the label #" .. id .. " is used twice. Rename one of them.")
    elseif id ~= "" then
      targets[id] = text
    end
  end
  local function count(element)
    local kind = kind_of(element.identifier)
    if kind == "sec" and element.t == "Div" then return nil end
    if kind and (element.t == "Image" or element.t == "Div" and not element.classes:includes("equation")) then
      fault("the label #" .. element.identifier .. " cannot be numbered. Put it on a captioned image or table,"
        .. " or a $$ equation, with an empty line before and after.")
    elseif element.attributes.letter then
      register(element.identifier, { name = NAMES.fig, number = counts.fig .. element.attributes.letter })
    elseif kind then
      counts[kind] = (counts[kind] or 0) + 1
      element.attributes.number = tostring(counts[kind])
      register(element.identifier, { name = NAMES[kind], number = element.attributes.number })
      return element
    end
  end
  local function heading(header)
    if header.classes:includes("unnumbered") or header.level > 3 then
      register(header.identifier, { title = header.content })
      return nil
    end
    for level = 1, 3 do
      sections[level] = level <= header.level and (sections[level] or 0) or nil
    end
    sections[header.level] = sections[header.level] + 1
    local number = table.concat(sections, ".", 1, header.level)
    register(header.identifier, { name = NAMES.sec, number = number })
    header.content = { pandoc.Span(number, { class = "section-number" }), pandoc.Space() } .. header.content
    return header
  end
  local counters = { traverse = "topdown", Header = heading, Figure = count, Table = count, Div = count, Image = count }
  return doc:walk(counters), targets
end

local function link(citation, targets, fault)
  local id = citation.id:gsub("^%u", string.lower)
  local target = targets[id]
  if not target then
    fault("the cross-reference @" .. citation.id .. " has no target. Correct it, or add the label {#" .. id .. "}.")
    return {}
  end
  local text = target.title or target.name .. NBSP .. target.number
  if target.number and #citation.prefix > 0 then
    text = citation.prefix .. { pandoc.Str(NBSP .. target.number) }
  elseif target.number and citation.mode == "SuppressAuthor" then
    text = target.number
  end
  return pandoc.Inlines({ pandoc.Link(text, "#" .. id) }) .. citation.suffix
end

local function resolve(doc, fault)
  for kind, name in pairs(NAMES) do
    NAMES[kind] = pandoc.utils.stringify((doc.meta.words or {})[kind] or name)
  end
  local numbered, targets = number_all(doc:walk({ Para = split_equations, Plain = split_equations, Table = label_table }), fault)
  return numbered:walk({
    Cite = function(cite)
      local links = pandoc.Inlines({})
      for index, citation in ipairs(cite.citations) do
        if not kind_of(citation.id) then return nil end
        if index > 1 then links:extend(pandoc.Inlines(", ")) end
        links:extend(link(citation, targets, fault))
      end
      return links
    end,
  })
end

-- Takes the identifier, number and caption off a figure or table, so that Quarto does not number it again.
local function take_label(element)
  local label = {
    id = element.identifier,
    name = NAMES[kind_of(element.identifier)],
    number = element.attributes.number,
    caption = pandoc.utils.blocks_to_inlines(element.caption.long),
  }
  if element.attributes.letter then
    label.caption = pandoc.Inlines("(" .. element.attributes.letter .. ") ") .. label.caption
  end
  element.attr, element.caption.long = pandoc.Attr(), {}
  return label
end

return { resolve = resolve, take_label = take_label }
