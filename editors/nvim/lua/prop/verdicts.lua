-- Draws each verdict in its own colour, in place of the plain inlay hint.
--
-- Neovim has one colour for all hints, and 0.11 can leave an old hint on the screen when a new one arrives for the same
-- text, as it does when a slow query is answered. The hints are still fetched, so `vim.lsp.inlay_hint` works as usual.

local lenses = require("prop.lenses")

local M = {}

---@class prop.Answer
---@field range lsp.Range
---@field verdict string
---@field provisional boolean
---@field label string

---@class prop.Verdicts The `prop/verdicts` notification.
---@field uri string
---@field version integer
---@field answers prop.Answer[]

---@alias prop.Look "current"|"stale"|"hidden"

---@class prop.VerdictState
---@field verdicts prop.Verdicts
---@field client vim.lsp.Client
---@field look prop.Look? How they are drawn now.

---@type table<integer, prop.VerdictState>
local states = {}
local namespace = vim.api.nvim_create_namespace("prop.verdicts")

---Each verdict's highlight group is `Prop` and its name, linked to one of these.
local COLOURS = {
  Entailed = "DiagnosticOk",
  Contradicted = "DiagnosticError",
  Undetermined = "DiagnosticInfo",
  Inconsistent = "DiagnosticError",
  Unknown = "DiagnosticWarn",
  Contradiction = "DiagnosticWarn",
  Consistent = "DiagnosticOk",
  Pending = "LspInlayHint",
}
for name, link in pairs(COLOURS) do
  vim.api.nvim_set_hl(0, "Prop" .. name, { link = link, default = true })
end

---@param answer prop.Answer
---@return string
local function highlight(answer)
  local name = answer.verdict:gsub("^%l", string.upper)
  return "Prop" .. (COLOURS[name] and not answer.provisional and name or "Pending")
end

---@param buffer integer
---@param state prop.VerdictState
local function draw_current(buffer, state)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for _, answer in ipairs(state.verdicts.answers) do
    local place = answer.range["end"]
    local line = vim.api.nvim_buf_get_lines(buffer, place.line, place.line + 1, false)[1]
    if line then
      local column = vim.str_byteindex(line, state.client.offset_encoding, place.character, false)
      vim.api.nvim_buf_set_extmark(buffer, namespace, place.line, column, {
        virt_text = { { " " }, { answer.label, highlight(answer) } },
        virt_text_pos = "inline",
      })
    end
  end
end

---After an edit the answers' ranges are out of date, but the marks have moved with the text.
---@param buffer integer
local function draw_stale(buffer)
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, namespace, 0, -1, { details = true })) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, mark[2], mark[3], {
      id = mark[1],
      virt_text = { { " " }, { mark[4].virt_text[2][1], "PropPending" } },
      virt_text_pos = "inline",
      strict = false,
    })
  end
end

---@param buffer integer
---@param state prop.VerdictState
local function update(buffer, state)
  local look = not vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) and "hidden"
    or state.verdicts.version == vim.lsp.util.buf_versions[buffer] and "current"
    or "stale"
  if look == state.look then
    return
  end
  state.look = look
  if look == "stale" then
    draw_stale(buffer)
    return
  elseif look == "current" then
    draw_current(buffer, state)
  else
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  end
  vim.schedule(function()
    lenses.refresh(state.client, buffer)
  end)
end

---@param buffer integer
---@param top integer
---@param bottom integer
local function remove_plain_hints(buffer, top, bottom)
  local hints = vim.api.nvim_create_namespace("nvim.lsp.inlayhint")
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, namespace, { top, 0 }, { bottom, -1 }, {})) do
    vim.api.nvim_buf_clear_namespace(buffer, hints, mark[2], mark[2] + 1)
  end
end

-- Providers run in the order of their registration, and this one must follow the one that draws the hints.
require("vim.lsp.inlay_hint")
vim.api.nvim_set_decoration_provider(namespace, {
  on_win = function(_, _, buffer, top, bottom)
    if states[buffer] then
      update(buffer, states[buffer])
      remove_plain_hints(buffer, top, bottom)
    end
    return false
  end,
})

---@param verdicts prop.Verdicts
---@param client_id integer
function M.receive(verdicts, client_id)
  local client = vim.lsp.get_client_by_id(client_id)
  -- Names are compared, since one name has several spellings as a URI.
  local name = vim.uri_to_fname(verdicts.uri)
  for buffer in pairs(client and client.attached_buffers or {}) do
    if
      vim.uri_to_fname(vim.uri_from_bufnr(buffer)) == name and vim.lsp.util.buf_versions[buffer] == verdicts.version
    then
      states[buffer] = { verdicts = verdicts, client = client }
      update(buffer, states[buffer])
    end
  end
end

---@param buffer integer
function M.forget(buffer)
  states[buffer] = nil
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
end

---Whether a query or `suppose` covers this line, counted from 0.
---@param buffer integer
---@param line integer
---@return boolean
function M.is_answer_line(buffer, line)
  return vim.iter(states[buffer] and states[buffer].verdicts.answers or {}):any(function(answer)
    return answer.range.start.line <= line and line <= answer.range["end"].line
  end)
end

return M
