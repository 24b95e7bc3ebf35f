-- Errors, hints, lenses and hover.

local same = require("editor").same

local RAIN = { "Rain -> Wet", "Rain", "? Wet" }

local function see_colours(editor, groups)
  editor:wait("the colours " .. table.concat(groups, ", "), function()
    return vim.deep_equal(
      groups,
      editor:lua([[
        local namespace = vim.api.nvim_create_namespace("prop.verdicts")
        local marks = vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })
        return vim.tbl_map(function(mark) return mark[4].virt_text[2][2] end, marks)
      ]])
    )
  end)
end

return function(test)
  test("an error is shown on its line, and goes when it is mended", function(editor)
    editor:open({ "Rain", "(Rain -> Wet", "? Rain" })
    local errors = "vim.diagnostic.get(0, { severity = 'ERROR' })"
    local found = editor:wait("an error", "return " .. errors .. "[1]")
    same({ found.lnum, found.col }, { 1, 0 })
    editor:see("E (Rain -> Wet")
    editor:keys("2GA)<Esc>")
    editor:wait("no error", "return #" .. errors .. " == 0")
  end)

  test("the verdict shows once, beside its lens, and is an inlay hint", function(editor)
    editor:open(RAIN)
    same(editor:see("? Wet", "entailed", "show why"), "? Wet ✓ entailed show why")
    editor:wait("the hint", "return vim.inspect(vim.lsp.inlay_hint.get({ bufnr = 0 })):find('✓ entailed')")

    editor:lua("vim.lsp.codelens.clear(); vim.lsp.codelens.refresh()")
    same(editor:see("? Wet", "show why"), "? Wet ✓ entailed show why")
  end)

  test("with hints off, the lens carries the verdict", function(editor)
    editor:open(RAIN)
    editor:see("? Wet ✓ entailed show why")
    editor:lua("vim.lsp.inlay_hint.enable(false)")
    editor:see("? Wet ✓ entailed: show why")
    editor:lua("vim.lsp.inlay_hint.enable(true)")
    editor:see("? Wet ✓ entailed show why")
  end)

  test("each verdict has its colour, after text that is not ASCII too", function(editor)
    editor:open({ "Árvore ∧ ¬B", "? Árvore # why", "? B", "? B ∨ C", "suppose B" })
    see_colours(editor, { "PropEntailed", "PropContradicted", "PropUndetermined", "PropContradiction" })
    editor:see("? Árvore ✓ entailed # why")
  end)

  test("a verdict changes after an edit, and goes with its query", function(editor)
    editor:open(RAIN)
    editor:see("? Wet", "entailed")
    editor:keys("2Gdd")
    assert(not editor:see("? Wet", "undetermined"):find("entailed"))
    editor:keys("onot Wet<Esc>")
    editor:see("? Wet", "contradicted")
    editor:keys("kdd")
    see_colours(editor, {})
  end)

  test("a verdict for an older text loses its colour at once", function(editor)
    editor:open(RAIN)
    see_colours(editor, { "PropEntailed" })
    local group = editor:lua([[
      vim.api.nvim_buf_set_lines(0, 1, 2, true, { "Cold" })
      vim.cmd.redraw()
      local namespace = vim.api.nvim_get_namespaces()["prop.verdicts"]
      return vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })[1][4].virt_text[2][2]
    ]])
    same(group, "PropPending")
  end)

  test("an unsaved edit reaches a hidden file that imports it from another folder", function(editor)
    editor:write("rules/rain.prop", { "Rain -> Wet" })
    editor:open({ 'import "../rules/rain.prop"', "Rain", "? Wet" }, "week [1] é/a.prop")
    editor:see("? Wet", "entailed")
    editor:command("edit rules/rain.prop")
    editor:wait_for_server()
    editor:keys("$bcwnot Wet<Esc><C-^>")
    editor:see("? Wet", "contradicted")
  end)

  test("hover shows the CNF", function(editor)
    editor:open({ "Rain -> Wet and Cold" })
    editor:keys("f-K")
    editor:see("not Rain or Cold")
  end)

  test("a setting applies without a restart", function(editor)
    editor:open(RAIN)
    editor:see("? Wet", "entailed")
    editor:command("Prop set check manual")
    editor:wait("the setting to take hold", function()
      editor:keys("ggyyp")
      return not editor:see("? Wet"):find("entailed")
        and editor:lua([[return vim.inspect(vim.lsp.inlay_hint.get()):find("not checked")]])
    end)
    editor:command("Prop check")
    editor:see("? Wet ✓ entailed")
  end)

  test("verdicts come back after :Prop restart, :edit! and :saveas", function(editor)
    editor:open(RAIN)
    editor:see("? Wet", "entailed")
    local first = editor:lua("return vim.lsp.get_clients()[1].id")
    editor:command("Prop restart")
    editor:keys("2Gdd")
    editor:see("? Wet", "undetermined")
    assert(editor:lua("return vim.lsp.get_clients()[1].id") ~= first)
    editor:command("edit!")
    editor:see("? Wet ✓ entailed show why")
    editor:command("saveas b.prop")
    editor:keys("2Gdd")
    editor:see("? Wet", "undetermined")
  end)

  test("unnamed buffers work, each by itself, and :write names them", function(editor)
    editor:start({})
    editor:keys(":set filetype=prop<CR>iA<CR>? A<Esc>:new<CR>:set filetype=prop<CR>inot B<CR>? B<Esc>")
    editor:see("? A", "entailed")
    editor:see("? B", "contradicted")
    editor:keys("o(<Esc>")
    editor:wait("an error", "return vim.diagnostic.get(0)[1]")
    editor:keys("dd:write<CR>")
    editor:see_message("no file yet")

    editor:keys(":write b.prop<CR>")
    editor:wait("the name", "return vim.fn.expand('%') == 'b.prop' and not vim.bo.modified")
    same(vim.fn.readfile(editor:path("b.prop")), { "not B", "? B" })
    editor:keys("ggdw")
    editor:see("? B", "entailed")
    editor:keys(":write<CR>")
    editor:wait("the second write", "return vim.fn.readfile('b.prop')[1] == 'B'")
  end)
end
