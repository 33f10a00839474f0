-- Makes the reference document that Pandoc takes Word's styles, page, headers and footers from.
-- It starts from the agency's style/reference.docx if there is one, and adds only what that lacks.

local OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
local NAMESPACES = ('xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:r="%s"'):format(OFFICE)
local A4 = '<w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1474" w:right="1304" w:bottom="1361" w:left="1304"'
  .. ' w:header="709" w:footer="624" w:gutter="0"/>'
local PAGE_NUMBER = '<w:p><w:pPr><w:pStyle w:val="Footer"/></w:pPr>'
  .. '<w:fldSimple w:instr=" PAGE "><w:r><w:t>1</w:t></w:r></w:fldSimple></w:p>'

local function read(path)
  local file <close> = io.open(path, "rb")
  return file and file:read("a")
end

local function unzip(bytes)
  local parts = {}
  for _, entry in ipairs(pandoc.zip.Archive(bytes).entries) do
    parts[entry.path] = entry:contents()
  end
  assert(parts["word/document.xml"] and parts["word/styles.xml"] and parts["word/_rels/document.xml.rels"])
  return parts
end

local function insert_before(xml, closing_tag, addition)
  return (xml:gsub(closing_tag, function(tag) return addition .. tag end, 1))
end

local function paragraph(style, words)
  if not words then return "" end
  local text = pandoc.utils.stringify(words):gsub("[&<>]", function(sign) return "&#" .. sign:byte() .. ";" end)
  return ('<w:p><w:pPr><w:pStyle w:val="%s"/></w:pPr><w:r><w:t>%s</w:t></w:r></w:p>'):format(style, text)
end

local function each_style(styles)
  local next_style = styles:gmatch("<w:style .-</w:style>")
  return function()
    local xml = next_style()
    if xml then return xml, xml:match('w:styleId="([^"]*)"') or "", (xml:match('<w:name w:val="([^"]*)"') or ""):lower() end
  end
end

-- Word translates the identifiers of its built-in styles but not their names, so styles are matched by name.
local function add_missing_styles(styles, ours)
  local by_name, taken, theirs, missing = {}, {}, {}, {}
  for _, id, name in each_style(styles) do
    by_name[name], taken[id] = id, id
  end
  for xml, id, name in each_style(ours) do
    theirs[id] = by_name[name] or taken[id]
    if not theirs[id] then missing[#missing + 1] = xml:gsub(' w:default="1"', "") end
  end
  local added = table.concat(missing):gsub('<w:(%a+) w:val="(%w+)"/>', function(tag, id)
    return (tag == "basedOn" or tag == "next") and theirs[id] and ('<w:%s w:val="%s"/>'):format(tag, theirs[id])
  end)
  return insert_before(styles, "</w:styles>", added)
end

-- Adds a header or footer, and returns the element by which a section refers to it.
local function add_part(parts, kind, pages, content)
  local number = 1
  while parts[("word/%s%d.xml"):format(kind, number)] do number = number + 1 end
  local name, tag = kind .. number, kind == "header" and "w:hdr" or "w:ftr"
  parts["word/" .. name .. ".xml"] =
    ('<?xml version="1.0" encoding="UTF-8"?><%s %s>%s</%s>'):format(tag, NAMESPACES, content, tag)
  local id = "rId" .. (kind == "header" and 9000 or 9500) + number
  parts["word/_rels/document.xml.rels"] = insert_before(parts["word/_rels/document.xml.rels"], "</Relationships>",
    ('<Relationship Id="%s" Type="%s/%s" Target="%s.xml"/>'):format(id, OFFICE, kind, name))
  parts["[Content_Types].xml"] = insert_before(parts["[Content_Types].xml"], "</Types>",
    ('<Override PartName="/word/%s.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.%s+xml"/>')
      :format(name, kind))
  return ('<w:%sReference w:type="%s" r:id="%s"/>'):format(kind, pages, id)
end

-- The last section's page set-up, and its headers and footers with those inherited from earlier sections.
local function last_section(document)
  local page, references = A4, {}
  for section in document:gsub("<w:sectPrChange.-</w:sectPrChange>", ""):gmatch("<w:sectPr[^>/]*>(.-)</w:sectPr>") do
    page = section:gsub("<w:(%a+)Reference [^>]*>", function() return "" end):gsub("</w:%a+Reference>", "")
    for kind, attributes in section:gmatch("<w:(%a+)Reference ([^>]-)/?>") do
      references[kind .. " " .. attributes:match('w:type="(%a+)"')] = ("<w:%sReference %s/>"):format(kind, attributes)
    end
  end
  return page, references
end

local function build(agency, meta)
  local parts = agency or unzip(pandoc.write(pandoc.Pandoc({}), "docx"))
  local styles, banner = read("style/word-styles.xml"), paragraph("Banner", meta.banner)
  parts["word/styles.xml"] = agency and add_missing_styles(parts["word/styles.xml"], styles) or styles
  local page, references = last_section(agency and parts["word/document.xml"] or "")
  for path, xml in pairs(parts) do
    if path:match("^word/header[^/]*%.xml$") then
      parts[path] = xml:gsub("<w:hdr[^>]*[^/]>", function(tag) return tag .. banner end, 1)
    end
  end
  if not references["header default"] then
    local running = paragraph("Header", meta["running-title"] or "")
    references["header default"] = add_part(parts, "header", "default", banner .. running)
  end
  references["footer default"] = references["footer default"] or add_part(parts, "footer", "default", PAGE_NUMBER)
  for _, pages in ipairs(meta.banner and { "first", "even" } or {}) do
    references["header " .. pages] = references["header " .. pages] or add_part(parts, "header", pages, banner)
  end
  local section = pandoc.List()
  for _, reference in pairs(references) do section:insert(reference) end
  section:sort()
  parts["word/document.xml"] = ('%s<w:body><w:sectPr>%s%s</w:sectPr></w:body></w:document>'):format(
    parts["word/document.xml"]:match("^(.-)<w:body"):gsub("<w:document([^>]*)>", function(attributes)
      return not attributes:find("xmlns:r=") and ('<w:document%s xmlns:r="%s">'):format(attributes, OFFICE)
    end), table.concat(section), page)
  return parts
end

-- `target` is relative and ASCII: on Windows, Lua's own file functions can open no other.
return function(target, meta)
  local bytes, readable, agency = read("style/reference.docx"), true, nil
  if bytes then readable, agency = pcall(unzip, bytes) end
  if not readable then
    io.stderr:write("\nCannot render: style/reference.docx is not a Word document. Save it from Word as .docx.\n")
    os.exit(1)
  end
  local entries = {}
  for path, contents in pairs(build(agency, meta)) do
    entries[#entries + 1] = pandoc.zip.Entry(path, contents)
  end
  pandoc.system.make_directory(pandoc.path.directory(target), true)
  local file <close> = assert(io.open(target, "wb"))
  assert(file:write(pandoc.zip.Archive(entries):bytestring()))
end
