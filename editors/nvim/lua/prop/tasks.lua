-- Leads a student to the tasks that are still open.

local verdicts = require("prop.verdicts")

local M = {}

local PATIENCE_MS = 5000

---Waits for the verdicts on the present text, since the command may come right after an edit.
---@param buffer integer
---@return { range: lsp.Range, name: string }[]
local function open_tasks(buffer)
  vim.wait(PATIENCE_MS, function()
    return (verdicts.latest(buffer) or {}).version == vim.lsp.util.buf_versions[buffer]
  end, 10)
  return (verdicts.latest(buffer) or {}).openTasks or {}
end

---@param buffer integer
---@return vim.quickfix.entry[]
local function holes(buffer)
  local entries = {}
  for _, task in ipairs(open_tasks(buffer)) do
    local first = task.range.start.line
    for offset, line in ipairs(vim.api.nvim_buf_get_lines(buffer, first, task.range["end"].line + 1, false)) do
      local code = line:gsub('%b""', function(text)
        return (" "):rep(#text)
      end)
      for column in code:gsub("#.*", ""):gsub("//.*", ""):gmatch("()%.%.%.") do
        entries[#entries + 1] = { bufnr = buffer, lnum = first + offset, col = column, text = task.name }
      end
    end
  end
  return entries
end

---Moves to the `...` of the next open task. They all go into the location list.
function M.next()
  local tasks = holes(vim.api.nvim_get_current_buf())
  if #tasks == 0 then
    vim.notify("prop: this file has no open task.")
    return
  end
  local index = vim.iter(ipairs(tasks)):find(function(_, task)
    return task.lnum > vim.fn.line(".") or task.lnum == vim.fn.line(".") and task.col > vim.fn.col(".")
  end)
  vim.fn.setloclist(0, {}, " ", { title = "Open tasks", items = tasks })
  vim.cmd.ll({ count = index or 1 })
end

return M
