-- Keeps code lenses fresh, and stops them from repeating the verdict that the hint beside them shows.

local M = {}

local METHOD = "textDocument/codeLens"

---From 0.12 on, Neovim refreshes lenses by itself.
local refreshes_itself = vim.lsp.codelens.enable ~= nil

---@type table<integer, "waiting"|"outdated">
local requests = {}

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

---`vim.lsp.codelens.refresh()`, which many configurations call, skips a client's handlers, so the request is wrapped.
---@param client vim.lsp.Client
local function reword_titles(client)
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

---@param client vim.lsp.Client
---@param buffer integer
function M.enable(client, buffer)
  if not wrapped[client] then
    wrapped[client] = true
    reword_titles(client)
  end
  requests[buffer] = nil
  if refreshes_itself then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
end

---Unlike `vim.lsp.codelens.refresh()`, this does not lose a call that is made while a request is under way.
---@param client vim.lsp.Client
---@param buffer integer
function M.refresh(client, buffer)
  if refreshes_itself or not client.attached_buffers[buffer] or not client:supports_method(METHOD) then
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
    if client.attached_buffers[buffer] and context.version == vim.lsp.util.buf_versions[buffer] then
      vim.lsp.codelens.on_codelens(err, lenses or {}, context)
    end
    if outdated then
      M.refresh(client, buffer)
    end
  end, buffer)
end

return M
