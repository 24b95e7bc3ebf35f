//! What an author and a student see of an assignment.

use serde_json::{Value, json};

use crate::support::editor::Editor;

fn lenses(editor: &mut Editor) -> Vec<Value> {
    editor.verdicts("a.prop");
    editor.ask("codeLens", "a.prop", json!({})).as_array().unwrap().iter().map(|lens| lens["command"].clone()).collect()
}

#[test]
fn an_author_sees_the_total_and_both_previews() {
    let mut editor = Editor::with("problem \"p\" {\n## Say so.\ntask a (2 points): A and Secret\ntask b: B\n? A\n}");
    let lenses = lenses(&mut editor);
    let mut preview = |title: &str| {
        let lens = lenses.iter().find(|lens| lens["title"] == title).unwrap();
        editor.request("workspace/executeCommand", lens.clone())["markdown"].as_str().unwrap().to_owned()
    };
    let sheet = preview("2 tasks, 3 points in all: preview handout");
    assert!(sheet.contains("**Task a** (2 points). Say so.") && !sheet.contains("Secret"), "{sheet}");
    let key = preview("preview answer key");
    assert!(key.contains("`A ∧ Secret`") && key.contains("**entailed**"), "{key}");
}

#[test]
fn a_student_sees_the_open_tasks() {
    let mut editor = Editor::with("problem \"p\" {\ntask a: ...\ntask b: ...\n}");
    assert_eq!(lenses(&mut editor)[0]["title"], "2 open tasks, consistent so far: show models");
    editor.edit("a.prop", (1, 8), (1, 11), "A");
    let titles: Vec<_> = lenses(&mut editor).iter().map(|lens| lens["title"].clone()).collect();
    assert_eq!(titles, ["1 open task, consistent so far: show models", "show CNF"]);
    let refusal = editor.command("prop.handout", "a.prop", 0, json!({}));
    assert!(refusal["error"]["message"].as_str().unwrap().contains("Mend line 3 first"), "{refusal}");
}
