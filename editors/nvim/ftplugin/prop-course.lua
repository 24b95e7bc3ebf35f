if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = true

local is_dimacs = vim.fn.match(vim.fn.getline(1, 1000), [[^\s*p\s\+\(cnf\|edge\)\s]]) >= 0
vim.b.prop_dimacs = is_dimacs
vim.bo.commentstring = is_dimacs and "c %s" or "# %s"
vim.bo.comments = is_dimacs and "b:c" or ":#"

vim.b.undo_ftplugin = "setlocal commentstring< comments< | unlet! b:prop_dimacs"
