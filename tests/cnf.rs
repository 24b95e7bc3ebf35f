//! `prop cnf`.

use serde_json::json;

use crate::support::{Folder, Run, run_on};

const PAIRS: &str = "exists i in 1..30: Left(i) and Right(i)";

fn of_formula(formula: &str, more: &[&str]) -> Run {
    Folder::with(&[]).run(&[&["cnf", "-e", formula], more].concat())
}

#[test]
fn clauses_for_people() {
    let runs = [
        of_formula("¬(A → B ∧ C)", &[]),
        of_formula("A or not A", &[]),
        of_formula("A and false", &[]),
        run_on("wet: Rain -> Wet\nRain or Cold\nproblem \"p\" { Cold }", &["cnf", "--problem", "p"]),
        run_on("A or (B and not (C or D))", &["cnf", "--definitional"]),
    ];
    insta::assert_snapshot!(runs.map(|run| run.stdout + &run.stderr).join("\n"));
}

#[test]
fn steps_for_people() {
    let runs = [
        of_formula("A <-> B or C", &["--steps"]),
        run_on("A or (A and B)\nB -> B\nforall i in 1..2: A xor P(i)\nA", &["cnf", "--steps"]),
        of_formula("A or (B and C)", &["--steps", "--definitional"]),
    ];
    insta::assert_snapshot!(runs.map(|run| run.stdout + &run.stderr).join("\n"));
}

#[test]
fn json() {
    assert_eq!(of_formula("Rain -> Wet", &["--json"]).json(), json!({"clauses": [["-Rain", "Wet"]]}));
    assert_eq!(of_formula("-A | A", &["--json"]).json(), json!({"clauses": []}));
    let steps = of_formula("A -> A", &["--json", "--steps"]).json();
    assert_eq!(steps["steps"][0]["stages"], json!(["A -> A", "not A or A", "not A or A", "not A or A"]));
    assert_eq!(steps["simplifications"], json!([{"clause": ["-A", "A"], "rule": "tautology"}]));
}

#[test]
fn past_the_limit_the_size_is_named_and_the_definitional_form_offered() {
    for more in [&[][..], &["--steps"], &["--json"]] {
        let run = of_formula(PAIRS, more);
        assert!(
            run.status == 1 && run.stderr.contains("1,073,741,824") && run.stderr.contains("--definitional"),
            "{run:?}"
        );
    }
    let form = of_formula(PAIRS, &["--definitional", "--json"]).json();
    assert_eq!(
        (form["clauses"].as_array().unwrap().len(), &form["helpers"]["_h2"]),
        (91, &json!("Left(2) and Right(2)"))
    );
}

#[test]
fn a_broken_input_gives_no_clauses() {
    for run in [of_formula("A and", &[]), run_on("A\nB or", &["cnf"])] {
        assert!(run.status == 1 && run.stdout.is_empty() && !run.stderr.contains("empty"), "{run:?}");
    }
    assert_eq!(Folder::with(&[]).run(&["cnf"]).status, 2);
}

#[test]
fn the_other_normal_forms() {
    let run = |arguments: &[&str]| Folder::with(&[]).run(&[&["cnf", "-e"], arguments].concat());
    assert_eq!(run(&["A and not B or C", "--dnf", "--json"]).stdout, "{\"terms\":[[\"A\",\"-B\"],[\"C\"]]}\n");
    assert_eq!(run(&["¬(A → B ∨ C)", "--nnf"]).stdout, "A ∧ ¬B ∧ ¬C\n");
    assert_eq!(run(&["A and not A", "--dnf"]).stdout, "false  # never true: no terms\n");
    insta::assert_snapshot!(run(&["A <-> not B", "--dnf", "--steps"]).stdout);
    let large = run(&["forall i in 1..30: P(i) or Q(i)", "--dnf", "--json"]);
    assert!(large.status == 1 && large.json()["terms"].is_null() && large.stderr.contains("1,073,741,824 terms"));
    assert_eq!(run(&["A", "--dnf", "--definitional"]).status, 2);
}

#[test]
fn a_query_is_converted_only_on_request() {
    for form in [&[][..], &["--steps"], &["--dnf"], &["--nnf"]] {
        let run = run_on("? A and not A", &[&["cnf"], form].concat());
        assert!(run.status == 0 && !run.stdout.contains("true") && run.stderr.contains("--line 1"), "{run:?}");
    }
    let on_line = |line| run_on("C or D\n\n? A -> B", &["cnf", "--line", line, "--json"]);
    assert_eq!(on_line("1").json()["clauses"], json!([["C", "D"]]));
    assert_eq!(on_line("3").json()["clauses"], json!([["-A", "B"]]));
    assert_eq!([on_line("2").status, on_line("9").status], [2, 2]);
}
