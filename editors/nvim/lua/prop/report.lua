-- The report window: the latest result of a command, with lines that lead back to the source.

local M = {}

---@class prop.Source
---@field uri string
---@field line integer

---@class prop.Link
---@field name string The source's buffer name.
---@field line integer
---@field mark integer? Follows the line through edits, if its buffer was loaded.

---@class prop.Report
---@field source integer The buffer that it is about.
---@field version integer? That buffer's version when the report was asked for.
---@field markdown string
---@field links table<integer, prop.Link> By row of the Markdown, counted from 0.
---@field page prop.PageLine[] What the buffer holds.
---@field width integer? What the page was wrapped to.

local NAME = "prop://report"
local MIN_COLUMNS_SIDE_BY_SIDE = 100
local MAX_PROSE_WIDTH = 100
local SIGN_WIDTH = 2
local namespace = vim.api.nvim_create_namespace("prop.report")

---@type prop.Report?
local report

---A window of this tab page that shows the buffer, by preference the current one.
---@param buffer integer
---@return integer?
local function window_of(buffer)
  local window = buffer == vim.api.nvim_get_current_buf() and vim.api.nvim_get_current_win() or vim.fn.bufwinid(buffer)
  return window ~= -1 and window or nil
end

---Shows a buffer to the right of its source, or below it where that is too narrow.
---@param buffer integer
---@param source integer
---@return integer window
function M.split(buffer, source)
  local beside = window_of(source) or vim.fn.win_getid(1)
  local is_wide = vim.api.nvim_win_get_width(beside) >= MIN_COLUMNS_SIDE_BY_SIDE
  return vim.api.nvim_open_win(buffer, false, { win = beside, split = is_wide and "right" or "below" })
end

local function jump()
  local link = report and report.links[report.page[vim.fn.line(".")].row]
  if not (report and link) then
    vim.notify("prop: only the lines marked › lead to the source.")
    return
  end
  local buffer = vim.fn.bufadd(link.name)
  local line = link.mark and vim.api.nvim_buf_get_extmark_by_id(buffer, namespace, link.mark, {})[1] or link.line
  local window = window_of(buffer) or window_of(report.source) or vim.fn.win_getid(vim.fn.winnr("#"))
  if window == 0 or window == vim.api.nvim_get_current_win() then
    window = vim.api.nvim_open_win(buffer, false, { split = "left" })
  end
  vim.api.nvim_set_current_win(window)
  vim.cmd("normal! m'")
  vim.bo[buffer].buflisted = true
  vim.api.nvim_win_set_buf(window, buffer)
  vim.fn.cursor(line + 1, 1)
  vim.cmd("normal! ^zv")
end

---@return integer
local function report_buffer()
  local buffer = vim.fn.bufadd(NAME)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    -- A report quotes the user's text, which must not be taken for a modeline.
    for option, value in pairs({ buftype = "nofile", bufhidden = "hide", swapfile = false, modeline = false }) do
      vim.bo[buffer][option] = value
    end
    vim.fn.bufload(buffer)
    vim.bo[buffer].undolevels = -1
    vim.bo[buffer].filetype = "prop-report"
    vim.keymap.set("n", "<CR>", jump, { buffer = buffer, desc = "Go to this line's source" })
    vim.keymap.set("n", "q", "<Cmd>quit<CR>", { buffer = buffer, nowait = true, desc = "Close the report" })
  end
  return buffer
end

---The text of the window's bar, which also says when the report is about an older text.
---@return string
function M.winbar()
  if report and report.version ~= vim.lsp.util.buf_versions[report.source] then
    return "%#DiagnosticWarn#Out of date: the source has changed%*"
  end
  return report and next(report.links) and "Enter on › goes to the source, q closes" or "q closes"
end

---Fills the buffer with the report, unless it already fits this window.
---@param shown prop.Report
---@param window integer
local function draw(shown, window)
  local width = math.min(vim.api.nvim_win_get_width(window) - SIGN_WIDTH, MAX_PROSE_WIDTH)
  if width == shown.width then
    return
  end
  shown.width, shown.page = width, require("prop.page").layout(shown.markdown, width)

  local lines, marks = {}, {}
  for index, line in ipairs(shown.page) do
    local text = ""
    for _, chunk in ipairs(line.chunks) do
      marks[#marks + 1] = chunk[2] and { index - 1, #text, { end_col = #text + #chunk[1], hl_group = chunk[2] } }
      text = text .. chunk[1]
    end
    marks[#marks + 1] = shown.links[line.row] and { index - 1, 0, { sign_text = "›", sign_hl_group = "Special" } }
    lines[index] = text
  end

  local buffer = vim.api.nvim_win_get_buf(window)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  vim.bo[buffer].modifiable = false
  for _, mark in ipairs(marks) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, unpack(mark))
  end
end

---@param shown prop.Report
---@return integer window
local function open(shown)
  local buffer = report_buffer()
  local window = window_of(buffer) or M.split(buffer, shown.source)
  for option, value in pairs({
    winbar = "%{%v:lua.require'prop.report'.winbar()%}",
    number = false,
    relativenumber = false,
    signcolumn = "yes:1",
    foldenable = false,
    spell = false,
    wrap = false,
    list = true,
    listchars = "extends:…,precedes:…",
  }) do
    vim.wo[window][0][option] = value
  end
  draw(shown, window)
  return window
end

---@param source prop.Source
---@return prop.Link
local function link_to(source)
  local link = { name = vim.uri_to_fname(source.uri), line = source.line } ---@type prop.Link
  if vim.fn.bufloaded(link.name) == 1 then
    link.mark = vim.api.nvim_buf_set_extmark(vim.fn.bufadd(link.name), namespace, link.line, 0, { strict = false })
  end
  return link
end

---Replaces the report. The cursor stays where it is, since a slow report may arrive while the user types.
---@param result prop.Result
---@param source integer
---@param version integer?
function M.show(result, source, version)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  end
  report = { source = source, version = version, markdown = result.markdown, links = {}, page = {} }
  for _, link in ipairs(result.links or {}) do
    report.links[link.row] = link_to(link.source)
  end
  vim.api.nvim_win_set_cursor(open(report), { 1, 0 })

  local group = vim.api.nvim_create_augroup("prop.report", {})
  vim.api.nvim_create_autocmd({ "TextChanged", "TextChangedI" }, {
    group = group,
    buffer = source,
    desc = "Neovim does not redraw the bar of a window whose own buffer is unchanged",
    command = "redrawstatus!",
  })
  vim.api.nvim_create_autocmd("WinResized", {
    group = group,
    callback = function()
      local window = vim.fn.bufloaded(NAME) == 1 and window_of(report_buffer())
      if window then
        draw(report, window)
      end
    end,
  })
end

---Moves the cursor to the latest report, opening it again if it was closed.
---@return boolean exists
function M.focus()
  if not report or vim.fn.bufloaded(NAME) == 0 then
    return false
  end
  vim.api.nvim_set_current_win(open(report))
  return true
end

return M
