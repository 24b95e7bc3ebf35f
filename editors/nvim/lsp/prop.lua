-- How Neovim starts and talks to `prop lsp`. It sets no `on_attach`, which would replace the user's.

local server = require("prop.server")

---@type vim.lsp.Config
return {
  cmd = server.start,
  filetypes = { "prop", "prop-course" },
  root_dir = function(buffer, start_in)
    if server.program() then
      start_in(server.workspace(buffer))
    end
  end,
  -- One server for all buffers, so that an unsaved edit reaches a file that imports it from any folder.
  reuse_client = function(client, config)
    return client.name == config.name and not client:is_stopped()
  end,
  init_options = { showsReports = true, asksForChoices = true, verdictNotifications = true },
  -- The default, 150 ms, is longer than most verdicts take.
  flags = { debounce_text_changes = 15 },
  handlers = {
    ["textDocument/publishDiagnostics"] = function(_, params, context)
      require("prop.findings").receive(params, context)
    end,
    ["prop/verdicts"] = function(_, verdicts, context)
      require("prop.verdicts").receive(verdicts, context.client_id)
    end,
  },
}
