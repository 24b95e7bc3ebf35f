if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = true

vim.bo.commentstring = "# %s"
vim.bo.comments = ":##,:#,://"
vim.opt_local.formatoptions:remove("t")
vim.opt_local.formatoptions:append("cqj")
vim.opt_local.iskeyword:append("'")
vim.bo.suffixesadd = ".prop"

-- As `prop fmt` writes it.
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = -1

vim.b.undo_ftplugin =
  "setlocal commentstring< comments< formatoptions< iskeyword< suffixesadd< expandtab< shiftwidth< softtabstop<"
