-- Loading the plugin, finding the server, help and health.

local Editor = require("editor")
local same = Editor.same

local RAIN = { "Rain -> Wet", "Rain", "? Wet" }

-- A copy of the plugin with no build in it, and no server on the PATH.
local function bare_clone(editor)
  local clone = editor:path("my plugins/prop")
  vim.fn.mkdir(clone .. "/editors", "p")
  vim.fn.system({ "cp", "-r", Editor.repository .. "/plugin", clone })
  vim.fn.system({ "cp", "-r", Editor.repository .. "/editors/nvim", clone .. "/editors" })
  os.remove(editor:path("bin/prop"))
  editor:write("a.prop", RAIN)
  return clone
end

local function health(editor)
  editor:command("checkhealth prop")
  return table.concat(editor:lines(), "\n")
end

return function(test)
  test("a clone of the git URL works as a package, with no configuration", function(editor)
    local clone = editor:path("data/nvim/site/pack/plugins/start/prop")
    local output = vim.fn.system({ "git", "clone", "--quiet", "--depth=1", "file://" .. Editor.repository, clone })
    assert(vim.v.shell_error == 0, output)
    editor:write("a.prop", RAIN)
    editor:start({ file = "a.prop", plugin = false })
    editor:see_lens("? Wet ✓ entailed", "show why")
    editor:keys("G:Prop<CR>")
    editor:see_report("empty clause")
    editor:command("help :Prop-prove")
    assert(vim.startswith(editor:lua("return vim.fn.expand('%:p')"), clone))
  end)

  test("a missing server is explained, and a build in the clone is found on restart", function(editor)
    editor:start({ file = "a.prop", plugin = bare_clone(editor) })
    editor:see_message("the language server `prop` was not found")
    editor:see_message("cargo build --release")
    assert(health(editor):find("ERROR the language server `prop` was not found", 1, true))
    editor:command("tabclose")

    editor:link_server("my plugins/prop/target/release/prop")
    editor:command("Prop restart")
    editor:see("? Wet", "entailed")
  end)

  test("a program called prop in the current folder is not run", function(editor)
    editor:link_server("prop")
    editor:start({ file = "a.prop", plugin = bare_clone(editor), config = "vim.env.PATH = '.::' .. vim.env.PATH" })
    assert(editor:lua("return vim.fn.exepath('prop')") ~= "")
    editor:see_message("the language server `prop` was not found")
  end)

  test("the user's cmd names the server, for detection too", function(editor)
    editor:link_server("elsewhere/logic")
    editor:write("b.cnf", { "p cnf 1 1", "1 0" })
    editor:start({
      file = "a.prop",
      plugin = bare_clone(editor),
      config = ("vim.lsp.config('prop', { cmd = { %q, 'lsp' } })"):format(editor:path("elsewhere/logic")),
    })
    editor:see("? Wet", "entailed")
    editor:command("edit b.cnf")
    same(editor:lua("return vim.bo.filetype"), "prop-course")
  end)

  test("a wrong cmd is named, though a server is on the PATH", function(editor)
    editor:write("a.prop", RAIN)
    editor:start({ file = "a.prop", config = "vim.lsp.config('prop', { cmd = { 'porp', 'lsp' } })" })
    editor:see_message("`porp` was not found")
  end)

  test("loading the plugin late reaches files that are already open", function(editor)
    editor:write("a.prop", { "# Weather", unpack(RAIN) })
    editor:start({ file = "a.prop", plugin = false })
    editor:lua("vim.opt.runtimepath:append(...)", Editor.repository)
    editor:command("runtime plugin/prop.lua")
    editor:see("? Wet", "entailed")
  end)

  test("the user's on_attach for all servers still runs", function(editor)
    editor:write("a.prop", RAIN)
    editor:start({ file = "a.prop", config = "vim.lsp.config('*', { on_attach = function() vim.g.ran = true end })" })
    editor:wait("on_attach", "return vim.g.ran")
  end)

  test("checkhealth names the server", function(editor)
    editor:open(RAIN)
    local text = health(editor)
    assert(text:find("OK prop %d+%.%d+") and text:find("The server is running"), text)
    assert(not text:find("ERROR") and not text:find("WARNING"), text)
  end)

  test("help covers every subcommand and mapping, and its tags are current", function(editor)
    editor:start({})
    editor:command("help prop")
    same(editor:lua("return vim.fn.expand('%:t')"), "prop.txt")

    local doc = Editor.repository .. "/editors/nvim/doc"
    editor:write("doc/prop.txt", vim.fn.readfile(doc .. "/prop.txt"))
    editor:command("helptags doc")
    local tags = vim.fn.readfile(editor:path("doc/tags"))
    same(vim.fn.readfile(doc .. "/tags"), tags)

    local names = editor:lua([[
      local names = vim.tbl_map(function(name) return ":Prop-" .. name end, vim.fn.getcompletion("Prop ", "cmdline"))
      for _, map in ipairs(vim.api.nvim_get_keymap("n")) do
        names[#names + 1] = map.lhs:match("^<Plug>%(prop.*")
      end
      return names
    ]])
    assert(vim.list_contains(names, ":Prop-prove") and vim.list_contains(names, "<Plug>(prop-prove)"))
    for _, name in ipairs(names) do
      assert(table.concat(tags, "\n"):find(name .. "\t", 1, true), name .. " has no help")
    end
  end)
end
