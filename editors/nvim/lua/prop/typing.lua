-- Knows when a line is being typed. Verdicts and findings hold still until that is over.

local M = {}

local DEFAULT_PAUSE_SECONDS = 1

---@type { buffer: integer, row: integer }?
local place
local is_under_way = false
local pause = assert(vim.uv.new_timer())

---@type fun()[]
local listeners = {}

local function announce()
  for _, listener in ipairs(listeners) do
    vim.schedule(listener)
  end
end

local function rest()
  pause:stop()
  is_under_way = false
  announce()
end

local function leave()
  if place then
    place = nil
    rest()
  end
end

---@param buffer integer
---@param row integer Counted from 0.
---@param is_in_line boolean Whether the edit changed that line alone.
local function follow_edit(buffer, row, is_in_line)
  local seconds = tonumber(vim.g.prop_typing_pause) or DEFAULT_PAUSE_SECONDS
  local is_key = is_in_line and buffer == vim.api.nvim_get_current_buf() and vim.fn.mode():match("[iR]")
  -- The indentation of a new line is not yet a sentence.
  if not is_key or seconds <= 0 or not vim.fn.getline(row + 1):match("%S") then
    return leave()
  end
  place = { buffer = buffer, row = row }
  pause:start(seconds * 1000, 0, rest)
  if not is_under_way then
    is_under_way = true
    announce()
  end
end

---Whether keys are coming, with no pause so far.
---@return boolean
function M.is_under_way()
  return is_under_way
end

---Whether the cursor is still on a line that was typed on, paused or not.
---@return boolean
function M.is_on_line()
  return place ~= nil
end

---Calls `listener` when typing starts, when it pauses, and when the line is left.
---@param listener fun()
function M.on_change(listener)
  listeners[#listeners + 1] = listener
end

---@param buffer integer
function M.watch(buffer)
  if vim.b[buffer].prop_watches_typing then
    return
  end
  vim.b[buffer].prop_watches_typing = vim.api.nvim_buf_attach(buffer, false, {
    on_lines = function(_, _, _, first, old_end, new_end)
      follow_edit(buffer, first, old_end == first + 1 and new_end == old_end)
    end,
    on_reload = leave,
    on_detach = function()
      vim.b[buffer].prop_watches_typing = nil
      leave()
    end,
  })
end

local group = vim.api.nvim_create_augroup("prop.typing", {})
-- Unlike InsertLeave, this also follows CTRL-C.
vim.api.nvim_create_autocmd("ModeChanged", { group = group, pattern = "*:n", callback = leave })
vim.api.nvim_create_autocmd("CursorMovedI", {
  group = group,
  callback = function(event)
    if place and (event.buf ~= place.buffer or vim.fn.line(".") - 1 ~= place.row) then
      leave()
    end
  end,
})

return M
