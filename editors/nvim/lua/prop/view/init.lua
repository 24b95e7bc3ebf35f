-- The live view: its keys, and the events that it follows.

local pane = require("prop.view.pane")
local server = require("prop.server")
local session = require("prop.view.session")
local typing = require("prop.typing")
local window = require("prop.window")

local M = {}

---@param or_nearby boolean
local function choose(or_nearby)
  local shown = session.shown
  local control = shown and pane.at_cursor(shown.view, vim.api.nvim_get_current_win(), or_nearby)
  if control and control.action then
    session.act(control.action)
  elseif control then
    window.jump(vim.fn.bufadd(vim.uri_to_fname(control.source.uri)), control.source.line, shown.place.buffer)
  end
end

---@param id string
local function press(id)
  local control = session.shown and pane.find(session.shown.view, id)
  if control then
    session.act(control.action)
  end
end

---@param forwards boolean
local function step(forwards)
  if session.shown then
    pane.step(session.shown.view, forwards)
  end
end

---@generic T
---@param run fun(argument: T)
---@param argument T
---@return fun()
local function with(run, argument)
  return function()
    run(argument)
  end
end

---@type prop.Pane
local PANE = {
  name = session.NAME,
  filetype = "prop-view",
  winbar = "%{%v:lua.require'prop.view'.winbar()%}",
  keys = {
    { "<CR>", with(choose, true), "Press this button, or go to this line's source" },
    { "<LeftRelease>", with(choose, false), "Press this button" },
    { "<Tab>", with(step, true), "Go to the next button" },
    { "<S-Tab>", with(step, false), "Go to the previous button" },
    { "p", with(press, "pin"), "Pin or unpin the view" },
    { "c", with(press, "clear"), "Clear the assumptions" },
    { "]", with(press, "next"), "Show the next model" },
    { "[", with(press, "previous"), "Show the previous model" },
    { ">", with(press, "later"), "Show the board one step later" },
    { "<", with(press, "earlier"), "Show the board one step earlier" },
    { "<BS>", with(press, "back"), "Go back" },
  },
}

---@return string
function M.winbar()
  if session.shown and session.shown.is_stale then
    return "%#DiagnosticWarn#Out of date: waiting for your edit%*"
  end
  return "Tab moves, Enter presses, p pins, q closes%<"
end

local function follow_events()
  local group = vim.api.nvim_create_augroup("prop.view", {})
  local function on(events, callback, pattern)
    vim.api.nvim_create_autocmd(events, {
      group = group,
      pattern = pattern,
      callback = function()
        if window.named(session.NAME) then
          callback()
        end
      end,
    })
  end
  on({ "CursorMoved", "CursorMovedI", "BufEnter" }, session.follow_cursor)
  on({ "TextChanged", "TextChangedI", "TextChangedP" }, function()
    if server.client(0) then
      session.follow_cursor()
      session.edited()
    end
  end)
  -- Answers also change with no edit: when an import does, when a slow query ends, and when the server restarts.
  on("User", session.edited, "PropVerdicts")
  on({ "LspDetach", "TabEnter" }, session.edited)
  on("WinResized", session.refresh)
end

typing.on_change(function()
  if session.is_pinned() then
    session.refresh()
  end
end)

---Opens the view beside the current buffer, unless it is open. The cursor stays where it is.
local function open()
  if not window.named(session.NAME) then
    session.reset()
    window.fill(window.open(PANE, vim.api.nvim_get_current_buf()), {})
    follow_events()
  end
  session.follow_cursor()
end

---Opens the view. If it is open already, the cursor moves into it, or back out.
function M.open_or_focus()
  local shown_in = window.named(session.NAME)
  if shown_in == vim.api.nvim_get_current_win() then
    vim.cmd.wincmd("p")
  elseif shown_in then
    vim.api.nvim_set_current_win(shown_in)
  else
    open()
  end
end

---Runs one of the view's actions from a logic buffer.
---@param id string
---@param if_missing string What to tell the user if the view has none at the cursor.
function M.run(id, if_missing)
  open()
  session.run(id, if_missing)
end

return M
