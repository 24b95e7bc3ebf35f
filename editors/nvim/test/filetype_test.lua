-- File types, colours, comments and indentation.

local same = require("editor").same

local function filetype_of(editor, name, lines)
  editor:write(name, lines)
  editor:command("edit " .. name)
  return editor:lua("return vim.bo.filetype")
end

return function(test)
  test("a .prop file is claimed unless it holds Android properties", function(editor)
    editor:start({})
    same(filetype_of(editor, "a.prop", { "# A comment first", "A" }), "prop")
    same(filetype_of(editor, "empty.prop", {}), "prop")
    same(filetype_of(editor, "slip.prop", { "A = B" }), "prop")
    same(filetype_of(editor, "logic/system.prop", { "Power=>Light" }), "prop")
    same(filetype_of(editor, "build.prop", { "# Generated", "ro.build.id=X1" }), "conf")
    same(filetype_of(editor, "module.prop", { "id=mine" }), "")
    same(filetype_of(editor, "phone.prop", { "import /vendor/b.prop", "persist.sys.usb=" }), "")
  end)

  test("a course file is claimed, and configuration is not", function(editor)
    editor:start({})
    same(filetype_of(editor, "my.cnf", { "[mysqld]", "port = 3306", "datadir = /var/lib/mysql" }), "")
    same(filetype_of(editor, "openssl.cnf", { "HOME = .", "", "[ req ]", "default_bits = 2048" }), "")
    same(filetype_of(editor, "graph.cnf", { "c Two clauses", "p cnf 2 2", "1 -2 0", "2 0" }), "prop-course")
    same(editor:lua("return vim.bo.commentstring"), "c %s")
    same(filetype_of(editor, "rain.kb", { "-Rain Wet", "Rain", "# query: Wet" }), "prop-course")
    editor:see("# query: Wet", "entailed")
    same(editor:lua("return vim.lsp.get_clients({ bufnr = vim.fn.bufnr('my.cnf') })"), {})
  end)

  test(":Prop attach takes a course file of any name", function(editor)
    editor:write("homework.txt", { "TELL", "p => q; p;", "ASK", "q" })
    editor:start({ file = "homework.txt" })
    editor:command("Prop prove")
    editor:see_message(":Prop attach")
    editor:command("Prop attach")
    editor:see("q", "entailed")
  end)

  test("syntax colours", function(editor)
    editor:start({})
    editor:command("set filetype=prop buftype=nofile")
    -- The group at the character after the `$`.
    for fixture, group in pairs({
      ["A $v B"] = "propConnective",
      ["A or $v"] = "",
      ["forall $v in S: P(v)"] = "",
      ["A $AND B"] = "propConnective",
      ["A <=$> B"] = "propConnective",
      ["$¬A"] = "propConnective",
      ["A $/\\ B"] = "propConnective",
      ["$Query"] = "",
      ["B$11"] = "",
      ["$rule: A"] = "propLabel",
      ["forall x in $S: P(x)"] = "",
      ["$task r1 (2 points): ..."] = "propKeyword",
      ["$task -> done"] = "",
      ["? A expect $entailed"] = "propExpected",
      ["$entailed"] = "",
      ['"a \\" $# b"'] = "propString",
      ["A // $and"] = "propComment",
      ["## $Rain"] = "propDescription",
    }) do
      editor:lua("vim.api.nvim_set_current_line(...)", (fixture:gsub("%$", "")))
      local found = editor:lua("return vim.fn.synIDattr(vim.fn.synID(1, ..., true), 'name')", (fixture:find("%$")))
      same({ fixture, found }, { fixture, group })
    end
  end)

  test("typing indents, and so does =", function(editor)
    local lines = {
      'problem "A { in a title" {',
      "  # Neither ( nor and",
      "  rule: forall x in S:",
      "    exists y in S:",
      "      P(x, y) and",
      "      Q(x)",
      "  Rain",
      "    and Cold",
      "    -> Snow",
      "  order",
      "  -A",
      "  exactly 1 of (",
      "    A,",
      "    B",
      "  )",
      "  (A or",
      "    B) and C",
      "",
      "  ? Snow",
      "}",
      "Wet",
    }
    editor:start({ file = "a.prop" })
    editor:keys("i" .. table.concat(vim.tbl_map(vim.trim, lines), "<CR>") .. "<Esc>")
    editor:see_lines(lines)
    editor:command("%left 7")
    editor:keys("gg=GggOHere<Esc>gcc")
    editor:see_lines({ "# Here", unpack(lines) })
  end)
end
