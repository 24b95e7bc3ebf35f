-- Lays a report's Markdown out as plain, highlighted lines. Neovim would show the escapes and wrap the tables.

local M = {}

---@alias prop.Chunk { [1]: string, [2]: string? } Text and its highlight group.

---@class prop.PageLine
---@field chunks prop.Chunk[]
---@field row integer The row of the Markdown that it comes from, counted from 0.

local CODE = "@markup.raw"
local STRONG = "@markup.strong"

---The server writes only escapes, code spans and bold text.
---@param text string
---@param group string?
---@return prop.Chunk[]
local function inline(text, group)
  local chunks, at, is_strong = {}, 1, false
  while at <= #text do
    local ticks, code, after = text:match("^(`+)(.-)%1()", at)
    if ticks then
      chunks[#chunks + 1] = { #ticks > 1 and code:sub(2, -2) or code, CODE }
    elseif text:sub(at, at + 1) == "**" then
      is_strong, after = not is_strong, at + 2
    else
      local plain
      plain, after = text:match("^\\?(.[^\\`*]*)()", at)
      chunks[#chunks + 1] = { plain, is_strong and STRONG or group }
    end
    at = after
  end
  return chunks
end

---The pieces that a line may break between, each with the spaces after it. A formula that fits is one piece. In a
---longer one, `not` stays with its atom and an atom with its indices.
---@param chunk prop.Chunk
---@param width integer
---@return string[]
local function pieces(chunk, width)
  local is_formula = chunk[2] == CODE
  if is_formula and vim.api.nvim_strwidth(chunk[1]) < width then
    return { chunk[1] }
  end
  local found = {}
  for piece in chunk[1]:gmatch("[^ ]* *") do
    local last = is_formula and found[#found] or ""
    if last:match("%f[%w]not +$") or last:match("[%w_']%([^()]*$") then
      found[#found] = last .. piece
    else
      found[#found + 1] = piece
    end
  end
  return found
end

---@param chunks prop.Chunk[]
---@param width integer
---@return prop.Chunk[][]
local function wrap(chunks, width)
  local lines, used, can_break = { {} }, 0, false
  for _, chunk in ipairs(chunks) do
    for _, piece in ipairs(pieces(chunk, width)) do
      local word, spaces = piece:match("^(.-)( *)$")
      local size = vim.api.nvim_strwidth(word)
      if can_break and size > 0 and used + size > width then
        local last = lines[#lines][#lines[#lines]]
        last[1] = last[1]:gsub(" +$", "")
        lines[#lines + 1], used = {}, 0
      end
      if size + #spaces > 0 then
        table.insert(lines[#lines], { word .. spaces, chunk[2] })
        used, can_break = used + size + #spaces, #spaces > 0
      end
    end
  end
  return lines
end

---@param markdown string
---@param width integer Prose is wrapped to this. Tables, grids and trees never are.
---@return prop.PageLine[]
function M.layout(markdown, width)
  local page, fence = {}, nil
  for index, line in ipairs(vim.split(markdown:gsub("\n$", ""), "\n")) do
    local lines = {}
    if line == fence then
      fence = nil
    elseif fence then
      lines = { { { line } } }
    elseif line:match("^```+%w*$") then
      fence = line:match("^`+")
    else
      local heading = line:match("^#+ (.*)")
      lines = wrap(inline(heading or line, heading and "Title"), width)
    end
    for _, chunks in ipairs(lines) do
      page[#page + 1] = { chunks = chunks, row = index - 1 }
    end
  end
  return page
end

return M
