-- Errors and warnings wait until the cursor leaves the line that is being typed, or typing pauses.

local typing = require("prop.typing")

local M = {}

---The latest findings that are not yet shown, by URI.
---@type table<string, { params: lsp.PublishDiagnosticsParams, context: lsp.HandlerContext }>
local waiting = {}

local function flush()
  if typing.is_under_way() then
    return
  end
  for uri, findings in pairs(waiting) do
    waiting[uri] = nil
    if vim.lsp.get_client_by_id(findings.context.client_id) then
      vim.lsp.handlers[findings.context.method](nil, findings.params, findings.context)
    end
  end
end
typing.on_change(flush)

---@param params lsp.PublishDiagnosticsParams
---@param context lsp.HandlerContext
function M.receive(params, context)
  waiting[params.uri] = { params = params, context = context }
  flush()
end

---Neovim would wait for the end of Insert mode, so a wrong line would go unmarked while the rest of a proof is typed.
---@param client vim.lsp.Client
function M.enable(client)
  vim.diagnostic.config({ update_in_insert = true }, vim.lsp.diagnostic.get_namespace(client.id))
end

return M
