//! `prop prove`.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::{Folder, PIGEONS, PROP, Run, run_in_project, run_on};

const RULES: &str = "P ^ Q -> R v S\nA -> -R\nA\nP\nQ\n? S\n";
const HORN: &str = "P -> Q\nL and M -> P\nB and L -> M\nA and P -> L\nA and B -> L\nA; B\n";
const FEW_PIGEONS: &str = "forall p in 1..6: exists h in 1..5: In(p, h)
forall h in 1..5: atmost 1 p in 1..6: In(p, h)\nexpect models 0\n";

fn example(file: &str, problem: &str, query: &str, more: &[&str]) -> Run {
    run_in_project(
        &[&["prove", &format!("examples/{file}.prop"), "--problem", problem, "--query", query], more].concat(),
    )
}

fn outcome(text: &str, arguments: &[&str]) -> (String, i32) {
    let run = run_on(text, &[&["prove", "--json"], arguments].concat());
    (run.json()["verdict"].as_str().unwrap().to_owned(), run.status)
}

/// Replays the steps as a script would, and returns where the inputs come from.
fn replay(proof: &Value) -> BTreeSet<String> {
    let mut clauses = Vec::<BTreeSet<String>>::new();
    let mut sources = BTreeSet::new();
    for step in proof["steps"].as_array().unwrap() {
        let clause: BTreeSet<String> = serde_json::from_value(step["clause"].clone()).unwrap();
        if let Ok([left, right]) = serde_json::from_value::<[usize; 2]>(step["from"].clone()) {
            let cancelled: Vec<_> = (&(&clauses[left] | &clauses[right]) - &clause).into_iter().collect();
            assert!(cancelled.len() == 2 && cancelled.iter().any(|it| cancelled.contains(&format!("-{it}"))), "{step}");
            assert!(clause.is_subset(&(&clauses[left] | &clauses[right])));
        }
        sources.extend(step["from"].as_str().map(str::to_owned));
        clauses.push(clause);
    }
    assert!(clauses.last().unwrap().is_empty());
    sources
}

#[test]
fn proofs_for_people() {
    let runs = [
        example("wumpus", "After three squares", "Safe(2, 2)", &[]),
        run_on("rule: Rain -> Wet\n? Rain", &["prove", "--fact", "not Wet"]),
        run_on("A or B\nA -> B\nnot B\n? C", &["prove"]),
        run_on("A\nsuppose not A", &["prove"]),
        run_on("Rain -> Wet\n? Wet expect entailed", &["prove"]),
        run_on("A -> B; A", &["prove"]),
        run_on("? A -> A or B", &["prove"]),
    ];
    insta::assert_snapshot!(runs.map(|run| format!("{}(exit {})\n\n", run.stdout, run.status)).concat());
}

#[test]
fn helper_atoms_are_explained() {
    let text = "(A and B) or (exactly 9 i in 1..20: P(i)) and C\nnot A\n? C";
    insta::assert_snapshot!(run_on(text, &["prove"]).stdout);
    let proof = run_on(text, &["prove", "--json"]).json();
    assert!(replay(&proof).contains("definition"));
    assert_eq!(proof["helpers"]["_h1"], "A and B");
}

#[test]
fn traces_for_people() {
    let runs = [
        run_on(RULES, &["prove", "--method", "queue"]),
        run_on("A -> B; B -> C; A or not A; A\n? C", &["prove", "--method", "saturation"]),
        run_on("A -> B\n? B", &["prove", "--method", "truth-table"]),
        run_on("A or B; A or not B; not A or B; C or A\n? A and B", &["prove", "--method", "dpll"]),
        run_on("A or B; not A or C\n? C", &["prove", "--method", "walksat", "--seed", "3"]),
        run_on(HORN, &["prove", "--query", "Q", "--method", "forward"]),
        run_on(HORN, &["prove", "--query", "P and Z", "--method", "backward"]),
        run_on(RULES, &["prove", "--method", "forward"]),
    ];
    insta::assert_snapshot!(runs.map(|run| format!("{}(exit {})\n\n", run.stdout, run.status)).concat());
}

#[test]
fn json_traces_each_input_to_its_line() {
    let proof = run_on("Rain -> Wet\nRain\nCold\n? Wet", &["prove", "--json"]).json();
    assert_eq!((&proof["verdict"], &proof["method"]), (&json!("entailed"), &json!("resolution")));
    assert_eq!(proof["steps"][1], json!({"clause": ["Rain"], "from": "kb", "line": 2, "path": "a.prop"}));
    assert_eq!(replay(&proof), ["kb", "negated-query"].map(str::to_owned).into());
    assert!(replay(&run_on("not A\n? A", &["prove", "--json"]).json()).contains("query"));
    let open = run_on("A or B\nnot B or C\n? A", &["prove", "--json"]).json();
    assert_eq!(
        (&open["model"]["A"], &open["counter_model"]),
        (&json!(true), &json!({"A": false, "B": true, "C": true}))
    );
}

#[test]
fn the_queue_matches_the_course() {
    let proof = run_on(RULES, &["prove", "--method", "queue", "--json", "--trace"]).json();
    assert_eq!((&proof["stats"]["iterations"], &proof["stats"]["max_queue"]), (&json!(5), &json!(11)));
    assert!(proof["trace"].as_array().unwrap().last().unwrap().as_str().unwrap().ends_with("[11] □"));
    replay(&proof);
    replay(
        &example("tennis_boxes", "One ball from each box", "Holds(2, white)", &["--method", "queue", "--json"]).json(),
    );
}

#[test]
fn four_methods_finish_twelve_speakers() {
    for method in ["resolution", "saturation", "truth-table", "dpll"] {
        let run = example("liars", "Twelve speakers", "J and K", &["--method", method, "--json"]);
        assert_eq!((&run.json()["verdict"], run.status), (&json!("entailed"), 0), "{method}");
    }
}

#[test]
fn verdicts_and_statuses() {
    let cases: [(&str, &str, &str, i32); 11] = [
        ("A; not A\nsuppose B", "resolution", "contradiction", 1),
        ("A; not A\n? B", "dpll", "inconsistent", 1),
        ("A; not A\n? B expect inconsistent", "queue", "inconsistent", 0),
        ("A; not A\nexpect models 0", "saturation", "inconsistent", 0),
        ("A or B", "dpll", "consistent", 0),
        ("not A\n? A expect contradicted", "dpll", "not-entailed", 0),
        ("not A\n? A expect entailed", "dpll", "not-entailed", 1),
        ("A\n? A\nsuppose not A", "walksat", "unknown", 3),
        ("A or B\n? A", "backward", "unknown", 2),
        ("A\nB and\n\n? A expect contradicted", "resolution", "entailed", 1),
        ("A\nsuppose not A", "forward", "contradiction", 0),
    ];
    for (text, method, verdict, status) in cases {
        assert_eq!(outcome(text, &["--method", method]), (verdict.to_owned(), status), "{text}");
    }
    let clauses = Folder::with(&[]).pipe(&["prove", "-", "--json"], "p cnf 2 3\n1 2 0\n-1 0\n-2 0\n");
    assert_eq!((&clauses.json()["verdict"], clauses.status), (&json!("inconsistent"), 0));
}

#[test]
fn a_method_that_runs_out_suggests_the_default() {
    let table = run_on("forall i in 1..60: A(i)\n? A(1)", &["prove", "--method", "truth-table"]);
    let queue = run_on(PIGEONS, &["prove", "--method", "queue", "--timeout", "0.1"]);
    for run in [table, queue] {
        assert!(run.status == 3 && run.stdout.contains("gave up") && run.stdout.contains("`resolution`"), "{run:?}");
        assert_eq!(run.stderr, "");
    }
    assert_eq!(outcome(PIGEONS, &["--timeout", "0.1"]), ("unknown".to_owned(), 3));
}

#[test]
fn a_long_proof_is_summarised_unless_asked_for() {
    let proof = run_on(FEW_PIGEONS, &["prove", "--json"]).json();
    replay(&proof);
    let steps = proof["steps"].as_array().unwrap().len();
    let summary = run_on(FEW_PIGEONS, &["prove"]).stdout;
    let full = run_on(FEW_PIGEONS, &["prove", "--full"]).stdout;
    assert!(summary.lines().count() < 40 && summary.contains(&format!("{steps} steps")) && summary.contains("--full"));
    assert_eq!(full.lines().count(), steps + 5);
    assert!(full.trim_end().ends_with("allow at most 5."), "{full}");
}

#[test]
fn the_question_must_be_clear() {
    for arguments in [&["prove"][..], &["prove", "--line", "1"], &["prove", "--line", "0"]] {
        let run = run_on("A\n? A\n? B", arguments);
        assert!(run.status == 2 && run.stderr.contains("--line 3    B"), "{run:?}");
    }
    assert_eq!(outcome("A\n? A\n? B", &["--line", "3"]), ("undetermined".to_owned(), 0));
    let broken = run_on("A\n? A", &["prove", "--query", "A and"]);
    assert_eq!((broken.status, broken.stdout.as_str()), (1, ""));
}

#[test]
fn dot_keeps_names_as_text() {
    let text = r#""a \"b\" \\n &lt;" -> B; "a \"b\" \\n &lt;"; ? B"#;
    insta::assert_snapshot!(run_on(text, &["prove", "--dot"]).stdout);
    assert_eq!(run_on(text, &["prove", "--dot", "--method", "dpll"]).status, 2);
}

#[test]
fn a_trace_streams_and_ends_when_its_reader_leaves() {
    let folder = Folder::with(&[("a.prop", "exists i in 1..40: A(i)")]);
    let mut command = Command::new(PROP);
    command.args(["prove", "--method", "truth-table", "--trace", "--timeout", "3600"]).arg(folder.path("a.prop"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(1000).count(), 1000);
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn walksat_has_not_run_out_when_the_conflict_is_known() {
    assert_eq!(run_on("A\nnot A\n? B expect inconsistent", &["prove", "--method", "walksat"]).status, 0);
}
