-- What holds still while a line is typed.

local same = require("editor").same

local WEATHER = { "Rain -> Wet", "", "Cold", "? Wet" }

-- From now on, notes each new look of the verdicts, each new number of findings, and each row that `? Wet` is drawn on.
local function watch(editor)
  editor:lua([[
    seen = { looks = {}, findings = {}, rows = {} }
    local function note(list, value)
      list[#list + 1] = list[#list] ~= value and value or nil
    end
    function look()
      vim.cmd.redraw()
      local namespace = vim.api.nvim_get_namespaces()["prop.verdicts"]
      local marks = vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })
      local hints = vim.tbl_map(function(mark) return table.concat(mark[4].virt_text[2], " ") end, marks)
      note(seen.looks, table.concat(hints, "; "))
      note(seen.findings, #vim.diagnostic.get(0, { severity = "ERROR" }))
      note(seen.rows, vim.fn.screenpos(0, vim.fn.line("$"), 1).row)
    end
    look()
    vim.api.nvim_create_autocmd("User", { pattern = "PropVerdicts", callback = look })
  ]])
end

local function seen(editor)
  return editor:lua("look(); return seen")
end

local function open(editor, pause)
  editor:open(WEATHER)
  editor:lua("vim.g.prop_typing_pause = ...", pause)
  editor:see_lens("? Wet ? undetermined", "show both models")
  editor:keys("2Gi")
  watch(editor)
end

return function(test)
  test("while a sentence is typed, a verdict changes its look twice, and nothing else moves", function(editor)
    open(editor, 3600)
    editor:type("Cold -> (Rain and Wind) or Wet")
    same(seen(editor).looks, { "? undetermined PropUndetermined", "? undetermined PropPending" })
    assert(not editor:see("show models"):find("consistent"))
    editor:keys("<Down>")
    editor:see("? Wet ✓ entailed")
    same(seen(editor), {
      looks = { "? undetermined PropUndetermined", "? undetermined PropPending", "✓ entailed PropEntailed" },
      findings = { 0 },
      rows = { 4 },
    })
    editor:see("KB consistent")
  end)

  test("with no pause set, the same sentence makes verdicts and findings flicker", function(editor)
    open(editor, 0)
    editor:type("Cold -> (Rain and Wind) or Wet")
    assert(#seen(editor).looks > 6 and #seen(editor).findings > 2, vim.inspect(seen(editor)))
  end)

  test("a pause shows the findings, and the verdict once the sentence is whole", function(editor)
    open(editor, 0.2)
    editor:keys("(Rain")
    editor:see("E (Rain")
    editor:keys(")")
    editor:see("? Wet ✓ entailed")
    same(#seen(editor).looks, 3)
    same(editor:lua("return vim.fn.mode()"), "i")
  end)
end
