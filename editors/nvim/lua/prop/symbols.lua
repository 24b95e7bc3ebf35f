-- Turns `\to` and its like into symbols when a space follows. The names are those that the server's completion knows.

local M = {}

---@param buffer integer
---@param row integer Counted from 0.
---@param before string The line up to the end of the name, when it was typed.
---@param name string
---@param symbol string
local function replace(buffer, row, before, name, symbol)
  local line = vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1] or ""
  -- An earlier name on the line may have been replaced meanwhile.
  local start = line:sub(1, #before + 1):match("^.*()" .. name .. " ")
  if start then
    vim.api.nvim_buf_set_text(buffer, row, start - 1, row, start - 1 + #name, { symbol })
  end
end

---Call this just before a character is inserted.
---@param client vim.lsp.Client
---@param buffer integer
function M.before_character(client, buffer)
  if vim.v.char ~= " " or vim.bo[buffer].filetype ~= "prop" or vim.g.prop_replace_symbols == false then
    return
  end
  local before = vim.fn.getline("."):sub(1, vim.fn.col(".") - 1)
  local name = before:match("\\%a+$")
  if not name then
    return
  end
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  client:request("textDocument/completion", params, function(_, offers)
    local offer = vim.iter(offers and offers.items or {}):find(function(item)
      return item.label == name
    end)
    if offer and vim.api.nvim_buf_is_loaded(buffer) then
      replace(buffer, params.position.line, before, name, offer.textEdit.newText)
    end
  end, buffer)
end

return M
