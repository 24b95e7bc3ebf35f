-- Plugin managers install whole repositories, so this loads the Neovim plugin from editors/nvim.

local repository = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
local plugin = repository .. "/editors/nvim"

if not vim.g.loaded_prop then
  -- Second place: behind the user's own folder, and before every `after` folder.
  local first, rest = vim.o.runtimepath:match("^(.-[^\\]),(.*)$")
  vim.o.runtimepath = table.concat({ first or vim.o.runtimepath, vim.fn.escape(plugin, ","), rest }, ",")
  vim.cmd.source(vim.fn.fnameescape(plugin .. "/plugin/prop.lua"))
end
