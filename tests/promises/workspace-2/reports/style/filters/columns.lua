-- Sets a table's column widths for an A4 page: the author's, widened where a word would not fit.
-- Lengths are estimates, counted in digits of the table's font.

local PAGE = 102 -- the width of the text
local PADDING = 2 -- of a cell
local BOLD = 1.1
local LONGEST_WHOLE_WORD = 18 -- no column is widened beyond this for a hash or a path
local LONG_TABLE = 18 -- lines; a shorter table is kept on one page

local function length(text)
  local _, wide = text:gsub("[A-Zmw%%@]", "")
  local _, narrow = text:gsub("[fijlrt.,:;() /-]", "")
  return 1.05 * utf8.len(text) + 0.5 * wide - 0.35 * narrow
end

local function code_length(text)
  return 1.05 * utf8.len(text)
end

-- The lengths of a cell's longest word and of all its text.
local function measure(cell, weight)
  local text = pandoc.utils.stringify(cell.contents:walk({
    Math = function(maths) return pandoc.Str((maths.text:gsub("\\%a+", "x"):gsub("[{}_^%s]", ""))) end,
    Code = function(code) return pandoc.Str((code.text:gsub("[!-~]", "0"))) end,
  }))
  local longest = 1
  for word in text:gmatch("[^ ]+") do longest = math.max(longest, length(word)) end
  return { cell = cell, weight = weight, word = longest * weight, line = length(text) * weight }
end

local function sum(numbers)
  local total = 0
  for _, number in ipairs(numbers) do total = total + number end
  return total
end

-- Shares out the page in proportion to `wanted`, giving no column less than `least`.
local function share(wanted, least, page)
  local widths, spare = {}, {}
  for column = 1, #wanted do
    spare[column] = math.max(wanted[column] / sum(wanted) * page - least[column], 1e-6)
  end
  for column = 1, #wanted do
    widths[column] = least[column] + (page - sum(least)) * spare[column] / sum(spare)
  end
  return widths
end

local function mark_long_words(size, room)
  local function marker(length_of)
    return function(word)
      if length_of(word.text) * size.weight > room + 0.01 then return pandoc.Span({ word }, { class = "long-word" }) end
    end
  end
  size.cell.contents = size.cell.contents:walk({ Str = marker(length), Code = marker(code_length) })
end

local function measure_rows(tbl)
  local rows = pandoc.List()
  local function add(part, weight)
    for _, row in ipairs(part) do
      rows:insert(row.cells:map(function(cell) return measure(cell, weight) end))
    end
  end
  add(tbl.head.rows, BOLD)
  for _, body in ipairs(tbl.bodies) do add(body.body, 1) end
  return rows
end

-- Returns whether the table is long, the lines in its tallest row, and how much its font must shrink.
return function(tbl)
  local rows, wanted, least = measure_rows(tbl), {}, {}
  for column, spec in ipairs(tbl.colspecs) do
    local word, line = 1, 1
    for _, row in ipairs(rows) do
      if row[column] then word, line = math.max(word, row[column].word), math.max(line, row[column].line) end
    end
    least[column] = math.min(word, LONGEST_WHOLE_WORD) + PADDING
    wanted[column] = spec[2] or line + PADDING
  end
  local page = math.max(PAGE, sum(least))
  local widths, specs, lines, tallest = share(wanted, least, page), {}, 0, 1
  for column, spec in ipairs(tbl.colspecs) do
    specs[column] = { spec[1] == "AlignDefault" and "AlignLeft" or spec[1], widths[column] / page }
  end
  tbl.colspecs = specs
  for _, row in ipairs(rows) do
    local height = 1
    for column, size in ipairs(row) do
      local room = widths[column] - PADDING
      height = math.max(height, math.ceil(size.line / room - 0.01))
      if size.word > room then mark_long_words(size, room) end
    end
    lines, tallest = lines + height, math.max(tallest, height)
  end
  return { long = lines > LONG_TABLE, tallest = tallest, scale = PAGE / page }
end
