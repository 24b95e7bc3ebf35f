//! Course files: reading them, asking from outside, `prop convert` and `prop detect`.

use serde_json::json;

use crate::support::{Folder, run_on};

/// Rain implies Wet, and Rain, with a query in the format's own syntax.
const SAMPLES: [(&str, &str, &str); 7] = [
    ("clauses", "# Größe\n-Rain Wet\nRain\n", "Wet -Rain"),
    ("python", "('=>', 'Rain', 'Wet')\n'Rain'\n", "('and', 'Rain', 'Wet')"),
    ("therefore", "!RainvWet\nRain\nTherefore, Wet.\n", "!Rainv!Wetv(Wet)"),
    ("braces", "{(!Rain,Wet),Rain}\n", "{Rain,Wet}"),
    ("dimacs", "p cnf 2 2\n-1 2 0\n1 0\n", "2 -1 0"),
    ("sexpr", "(implies Rain Wet)\nRain\n", "(and Rain Wet)"),
    ("tell-ask", "TELL\nRain => Wet; Rain;\nASK\nWet\n", "Rain & Wet"),
];

#[test]
fn every_format_is_read_however_it_was_saved() {
    let folder = Folder::with(&[]);
    for (format, text, query) in SAMPLES {
        let windows = text.replace('\n', "\r\n");
        let utf16 = format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let legacy = text.replace(' ', "\u{a0}").replace('\n', "\r").chars().map(|c| c as u8).collect();
        for bytes in [text.as_bytes().to_vec(), utf16, legacy] {
            folder.write("file.txt", bytes);
            let run = folder.run(&["check", "file.txt", "--query", query, "--json"]);
            assert_eq!((run.status, &run.json()["files"][0]["format"]), (0, &json!(format)), "{run:?}");
            assert_eq!(run.verdicts().last().unwrap(), "entailed", "{run:?}");
        }
    }
}

#[test]
fn a_second_file_is_asked_sentence_by_sentence() {
    let folder = Folder::with(&[
        ("kb.txt", "('=>', 'A', 'B')\n'A'\n"),
        ("goals.txt", "'B'\n\n('not', 'A')\n('or', 'C'\n'C'\n"),
        ("argument.txt", "A\nTherefore, A.\n"),
        ("glued.txt", "BvA\n"),
        ("empty.txt", ""),
    ]);
    let run = folder.run(&["check", "kb.txt", "--queries", "goals.txt", "--json"]);
    assert_eq!(run.verdicts(), ["entailed", "contradicted", "undetermined"]);
    assert_eq!((run.status, &run.diagnostics("error")[0]["line"]), (1, &json!(4)));
    assert_eq!(folder.run(&["check", "argument.txt", "--queries", "glued.txt", "--json"]).verdicts(), ["entailed"; 2]);
    assert_eq!(folder.run(&["check", "kb.txt", "--queries", "empty.txt"]).status, 2);
}

#[test]
fn a_number_is_one_atom_with_or_without_quotes() {
    let folder = Folder::with(&[("a.cnf", "p cnf 3 2\n3 0\n-1 0\n"), ("a.prop", "import \"a.cnf\"\n? \"3\"\n")]);
    let run = folder.run(&["check", "a.cnf", "--query", "3", "--query", "-3", "--query", "\"3\"", "--json"]);
    assert_eq!(run.verdicts(), ["entailed", "contradicted", "entailed"]);
    assert_eq!(folder.run(&["models", "a.cnf", "--forced", "--json"]).json()["forced"], json!(["-1", "3"]));
    assert_eq!(folder.run(&["check", "a.prop", "--json"]).verdicts(), ["entailed"]);
}

#[test]
fn convert_adds_the_negated_query_of_a_line() {
    let text = "Rain -> Wet(1)\nproblem \"p\" {\n  let n = 1\n  Rain\n  ? Wet(n)\n}\n";
    let run = run_on(text, &["convert", "--to", "clauses", "--line", "5"]);
    assert_eq!(run.stdout, "# Wet_1 stands for Wet(1)\n-Rain Wet_1\nRain\n# negated query: Wet(n)\n-Wet_1\n");
    assert_eq!(run.stderr, "note: Wet_1 stands for Wet(1)\n");
    assert_eq!(run_on(text, &["convert", "--to", "clauses", "--problem", "p", "--query", "Wet(n)"]).stdout, run.stdout);
    assert!(run_on(text, &["convert", "--to", "braces"]).stderr.contains("Left out: 1 problem"));
    assert_eq!(run_on(text, &["convert", "--to", "clauses", "--line", "1"]).status, 2);
}

#[test]
fn convert_writes_nothing_that_would_mislead() {
    let broken = run_on("A\nB and", &["convert", "--to", "dimacs"]);
    assert_eq!((broken.status, broken.stdout.as_str()), (1, ""));
    let wide = "exists i in 1..20: A(i) and B(i)";
    let refused = run_on(wide, &["convert", "--to", "dimacs"]);
    assert_eq!((refused.status, refused.stdout.as_str()), (1, ""));
    assert!(refused.stderr.contains("1,048,576") && refused.stderr.contains("--definitional"), "{refused:?}");
    assert!(run_on(wide, &["convert", "--to", "dimacs", "--definitional"]).stdout.contains("p cnf 60 61\n"));
}

#[test]
fn graphs_are_coloured() {
    let folder = Folder::with(&[("triangle.txt", "{(A,B),(B,C),(A,C)}")]);
    let run = |more: &[&str]| folder.run(&[&["models", "triangle.txt", "--from", "edges"], more].concat());
    let colours = run(&["--json"]).json()["colourings"][0].clone();
    assert!(colours["A"] != colours["B"] && colours["B"] != colours["C"] && colours["A"] != colours["C"]);
    assert!(run(&[]).stdout.starts_with("6 colourings with 3 colours."));
    assert_eq!(run(&["--colours", "12", "--count"]).stdout, "1320\n");
    let none = run(&["--colours", "2"]);
    assert!(none.status == 0 && none.stdout.starts_with("No colouring: there is none with 2 colours."), "{none:?}");
}

#[test]
fn detect_tells_logic_from_settings() {
    let folder = Folder::with(&[("a.cnf", "-A B\n"), ("my.cnf", "[mysqld]\nport = 3306\n"), ("b.cnf", "%PDF-1.4")]);
    let outcome = |name| {
        let run = folder.run(&["detect", name]);
        (run.status, run.stdout)
    };
    assert_eq!(outcome("a.cnf"), (0, "clauses\n".to_owned()));
    assert_eq!([outcome("my.cnf"), outcome("b.cnf")], [(1, String::new()), (1, String::new())]);
    assert_eq!(outcome("missing.cnf").0, 2);
}
