-- Neovim's LSP client finds buffers by name, so an unnamed one gets a stand-in until it is first written.

local M = {}

---@param buffer integer
---@param name string
local function rename(buffer, name)
  local old_name = vim.api.nvim_buf_get_name(buffer)
  -- Another Neovim may have a swap file for the same stand-in, which is no cause for a prompt.
  local shortmess = vim.o.shortmess
  vim.opt.shortmess:append("A")
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd(name == "" and "silent keepalt 0file" or "silent keepalt file " .. vim.fn.fnameescape(name))
  end)
  vim.o.shortmess = shortmess
  -- Renaming leaves an empty buffer with the old name behind.
  if old_name ~= "" and vim.fn.bufexists(old_name) == 1 then
    vim.api.nvim_buf_delete(vim.fn.bufadd(old_name), {})
  end
end

---Names the buffer `untitled://N`. As with any unnamed buffer, `:write FILE` makes FILE its name.
---@param buffer integer
function M.name(buffer)
  local stand_in = "untitled://" .. buffer
  rename(buffer, stand_in)

  local group = vim.api.nvim_create_augroup("prop.untitled." .. buffer, {})
  vim.api.nvim_create_autocmd("BufFilePre", {
    group = group,
    buffer = buffer,
    callback = function()
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
  vim.api.nvim_create_autocmd("BufWriteCmd", {
    group = group,
    buffer = buffer,
    nested = true,
    callback = function(event)
      if event.match == stand_in then
        vim.notify("prop: this buffer has no file yet. Use :write NAME.prop", vim.log.levels.ERROR)
        return
      end
      local write = ("write%s %s %s"):format(
        vim.v.cmdbang == 1 and "!" or "",
        vim.v.cmdarg,
        vim.fn.fnameescape(event.file)
      )
      rename(buffer, "")
      local written, reason = pcall(vim.api.nvim_command, write)
      if not written then
        vim.notify(reason, vim.log.levels.ERROR)
      end
    end,
  })
end

return M
