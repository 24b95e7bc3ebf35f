-- Sends the server the edits that Neovim does not.
--
-- Once a buffer is edited with no server attached, as after a crash, Neovim 0.11 stops following it until it exits. A
-- new server would go on giving verdicts for the text that it was first sent.

local M = {}

---The latest watcher of each buffer. An earlier one retires at the next edit.
---@type table<integer, table>
local watchers = {}

---@param client vim.lsp.Client
---@param buffer integer
---@param version integer
local function send_text(client, buffer, version)
  vim.lsp.util.buf_versions[buffer] = version
  client:notify("textDocument/didChange", {
    textDocument = { uri = vim.uri_from_bufnr(buffer), version = version },
    contentChanges = { { text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n") .. "\n" } },
  })
end

---Neovim's own callbacks, where they still exist, were added earlier and so run before these.
---@param client vim.lsp.Client
---@param buffer integer
function M.watch(client, buffer)
  local this = {}
  watchers[buffer] = this
  local function is_current()
    return watchers[buffer] == this and client.attached_buffers[buffer] ~= nil
  end
  vim.api.nvim_buf_attach(buffer, false, {
    on_lines = function(_, _, tick)
      if is_current() and vim.lsp.util.buf_versions[buffer] ~= tick then
        send_text(client, buffer, tick)
      end
      return not is_current()
    end,
    on_reload = function()
      if is_current() then
        send_text(client, buffer, vim.b[buffer].changedtick)
      end
    end,
    on_detach = function()
      if is_current() then
        vim.lsp.buf_detach_client(buffer, client.id)
      end
    end,
  })
end

return M
