-- Finds, starts and restarts the `prop` program.

local M = {}

local repository = vim.fs.normalize(vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h:h:h"))
local STOP_TIMEOUT_MS = 2000

---Looks in the PATH's absolute folders only. `exepath()` also tries the current folder, first of all on Windows, and
---that may be a student's submission.
---@param name string A program's name, or a path.
---@return string?
local function find(name)
  local is_windows = vim.fn.has("win32") == 1
  local candidates = { name }
  if not name:find(is_windows and "[/\\]" or "/") then
    candidates = {}
    for folder in vim.gsplit((vim.env.PATH or ""):gsub('"', ""), is_windows and ";" or ":") do
      local is_absolute = is_windows and (folder:match("^%a:[/\\]") or folder:match("^[/\\][/\\]"))
        or not is_windows and folder:match("^/")
      candidates[#candidates + 1] = is_absolute and vim.fs.joinpath(folder, name) or nil
    end
  end
  return vim.iter(candidates):map(vim.fn.exepath):find(function(path)
    return path ~= ""
  end)
end

---The words that run `prop`: from the user's `cmd`, else from the PATH, else from a build in this clone.
---@return string[]?
function M.program()
  local configured = vim.lsp.config.prop.cmd
  if type(configured) == "table" then
    local path = find(configured[1])
    return path and vim.list_extend({ path }, configured, 2, vim.fn.index(configured, "lsp"))
  end
  local path = find("prop") or find(repository .. "/target/release/prop")
  return path and { path }
end

---Why the server cannot be found, and what to do about it.
---@return string problem
---@return string[] steps
function M.explain_missing()
  local configured = vim.lsp.config.prop.cmd
  if type(configured) == "table" then
    return ("the language server `%s` was not found."):format(configured[1]),
      { "Correct `cmd` in your vim.lsp.config('prop', …), or remove it.", "Then restart Neovim." }
  end
  return "the language server `prop` was not found.",
    {
      ("Build it: run `cargo build --release` in %s"):format(vim.fn.fnamemodify(repository, ":~")),
      "Or put `prop` on your PATH, or name it in your configuration (:help prop-server).",
      "Then run :Prop restart",
    }
end

---@return string
function M.missing_message()
  local problem, steps = M.explain_missing()
  return ("prop: %s\n%s"):format(problem, table.concat(steps, "\n"))
end

---Runs the command line and waits for it. Nil if it cannot be started.
---@param arguments string[]
---@param timeout_ms integer
---@return vim.SystemCompleted?
function M.run(arguments, timeout_ms)
  local program = M.program()
  if not program then
    return nil
  end
  local started, process = pcall(vim.system, vim.list_extend(program, arguments), { text = true })
  return started and process:wait(timeout_ms) or nil
end

---@param dispatchers vim.lsp.rpc.Dispatchers
---@param config vim.lsp.ClientConfig? Early 0.11 releases do not pass it.
---@return vim.lsp.rpc.PublicClient
function M.start(dispatchers, config)
  local command = vim.list_extend(assert(M.program(), M.missing_message()), { "lsp" })
  return vim.lsp.rpc.start(command, dispatchers, config and { cwd = config.cmd_cwd, env = config.cmd_env })
end

---The buffer's repository, else its folder. A buffer with no file has neither.
---@param buffer integer
---@return string?
function M.workspace(buffer)
  local path = vim.api.nvim_buf_get_name(buffer)
  if vim.startswith(vim.uri_from_bufnr(buffer), "file:") and path ~= "" then
    return vim.fs.root(buffer, ".git") or vim.fs.dirname(path)
  end
end

---One server serves every project, and must know each one's folder to find the files that a rename reaches.
---@param client vim.lsp.Client
---@param buffer integer
function M.add_workspace(client, buffer)
  local root = M.workspace(buffer)
  local folder = root and { uri = vim.uri_from_fname(root), name = root }
  local known = client.workspace_folders or {}
  local is_known = vim.iter(known):any(function(other)
    return folder and other.uri == folder.uri
  end)
  if folder and not is_known then
    client.workspace_folders = vim.list_extend(known, { folder })
    client:notify("workspace/didChangeWorkspaceFolders", { event = { added = { folder }, removed = {} } })
  end
end

---@param buffer integer?
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ name = "prop", bufnr = buffer })[1]
end

---Connects a buffer to the server, as opening its file does.
---@param buffer integer
function M.attach(buffer)
  vim.api.nvim_buf_call(buffer, function()
    vim.api.nvim_exec_autocmds("FileType", { pattern = vim.bo.filetype, modeline = false })
  end)
end

function M.restart()
  local client = M.client()
  if client then
    local function has_exited()
      return vim.lsp.get_client_by_id(client.id) == nil
    end
    client:stop()
    if not vim.wait(STOP_TIMEOUT_MS, has_exited) then
      client:stop(true)
      vim.wait(STOP_TIMEOUT_MS, has_exited)
    end
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if
      vim.api.nvim_buf_is_loaded(buffer) and vim.list_contains(vim.lsp.config.prop.filetypes, vim.bo[buffer].filetype)
    then
      M.attach(buffer)
    end
  end
end

return M
