-- Decides which files are logic: other programs use `.prop`, `.kb` and `.cnf` too.

local M = {}

local ANDROID_NAMES =
  { "build", "default", "local", "module", "odm", "product", "system", "system_ext", "vendor", "vendor_dlkm" }
---Not `.in` or `.p`: a list of packages or a short Pascal program can be read as logic too.
local COURSE_ENDINGS = { "kb", "cnf", "dimacs", "boole", "tptp" }
local DETECT_TIMEOUT_MS = 5000

---The first line that is not blank, a comment, or one of Android's unquoted imports.
---@param buffer integer?
---@return string?
local function first_statement(buffer)
  for _, line in ipairs(buffer and vim.api.nvim_buf_get_lines(buffer, 0, 200, false) or {}) do
    if line:match("^%s*[^%s#]") and not line:match("^import%s+/") then
      return line
    end
  end
end

---A `.prop` file is logic unless it holds `key=value` properties.
---@param path string
---@param buffer integer?
---@return string? filetype
function M.prop(path, buffer)
  local line = first_statement(buffer)
  local key = line and (line .. " "):match("^%s*([%w_.-]+)%s*%??=[^=>]")
  local has_android_name = vim.list_contains(ANDROID_NAMES, vim.fn.fnamemodify(path, ":t:r"))
  if has_android_name and (key or not line) then
    return nil
  end
  -- Under another name only a dotted key counts, since `A = B` is a slip that the server explains.
  if key and key:match("%w%.%a") then
    return nil
  end
  return "prop"
end

---A file such as `.kb` or `.cnf` is logic if the server says so.
---@param path string
---@return string? filetype
function M.course(path)
  local server = require("prop.server")
  local result = vim.fn.filereadable(path) == 1 and server.run({ "detect", path }, DETECT_TIMEOUT_MS)
  return result and result.code == 0 and "prop-course" or nil
end

function M.register()
  local extensions = { prop = M.prop }
  for _, ending in ipairs(COURSE_ENDINGS) do
    extensions[ending] = M.course
  end
  vim.filetype.add({ extension = extensions })
end

---Catches up with files that were opened before a plugin manager loaded the plugin.
function M.claim_open_buffers()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    local filetype = vim.bo[buffer].filetype
    local extension = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":e")
    if
      (filetype == "" or filetype == "conf") and (extension == "prop" or vim.list_contains(COURSE_ENDINGS, extension))
    then
      filetype = vim.api.nvim_buf_is_loaded(buffer) and vim.filetype.match({ buf = buffer }) or ""
    end
    if filetype == "prop" or filetype == "prop-course" then
      vim.bo[buffer].filetype = filetype
    end
  end
end

return M
