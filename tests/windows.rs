//! What differs on Windows: wildcards, drive letters, backslashes, letter case and line ends.

use std::fs;

use serde_json::{Value, json};

use crate::support::editor::{Editor, edited, position};
use crate::support::{Folder, Run};

fn checked_paths(run: &Run) -> Vec<String> {
    run.json()["files"].as_array().unwrap().iter().map(|file| file["path"].as_str().unwrap().to_owned()).collect()
}

/// As VS Code writes it: `file:///c%3A/…`.
fn vs_code_uri(editor: &Editor, name: &str) -> String {
    let uri = editor.uri(name);
    let (drive, rest) = uri.strip_prefix("file:///").unwrap().split_once(':').unwrap();
    format!("file:///{}%3A{rest}", drive.to_lowercase())
}

#[test]
fn wildcards_stand_for_files() {
    let names = ["w1.prop", "W2.PROP", "x.prop", "week [1]/a b.prop", "week 1/other.prop"];
    let folder = Folder::with(&names.map(|name| (name, "A\n? A")));
    let check = |pattern| {
        let mut paths = checked_paths(&folder.run(&["check", pattern, "--json"]));
        paths.sort_by_key(|path| path.to_lowercase());
        paths
    };
    assert_eq!(check("w*.prop"), ["w1.prop", "W2.PROP"]);
    assert_eq!(check("?.prop"), ["x.prop"]);
    assert_eq!(check("week [1]\\*.prop"), ["week [1]\\a b.prop"]);
    let absolute = folder.path("x*");
    assert_eq!(check(absolute.to_str().unwrap()), [folder.path("x.prop").to_str().unwrap()]);
}

#[test]
fn a_wildcard_that_matches_nothing_is_a_missing_file() {
    let run = Folder::with(&[]).run(&["check", "w*.prop"]);
    assert_eq!(run.status, 2);
    assert!(run.stderr.contains("`w*.prop` cannot be read: there is no such file"), "{run:?}");
}

#[test]
fn a_title_is_no_pattern() {
    let folder = Folder::with(&[("a.prop", "problem \"Why?\" {\n  A\n}\n"), ("Whys", "")]);
    let run = folder.run(&["models", "a.prop", "--problem", "Why?"]);
    assert_eq!(run.status, 0, "{run:?}");
}

#[test]
fn an_import_is_one_file_however_it_is_spelled() {
    let folder = Folder::with(&[("My Rules/base.prop", "let n = 2\r\nA(n) and B\r\n")]);
    let absolute = folder.path("My Rules\\base.prop").to_str().unwrap().replace('\\', "\\\\");
    let imports = ["My Rules/base.prop", "my rules\\\\BASE.prop", &absolute];
    let imports = imports.map(|path| format!("import \"{path}\"\r\n")).concat();
    folder.write("a.prop", format!("{imports}? B\r\n"));
    for path in ["A.PROP", ".\\a.prop", folder.path("a.prop").to_str().unwrap()] {
        let run = folder.run(&["check", path, "--json"]);
        assert_eq!(run.diagnostics("error"), [] as [Value; 0]);
        assert_eq!(run.verdicts(), ["entailed"]);
    }
}

#[test]
fn formatting_keeps_the_line_ends_and_the_name() {
    let folder = Folder::with(&[("My Week/Rain.prop", "Rain->Wet\r\n?   Wet\r\n")]);
    assert_eq!(folder.run(&["fmt", "my week\\rain.prop"]).status, 0);
    assert_eq!(fs::read_to_string(folder.path("My Week/Rain.prop")).unwrap(), "Rain -> Wet\r\n? Wet\r\n");
    let names: Vec<_> = fs::read_dir(folder.path("My Week")).unwrap().map(|it| it.unwrap().file_name()).collect();
    assert_eq!(names, ["Rain.prop"]);
}

#[test]
fn the_server_follows_an_unsaved_import_under_the_editors_own_uri() {
    let mut editor = Editor::start(json!({}), json!({}));
    let rules_text = "let Wet = Rain\r\nWet\r\n";
    editor.folder.write("My Rules/base.prop", "not Rain\r\n");
    let main = vs_code_uri(&editor, "a.prop");
    let rules = vs_code_uri(&editor, "My Rules/base.prop");
    editor.folder.write("a.prop", "");
    editor.open(&rules, rules_text);
    editor.open(&main, "import \"my rules\\\\BASE.prop\"\r\n? Wet\r\n");
    assert_eq!(editor.verdicts(&main), ["✓ entailed"]);

    let definition = editor.ask_at("definition", &main, (1, 3));
    assert!(definition.to_string().contains(&rules), "{definition}");
    let renamed = editor.ask("rename", &main, json!({ "position": position((1, 3)), "newName": "Damp" }));
    assert_eq!(edited(rules_text, &renamed["changes"][&rules]), "let Damp = Rain\r\nDamp\r\n");
}
