-- Leads a student to the tasks that are still open.

local verdicts = require("prop.verdicts")

local M = {}

---@param buffer integer
---@return vim.quickfix.entry[]
local function open_tasks(buffer)
  local latest = verdicts.latest(buffer)
  return vim.tbl_map(function(task)
    local first = task.range.start.line
    local entry = { bufnr = buffer, lnum = first + 1, col = 1, text = task.name }
    for offset, line in ipairs(vim.api.nvim_buf_get_lines(buffer, first, task.range["end"].line + 1, false)) do
      local column = line:find("...", 1, true)
      if column then
        return vim.tbl_extend("force", entry, { lnum = first + offset, col = column })
      end
    end
    return entry
  end, latest and latest.openTasks or {})
end

---Moves to the `...` of the next open task. They all go into the location list.
function M.next()
  local tasks = open_tasks(vim.api.nvim_get_current_buf())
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
