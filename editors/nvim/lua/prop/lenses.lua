-- Keeps code lenses fresh, and stops them from repeating the verdict that the hint beside them shows.

local M = {}

local METHOD = "textDocument/codeLens"

---From 0.12 on, Neovim fetches and draws lenses by itself after each edit.
local follows_edits = vim.lsp.codelens.enable ~= nil

---@type table<integer, "waiting"|"outdated">
local requests = {}

---The server's last reply for each buffer, whoever asked.
---@type table<integer, { version: integer?, lenses: lsp.CodeLens[] }>
local replies = {}

---@type table<vim.lsp.Client, true>
local wrapped = setmetatable({}, { __mode = "k" })

---Fits titles to the end of a line. Beside its hint, "✓ entailed: show why" becomes "show why". A scope's
---"consistent" would seem to judge the sentence before it, so it becomes "KB consistent".
---@param lenses lsp.CodeLens[]
---@param has_hints boolean
local function reword(lenses, has_hints)
  for _, lens in ipairs(lenses) do
    local command = lens.command or {}
    if command.command == "prop.prove" and has_hints then
      command.title = command.title:match("^.*: (.+)$") or command.title
    elseif command.command == "prop.models" and command.title:match("^i?n?consisten") then
      command.title = "KB " .. command.title
    end
  end
end

---Lenses also change with no edit: when an import does, or a slow query is answered. Neovim 0.12 ignores the server's
---word of that in a buffer that was ever edited, and only turning lenses off and on makes it draw them again.
---@param buffer integer
---@param version integer?
---@param lenses lsp.CodeLens[]
local function redraw_if_changed(buffer, version, lenses)
  local last = replies[buffer]
  replies[buffer] = { version = version, lenses = lenses }
  if not last or last.version ~= version or vim.deep_equal(last.lenses, lenses) then
    return
  end
  vim.schedule(function()
    if vim.api.nvim_buf_is_loaded(buffer) and vim.lsp.codelens.is_enabled({ bufnr = buffer }) then
      vim.lsp.codelens.enable(false, { bufnr = buffer })
      vim.lsp.codelens.enable(true, { bufnr = buffer })
    end
  end)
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
        if follows_edits then
          redraw_if_changed(context.bufnr, context.version, lenses)
        end
      end
      return handler(err, lenses, context)
    end, ...)
  end
end

---@param client vim.lsp.Client
---@param buffer integer
function M.enable(client, buffer)
  if not wrapped[client] then
    wrapped[client] = true
    watch_replies(client)
  end
  requests[buffer], replies[buffer] = nil, nil
  if follows_edits then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
end

---Unlike `vim.lsp.codelens.refresh()`, this does not lose a call that is made while a request is under way.
---From 0.12 on, the reply serves only `redraw_if_changed`.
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
    if is_current and not follows_edits then
      vim.lsp.codelens.on_codelens(err, lenses or {}, context)
    end
    if outdated then
      M.refresh(client, buffer)
    end
  end, buffer)
end

---Whether this line, counted from 0, has a lens.
---@param buffer integer
---@param line integer
---@return boolean
function M.is_on_line(buffer, line)
  return vim.iter(vim.lsp.codelens.get(follows_edits and { bufnr = buffer } or buffer)):any(function(found)
    return (found.lens or found).range.start.line == line
  end)
end

return M
