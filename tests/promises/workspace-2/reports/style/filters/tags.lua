-- Turns the HTML in an author's text into Pandoc's own elements, which every format can draw.

local function code(content) return pandoc.Code(pandoc.utils.stringify(content)) end

local INLINE = {
  sup = pandoc.Superscript, sub = pandoc.Subscript, i = pandoc.Emph, em = pandoc.Emph, b = pandoc.Strong,
  strong = pandoc.Strong, u = pandoc.Underline, s = pandoc.Strikeout, del = pandoc.Strikeout, code = code,
}
local BLOCK = { table = true, p = true, ul = true, ol = true, dl = true, blockquote = true }

-- A tag's name, and whether it closes an element.
local function tag_of(element)
  if (element.t == "RawInline" or element.t == "RawBlock") and element.format == "html" then
    local slash, name = element.text:match("^%s*<(/?)(%a%w*)")
    return name and name:lower(), slash == "/"
  end
end

-- The place of the tag that closes the one at `first`.
local function closing(elements, first)
  local name, depth = tag_of(elements[first]), 0
  for index = first, #elements do
    local found, closes = tag_of(elements[index])
    if found == name then depth = depth + (closes and -1 or 1) end
    if depth == 0 then return index end
  end
end

local function between(elements, first, last)
  return table.move(elements, first, last, 1, {})
end

local function read_inline(html)
  return pandoc.utils.blocks_to_inlines(pandoc.read(html, "html").blocks)
end

local function without_caption(image)
  image.attributes["fig-alt"], image.caption = pandoc.utils.stringify(image.caption), {}
  return image
end

local function inlines(elements)
  local result, index = pandoc.Inlines({}), 1
  while index <= #elements do
    local element = elements[index]
    local name, closes = tag_of(element)
    local last = (INLINE[name] or name == "a") and not closes and closing(elements, index)
    local content = last and inlines(between(elements, index + 1, last - 1))
    if name == "br" then
      result:insert(pandoc.LineBreak())
    elseif name == "img" then
      result:extend(read_inline(element.text):walk({ Image = without_caption }))
    elseif last and name == "a" then
      local link = read_inline(element.text .. "x</a>")[1]
      result:insert(link.t == "Link" and pandoc.Link(content, link.target) or pandoc.Span(content, link.attr))
    else
      result:insert(last and INLINE[name](content) or element)
    end
    index = (last or index) + 1
  end
  return result
end

-- What stands between the tags is Markdown that is already read, so it waits aside while the tags are read.
local function read_blocks(elements)
  local html = pandoc.List()
  for index, element in ipairs(elements) do
    local indented_tags = element.t == "CodeBlock" and element.text:match("^%s*</?%a")
    local as_html = element.t == "RawBlock" and element.format == "html" or indented_tags
    html:insert(as_html and element.text or ('<div data-aside="%d"></div>'):format(index))
  end
  return pandoc.read(table.concat(html, "\n"), "html").blocks:walk({
    Div = function(div) return elements[tonumber(div.attributes.aside or "")] end,
  })
end

local function blocks(elements)
  local result, index = pandoc.Blocks({}), 1
  while index <= #elements do
    local element = elements[index]
    local name, closes = tag_of(element)
    local whole = name == "hr" or BLOCK[name] and element.text:lower():match("</" .. name .. ">%s*$")
    local last = not closes and (whole and index or BLOCK[name] and closing(elements, index))
    result:extend(last and read_blocks(between(elements, index, last)) or { element })
    index = (last or index) + 1
  end
  return result
end

return function(doc, format, fault)
  local function left_over(raw)
    local name, closes = tag_of(raw)
    if name and not closes and format ~= "html" then
      fault("the tag <" .. name .. "> would be lost in PDF and Word. Close it, use Markdown, write \\< for a plain <,"
        .. ' or put it in ::: {.content-visible when-format="html"}.')
    end
  end
  return doc:walk({ Inlines = inlines, Blocks = blocks }):walk({ RawInline = left_over, RawBlock = left_over })
end
