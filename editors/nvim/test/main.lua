-- Runs every test in the *_test.lua files beside this one. A test gets a fresh editor, not yet started.

local here = vim.fn.fnamemodify(arg[0], ":p:h")
package.path = here .. "/?.lua;" .. package.path
local Editor = require("editor")

local passed, failed = 0, 0

local function test(name, body)
  if not name:find(arg[1] or "", 1, true) then
    return
  end
  local editor = Editor.new(vim.fs.joinpath(vim.env.PROP_SCRATCH, tostring(passed + failed)))
  local ok, reason = xpcall(function()
    body(editor)
    editor:assert_no_lua_error()
  end, debug.traceback)
  if ok then
    passed = passed + 1
    io.write("ok    ", name, "\n")
  else
    failed = failed + 1
    io.write("FAIL  ", name, "\n", reason, "\n", select(2, pcall(editor.describe, editor)), "\n")
  end
  io.flush()
  editor:stop()
end

for _, file in ipairs(vim.fn.glob(here .. "/*_test.lua", true, true)) do
  dofile(file)(test)
end

io.write(("%d passed, %d failed\n"):format(passed, failed))
os.exit((failed > 0 or passed == 0) and 1 or 0)
