-- `:checkhealth prop`

local server = require("prop.server")

local M = {}

local VERSION_TIMEOUT_MS = 10000

local function check_program()
  local program = server.program()
  if not program then
    vim.health.error(server.explain_missing())
    return
  end
  local path = table.concat(program, " ")
  local result = server.run({ "--version" }, VERSION_TIMEOUT_MS)
  local version = result and result.code == 0 and result.stdout:match("^prop %S+")
  if version then
    vim.health.ok(("%s at %s"):format(version, path))
  else
    vim.health.error(("`%s --version` did not answer as prop does."):format(path), {
      "It may be another program, or a build for another system. See :help prop-server",
    })
  end
end

local function check_client()
  local client = server.client()
  if client then
    vim.health.ok(("The server is running. Buffers attached: %d"):format(vim.tbl_count(client.attached_buffers)))
  else
    vim.health.info("The server is not running. It starts when a logic file is opened.")
  end
  vim.health.info("Log: " .. vim.lsp.log.get_filename())
end

function M.check()
  vim.health.start("prop")
  if vim.fn.has("nvim-0.11") == 0 then
    vim.health.error("This plugin needs Neovim 0.11 or later.")
    return
  end
  vim.health.ok("Neovim " .. tostring(vim.version()))
  check_program()
  check_client()
end

return M
