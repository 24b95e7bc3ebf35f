-- The live view.

local same = require("editor").same

local WEATHER = { "Rain -> Wet", "Wet -> not Dry", "Rain", "", "query Wet", "query Cold" }
local CAVE = { 'atom Pit(x, y) "square x, y has a pit"', "one: exactly 1 x in 1..3, y in 1..2: Pit(x, y)", "" }

local function open(editor, lines, row)
  editor:open(lines)
  editor:keys(row .. "G:Prop view<CR>")
  editor:see_view("Pin")
  same(editor:lua("return vim.bo.filetype"), "prop")
end

local function title_at_cursor(editor)
  return editor:lua([[
    local control = require("prop.view.pane").at_cursor(require("prop.view.session").shown.view, 0)
    return control and control.action and control.action.title or ""
  ]])
end

local function tab_to(editor, pattern)
  editor:wait("the button " .. pattern, function()
    if title_at_cursor(editor):find(pattern) then
      return true
    end
    editor:keys("<Tab>")
  end)
end

local function top_line(editor)
  return editor:lua("return vim.fn.line('w0', vim.fn.bufwinid('prop://view'))")
end

return function(test)
  test("the view follows the cursor and each edit, and leads back to the source", function(editor)
    open(editor, WEATHER, 5)
    editor:see_view("^query Wet\n✓ entailed.*Rain %-> Wet")
    editor:keys("j")
    editor:see_view("^query Cold\n%? undetermined")
    editor:keys("A or Wet")
    editor:see_view("^query Cold or Wet\n✓ entailed")
    editor:keys("<Esc>:Prop view<CR>/Rain -> Wet<CR><CR>")
    editor:see_view("^Rain %-> Wet")
    same(editor:lua("return { vim.bo.filetype, vim.fn.line('.') }"), { "prop", 1 })
  end)

  test("a pinned view stays on its query, through edits to it and to its import", function(editor)
    editor:write("rules.prop", { "Rain -> Wet" })
    open(editor, { 'import "rules.prop"', "Rain", "query Wet" }, 3)
    editor:command("Prop pin")
    editor:see_view("Unpin")
    editor:keys("kdd")
    editor:see_view("^query Wet\n%? undetermined")
    editor:command("hide edit rules.prop")
    editor:wait_for_server()
    editor:keys("onot Wet<Esc>")
    editor:see_view("^query Wet\n✗ contradicted")
    editor:keys("<Plug>(prop-pin)")
    editor:see_view("^not Wet")
  end)

  test("a view that waits for an edit says that it is out of date", function(editor)
    open(editor, WEATHER, 5)
    editor:command("Prop pin")
    editor:see_view("Unpin")
    editor:lua("vim.g.prop_typing_pause = 3600")
    editor:keys("3Ginot ")
    editor:see("Out of date")
    editor:keys("<Esc>")
    editor:see_view("^query Wet\n%? undetermined")
  end)

  test("the view keeps its scroll position through an edit, but not for another subject", function(editor)
    open(editor, { "forall i in 1..30: P(i) -> P(i + 1)", "P(1)", "query P(31)", "query P(30)" }, 3)
    editor:see_view("✓ entailed")
    editor:keys(":Prop view<CR>30Gzt:Prop view<CR>A and")
    editor:wait("the short view of a broken query", function()
      return editor:see_view("."):find("^[^\n]*and\n") and top_line(editor) < 30
    end)
    editor:keys(" P(1)<Esc>")
    editor:see_view("and P%(1%)\n✓ entailed")
    same(top_line(editor), 30)
    editor:keys("j")
    editor:see_view("^query P%(30%)\n✓ entailed")
    same(top_line(editor), 1)
  end)

  test("the view says what follows from an assumption, or what objects, and the file stays as it is", function(editor)
    open(editor, { "Rain -> Wet", "Wet -> not Dry" }, 1)
    editor:command("Prop assume true")
    editor:see_view("What if.*Wet, not Dry")
    editor:keys("j$<Plug>(prop-assume-true)")
    editor:see_view("cannot be.*Rain %-> Wet.*Wet %-> not Dry")
    editor:command("Prop assume nothing")
    editor:wait("no assumption", function()
      return not editor:see_view("."):find("What if")
    end)
    editor:keys("F-:Prop assume false<CR>")
    editor:see_message("put the cursor on an atom")
    same(editor:lua("return vim.bo.modified"), false)
  end)

  test("the view works by keyboard alone", function(editor)
    open(editor, CAVE, 3)
    editor:command("Prop view")
    tab_to(editor, "Pit%(2, ?1%)")
    editor:keys("<CR>")
    editor:see_view("What if.*Pit%(2, ?1%)")
    assert(title_at_cursor(editor):find("Pit%(2, ?1%)"))
    editor:keys("c")
    editor:wait("no assumption", function()
      return not editor:see_view("."):find("What if")
    end)
    tab_to(editor, "^Models")
    editor:keys("<CR>")
    editor:see_view("1 of 6")
    editor:keys("]")
    editor:see_view("2 of 6")
    editor:keys("q")
    editor:wait("one window", "return vim.fn.winnr('$') == 1")
  end)

  test("the view is laid out again when its window narrows", function(editor)
    open(editor, WEATHER, 5)
    editor:keys(":Prop view<CR>:vertical resize 26<CR>")
    editor:wait("short lines", function()
      return vim.iter(vim.gsplit(editor:see_view("entailed"), "\n")):all(function(line)
        return vim.fn.strwidth(line) <= 24
      end)
    end)
  end)
end
