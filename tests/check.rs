//! `prop check`: what people see, what scripts read, and the exit status.

use std::process::{Command, Stdio};

use serde_json::json;

use crate::support::{Folder, PIGEONS, PROP, run_in_project, run_on};

#[test]
fn verdicts_for_people() {
    insta::assert_snapshot!(run_in_project(&["check", "examples/wumpus.prop"]).stdout);
}

#[test]
fn explanations_for_people() {
    insta::assert_snapshot!(run_in_project(&["check", "examples/modus_ponens.prop", "--explain"]).stdout);
}

#[test]
fn errors_for_people() {
    let folder = Folder::with(&[
        ("a.prop", "import \"rules.prop\"\r\nRegen\r\n\r\nnot Naß\r\n\"\x1b[2J\" and (Kalt or\r\n? Naß\r\n"),
        ("rules.prop", "rule: Regen ->\n  Naß\n"),
    ]);
    let run = folder.run(&["check", "a.prop"]);
    assert_eq!((run.status, run.stdout.contains('\x1b')), (1, false));
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn json_with_evidence() {
    let text =
        "Rain\nRain -> Wet\nCold or not Cold\n? Wet\nq: query Cold\nsuppose not Wet\nproblem \"p\" { ? not Rain }";
    let run = run_on(text, &["check", "--json", "--explain", "--query", "-Rain"]);
    let file = &run.json()["files"][0];
    let answers = &file["scopes"][0]["answers"];
    let place = |line| json!({"path": "a.prop", "line": line});
    assert_eq!((run.status, &file["format"], &file["scopes"][1]["title"]), (0, &json!("prop"), &json!("p")));
    assert_eq!(run.verdicts(), ["entailed", "undetermined", "contradiction", "contradicted", "contradicted"]);
    assert_eq!(
        answers[0],
        json!({"line": 4, "kind": "query", "text": "Wet", "verdict": "entailed", "provisional": false,
               "because": [place(1), place(2)], "minimal": true})
    );
    assert_eq!(answers[1]["model"], json!({"Cold": true, "Rain": true, "Wet": true}));
    assert_eq!(answers[1]["counter_model"], json!({"Cold": false, "Rain": true, "Wet": true}));
    assert_eq!((&answers[2]["kind"], &answers[3]["line"]), (&json!("suppose"), &json!(null)));
}

#[test]
fn columns_count_characters() {
    let errors = run_on("A\n\"😀\" ∧ ∧ B", &["check", "--json"]).diagnostics("error");
    assert_eq!(
        (&errors[0]["line"], &errors[0]["column"], &errors[0]["code"]),
        (&json!(2), &json!(5), &json!("syntax"))
    );
}

#[test]
fn a_conflict_is_an_error_on_each_of_its_sentences() {
    let run = run_on("A\nB\nA -> C\nnot C\n? B", &["check", "--json"]);
    let lines: Vec<_> = run.diagnostics("error").iter().map(|error| error["line"].clone()).collect();
    assert_eq!((run.status, json!(lines), run.verdicts()), (1, json!([1, 3, 4]), vec!["inconsistent".to_owned()]));
}

#[test]
fn the_worst_status_wins() {
    let folder =
        Folder::with(&[("ok.prop", "A"), ("sub/bad.prop", "A and"), ("hard.prop", PIGEONS), ("unsat.txt", "A\n-A")]);
    let status = |files: &[&str]| folder.run(&[&["check", "--timeout", "0.2"], files].concat()).status;
    assert_eq!([status(&["ok.prop", "unsat.txt"]), status(&["ok.prop", "hard.prop"])], [0, 3]);
    assert_eq!([status(&["hard.prop", "sub"]), status(&["gone.prop", "sub"]), status(&["--nonsense"])], [1, 2, 2]);
    assert_eq!(status(&["ok.prop", "--query", "A and"]), 1);
}

fn assert_fails_in_json(folder: &Folder, command: &str, status: i32, cause: &str) {
    let run = folder.run(&command.split(' ').chain(["--json"]).collect::<Vec<_>>());
    let error = &run.json()["diagnostics"][0];
    assert_eq!((run.status, error["code"].as_str()), (status, Some("cannot-run")), "{run:?}");
    assert!(error["message"].as_str().unwrap().contains(cause) && run.stderr.contains(cause), "{run:?}");
}

#[test]
fn a_command_that_cannot_run_still_prints_json() {
    let folder = Folder::with(&[("a.prop", "A\n? A\n? B")]);
    let cases = [
        ("prove gone.prop", "gone.prop"),
        ("cnf gone.prop", "gone.prop"),
        ("models gone.prop", "gone.prop"),
        ("convert gone.prop --to dimacs", "gone.prop"),
        ("detect gone.prop", "gone.prop"),
        ("grade gone.prop a.prop", "gone.prop"),
        ("prove a.prop", "--query"),
        ("models a.prop --problem Other", "Other"),
    ];
    for (command, cause) in cases {
        assert_fails_in_json(&folder, command, 2, cause);
    }
}

#[test]
fn a_command_with_no_result_still_prints_json() {
    let folder = Folder::with(&[("a.prop", "A"), ("pairs.prop", "exists i in 1..30: A(i) and B(i)")]);
    assert_fails_in_json(&folder, "convert pairs.prop --to dimacs", 1, "--definitional");
    assert_fails_in_json(&folder, "grade a.prop a.prop", 1, "no task");
}

#[test]
fn a_folder_without_files_is_listed_in_json() {
    let folder = Folder::with(&[("a.prop", "A\n"), ("empty/notes.txt", "")]);
    for command in ["check", "fmt"] {
        let run = folder.run(&[command, "empty", "a.prop", "--json"]);
        let files = &run.json()["files"];
        assert_eq!((run.status, &files[0]["path"], &files[1]["path"]), (2, &json!("empty"), &json!("a.prop")));
        assert!(files[0].to_string().contains("holds no .prop file"), "{run:?}");
    }
}

#[test]
fn standard_input_and_facts() {
    let run = Folder::with(&[]).pipe(&["check", "-", "--json", "--fact", "Rain", "--query", "Wet"], "Rain -> Wet");
    assert_eq!(run.verdicts(), ["entailed"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[("a.prop", &format!("A\n{}", "? A\n".repeat(20_000)))]);
    let mut child = Command::new(PROP)
        .arg("check")
        .arg(folder.path("a.prop"))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn completions_know_the_commands() {
    assert!(run_in_project(&["completions", "bash"]).stdout.contains("--explain"));
}

#[test]
fn without_sentences_the_words_are_the_textbooks() {
    let text = "? A or not A\n? A\n? A and not A\nsuppose A";
    let checked = run_on(text, &["check", "--explain"]).stdout;
    for word in ["(valid, a tautology)", "(satisfiable, but not valid)", "(unsatisfiable)", "(satisfiable)"] {
        assert!(checked.contains(word), "{checked}");
    }
    let proofs = ["1", "2", "3", "4"].map(|line| run_on(text, &["prove", "--line", line]).stdout).concat();
    let by_method = run_on(text, &["prove", "--line", "2", "--method", "truth-table"]);
    assert_eq!(by_method.status, 0, "{by_method:?}");
    for text in [checked, proofs, by_method.stdout] {
        assert!(!text.contains("knowledge base"), "{text}");
    }
    assert!(!run_on("B\n? A or not A", &["check"]).stdout.contains("(valid"));
}
