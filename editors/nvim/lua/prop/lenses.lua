-- Keeps code lenses fresh, and stops them from repeating the verdict that the hint beside them shows.
--
-- They stand at the end of their line. Neovim 0.12 would give them lines of their own, and the text would jump as they
-- come and go.

local typing = require("prop.typing")

local M = {}

local METHOD = "textDocument/codeLens"
local draws_above = vim.lsp.codelens.enable ~= nil
local namespace = vim.api.nvim_create_namespace("prop.lenses")

---@type table<integer, "waiting"|"outdated">
local requests = {}

---The lines that have lenses, by buffer.
---@type table<integer, table<integer, string[]>>
local titles = {}

---@type table<vim.lsp.Client, true>
local wrapped = setmetatable({}, { __mode = "k" })

---Fits titles to the end of a line. Beside its hint, "✓ entailed: show why" becomes "show why". A scope's
---"consistent" would seem to judge the sentence before it, so it becomes "KB consistent", and goes during typing.
---@param lenses lsp.CodeLens[]
---@param has_hints boolean
local function reword(lenses, has_hints)
  for _, lens in ipairs(lenses) do
    local command = lens.command or {}
    if command.title and (command.command == "prop.prove" and has_hints or typing.is_under_way()) then
      command.title = command.title:match("^.*: (.+)$") or command.title
    elseif command.command == "prop.models" and command.title:match("^i?n?consisten") then
      command.title = "KB " .. command.title
    end
  end
end

---`vim.lsp.codelens.refresh()`, which many configurations call, skips a client's handlers, so the request is wrapped.
---@param client vim.lsp.Client
local function watch_replies(client)
  local request = client.request
  client.request = function(self, method, params, handler, ...)
    if method ~= METHOD or not handler then
      return request(self, method, params, handler, ...)
    end
    return request(self, method, params, function(err, lenses, context)
      if lenses and vim.api.nvim_buf_is_loaded(context.bufnr) then
        reword(lenses, vim.lsp.inlay_hint.is_enabled({ bufnr = context.bufnr }))
      end
      return handler(err, lenses, context)
    end, ...)
  end
end

---@param lenses lsp.CodeLens[]
---@param context lsp.HandlerContext
local function draw(lenses, context)
  local buffer = assert(context.bufnr)
  M.forget(buffer)
  local by_line = {}
  for _, lens in ipairs(lenses) do
    local line = lens.range.start.line
    by_line[line] = vim.list_extend(by_line[line] or {}, { lens.command.title })
  end
  titles[buffer] = by_line
  if not draws_above then
    -- In 0.11, `vim.lsp.codelens.run()` knows only the lenses that Neovim has drawn itself.
    vim.lsp.codelens.on_codelens(nil, lenses, context)
  elseif not vim.lsp.codelens.is_enabled({ bufnr = buffer }) then
    for line, texts in pairs(by_line) do
      local options = { virt_text = { { table.concat(texts, " | "), "LspCodeLens" } }, hl_mode = "combine" }
      vim.api.nvim_buf_set_extmark(buffer, namespace, line, 0, options)
    end
  end
end

---@param client vim.lsp.Client
---@param buffer integer
function M.enable(client, buffer)
  if not wrapped[client] then
    wrapped[client] = true
    watch_replies(client)
  end
  requests[buffer] = nil
  if draws_above then
    vim.lsp.codelens.enable(false, { bufnr = buffer })
  end
end

---@param buffer integer
function M.forget(buffer)
  titles[buffer] = nil
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
end

---Unlike `vim.lsp.codelens.refresh()`, this does not lose a call that is made while a request is under way.
---@param client vim.lsp.Client
---@param buffer integer
function M.refresh(client, buffer)
  if not client.attached_buffers[buffer] or not client:supports_method(METHOD) then
    return
  end
  if requests[buffer] then
    requests[buffer] = "outdated"
    return
  end
  requests[buffer] = "waiting"
  client:request(METHOD, { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, function(err, lenses, context)
    local outdated = requests[buffer] == "outdated"
    requests[buffer] = nil
    local is_current = client.attached_buffers[buffer] and context.version == vim.lsp.util.buf_versions[buffer]
    if is_current and not err then
      draw(lenses or {}, context)
    end
    if outdated or not is_current then
      M.refresh(client, buffer)
    end
  end, buffer)
end

---Whether this line, counted from 0, has a lens.
---@param buffer integer
---@param line integer
---@return boolean
function M.is_on_line(buffer, line)
  return titles[buffer] ~= nil and titles[buffer][line] ~= nil
end

return M
