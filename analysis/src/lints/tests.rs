use prop_logic::Cancel;
use prop_syntax::{Code, Edit, Span};

use super::{lints, silencing, solver_hints};
use crate::answers::Answers;
use crate::lints::all_findings;
use crate::program::{Finding, Program};
use crate::random;
use crate::testing::{TIMEOUT, described, program};

fn found(text: &str) -> (Program, Vec<Finding>) {
    let program = program(text);
    let answers = Answers::of(&program, TIMEOUT);
    let more = [answers.findings(&program), lints(&program), solver_hints(&program, &answers, &Cancel::default())];
    let findings = all_findings(&program, more.concat());
    (program, findings)
}

/// Each text has a finding with `code` at `$0`, and its first fix, if any, gives the second text.
#[track_caller]
fn check(code: Code, cases: &[(&str, &str)]) {
    for (marked, fixed) in cases {
        let cursor = marked.find("$0").unwrap() as u32;
        let (program, findings) = found(&marked.replace("$0", ""));
        let here: Vec<_> = findings.iter().map(|it| &it.diagnostic).filter(|it| it.span.start == cursor).collect();
        let codes: Vec<_> = here.iter().map(|it| it.code).collect();
        assert_eq!(codes, [code], "{marked}\n{}", described(&program, &findings));
        let result = here[0].fixes.first().map(|fix| Edit::apply(&fix.edits, &program.root().text));
        assert_eq!(result.unwrap_or_default(), *fixed, "{marked}");
    }
}

#[track_caller]
fn check_quiet(texts: &[&str]) {
    for text in texts {
        let (program, mut findings) = found(text);
        findings.retain(|it| !matches!(it.diagnostic.code, Code::OpenTask | Code::Syntax));
        assert_eq!(described(&program, &findings), "", "{text}");
    }
}

#[test]
fn typos() {
    check(
        Code::Typo,
        &[
            ("Rain -> $0Wett\nRain\n? Wet", "Rain -> Wet\nRain\n? Wet"),
            ("Rain -> Wet\nRain\n? $0Wett expect undetermined", "Rain -> Wet\nRain\n? Wet expect undetermined"),
            ("P -> Q\n$0p", "P -> Q\nP"),
            (
                "Rain -> A; Rain -> B; Rain -> C\n$0rain or D; rain or E",
                "Rain -> A; Rain -> B; Rain -> C\nRain or D; Rain or E",
            ),
            ("let K = {$0whitee}\nH(white) or G(white)", "let K = {white}\nH(white) or G(white)"),
            ("Holds(1) or Holds(2)\nnot $0Hodls(1)", "Holds(1) or Holds(2)\nnot Holds(1)"),
            (
                "let K = {white, red}\nexists k in K: H(k)\nH($0whte)",
                "let K = {white, red}\nexists k in K: H(k)\nH(white)",
            ),
            ("exists s in {Amy, Bob}: s\nnot $0Ammy", "exists s in {Amy, Bob}: s\nnot Amy"),
            ("import \"r.prop\"\n$0Rian\n=== r.prop\nRain -> Wet", "import \"r.prop\"\nRain"),
            ("\"it rains\" -> A\n$0\"it rians\"", "\"it rains\" -> A\n\"it rains\""),
        ],
    );
    check_quiet(&[
        "B11 <-> P12 or P21\nB12 -> P11",
        "mythical -> immortal\nnot mythical -> mortal\nimmortal -> horned",
        "Ann or Anna",
        "Bill -> A\nBell -> B",
        "problem \"a\" { rain }\nproblem \"b\" { Rain }",
        "let Box = 1..2\nforall b in Box: box(b) or B",
        "let S = {ann, anna}\nforall s in S: P(s)",
        "Wett -> A\nWet -> B\nWett and and Wet",
    ]);
}

#[test]
fn a_v_without_spaces() {
    check(
        Code::JoinedV,
        &[
            ("$0AvB", "A v B"),
            ("~$0pvqvr", "~p v q v r"),
            ("Cave -> Pit\n$0CavevPit", "Cave -> Pit\nCave v Pit"),
            ("A -> B\n? $0AVB", "A -> B\n? A v B"),
        ],
    );
    check_quiet(&["Eve or Ava or eve or Cave or AVB or TvShow or Pvs", "\"AvB\"", "atom AvB\nAvB"]);
}

#[test]
fn undeclared_atoms() {
    check(
        Code::UndeclaredAtom,
        &[
            ("atom Wet\n$0Wett\n? Wett", "atom Wet\nWet\n? Wet"),
            ("atom A\nA -> $0Wett\nWet or not Wet", "atom A\nA -> Wet\nWet or not Wet"),
            ("atom B11\r\nB11 or $0B12", "atom B11\r\natom B12\r\nB11 or B12"),
            ("problem \"p\" {\n  atom A\n  A or $0P(1)\n}", "problem \"p\" {\n  atom A\n  atom P(x)\n  A or P(1)\n}"),
            ("import \"r.prop\"\nA or $0B\n=== r.prop\natom A", "import \"r.prop\"\natom B\nA or B"),
        ],
    );
    check_quiet(&[
        "B\nproblem \"p\" { atom A; A }\nproblem \"q\" { C }",
        "atom A\natom B the b\nA or B",
        "atom A\nlet a = A\na",
    ]);
}

#[test]
fn arities() {
    check(
        Code::Arity,
        &[
            ("$0Pit(1)\nPit(1, 2) or Pit(2, 1)", ""),
            ("atom Pit(x, y)\n$0Pit(1) or Pit(2)", ""),
            ("Safe(1)\nproblem \"p\" { ? $0Safe }", ""),
        ],
    );
    check_quiet(&["problem \"a\" { P(1) }\nproblem \"b\" { P }", "atom P(x)\natom P(x, y)\nP(1) or P(1, 2)"]);
}

#[test]
fn queries_about_unknown_atoms() {
    check(
        Code::UnknownAtom,
        &[
            ("Rain\n? Rain and $0Cold", ""),
            ("forall i in 1..2: P(i)\n? P(1) and $0P(3)", ""),
            ("Wet\n? $0Wat", "Wet\n? Wet"),
            ("A\nproblem \"a\" { B }\nproblem \"b\" { ? $0B }", ""),
        ],
    );
    check_quiet(&["? A -> B", "P\n? P or Q", "A\n? B expect undetermined", "A\ntask t: ...\n? B", "A\nsuppose B"]);
}

#[test]
fn forgotten_variables() {
    check(
        Code::UnboundIndex,
        &[
            ("forall i in 1..2: P($0j) or Q(j)", "forall i in 1..2: P(i) or Q(i)"),
            ("forall b in 1..2: P(b)\nr: P($0b) -> Q", "forall b in 1..2: P(b)\nr: forall b in 1..2: P(b) -> Q"),
            (
                "forall x in 1..2: P(x) or A\nr: Q($0x) -> R(x)",
                "forall x in 1..2: P(x) or A\nr: forall x in 1..2: Q(x) -> R(x)",
            ),
            ("Human(socrates)\nHuman($0x) -> Mortal(x)", ""),
        ],
    );
    check_quiet(&[
        "Good(x) or Good(y) or Good(z)",
        "Knight(a) <-> not Knight(b)",
        "forall d in {x, y}: G(d) or A\nG(x) -> B",
    ]);
}

#[test]
fn members_that_are_numbers() {
    check(Code::NumberInSet, &[("let n = 4\nlet Dir = {$0n, s, e, w}", "let n = 4\nlet Dir = {n_, s, e, w}")]);
    check_quiet(&[
        "let n = 4\nlet m = 2\nlet S = {1, m, n}",
        "let n = 4\nforall i in 1..2, j in {i, n}: P(i, j)",
        "problem \"a\" { let n = 2; P(n) }\nproblem \"b\" { exists d in {n, s}: Q(d) }",
    ]);
}

#[test]
fn whole_statements() {
    check(Code::TaskShape, &[("task t (1 point, cnf): $0A -> B", "")]);
    check(Code::UnusedLet, &[("let $0n = 2\r\nA\r\n? A", "A\r\n? A")]);
    check(
        Code::EmptyQuantifier,
        &[("$0forall i in 3..1: P(i)", "forall i in 1..3: P(i)"), ("A or $0exists i in 1..2 where i > 2: P(i)", "")],
    );
    check(
        Code::DuplicateTitle,
        &[("problem \"a\" { A }\n$0problem \"a\" { B }", "problem \"a\" { A }\nproblem \"a (2)\" { B }")],
    );
    check(Code::DuplicateLabel, &[("import \"r.prop\"\n$0r: A\n=== r.prop\nr: B", "import \"r.prop\"\nr_2: A")]);
    check_quiet(&["let n = 2\nA", "let n = 2\ntask t: ...\n? A", "forall i in 1..2: forall j in i + 1..2: P(i, j)"]);
}

#[test]
fn what_only_the_solver_can_tell() {
    check(Code::ConstantTask, &[("task t: $0A -> A", ""), ("task t: $0A and not A\nexpect models 0", "")]);
    check(Code::AlwaysTrue, &[("B\n$0A -> A or C\n", "B\n")]);
    check(Code::ImpossiblePremise, &[("$0A and not A -> B", ""), ("Cat -> not Dog\n$0Cat and Dog -> Odd", "")]);
    check(Code::Redundant, &[("A -> B\nB -> C\n$0A -> C\n", "A -> B\nB -> C\n"), ("A; $0A", "A; ")]);
    check_quiet(&[
        "Rain -> Wet\nnot Rain",
        "Amy <-> Cal and Amy\nBob <-> not Cal\nCal <-> Bob or not Amy",
        "A -> not B; B -> not A; A -> not C; C -> not A; B -> not C; C -> not B; A -> not D; D -> not A",
        "Rain -> Wet\nWet",
        "true",
        "A -> B\nproblem \"p\" { not A and not B }",
    ]);
}

#[test]
fn removing_what_is_hinted_at_keeps_the_models() {
    let mut rng = fastrand::Rng::with_seed(9);
    let mut removed = 0;
    for _ in 0..150 {
        let sentences: Vec<_> = (0..4).map(|_| random::formula(&mut rng)).collect();
        let text = sentences.iter().map(|it| it.text.as_str()).collect::<Vec<_>>().join("\n");
        let (program, findings) = found(&text);
        let is_hinted = |line: usize| {
            let hints = findings.iter().filter(|it| {
                matches!(it.diagnostic.code, Code::AlwaysTrue | Code::Redundant | Code::ImpossiblePremise)
            });
            hints.map(|it| program.root().lines.line_of(it.diagnostic.span.start)).any(|it| it == line)
        };
        let kept: Vec<_> = sentences.iter().enumerate().filter(|&(line, _)| !is_hinted(line)).map(|it| it.1).collect();
        removed += sentences.len() - kept.len();
        assert_eq!(random::worlds(kept), random::worlds(&sentences), "{text}");
    }
    assert!(removed > 30, "{removed}");
}

#[test]
fn comments_silence_warnings_but_no_errors() {
    check_quiet(&[
        "AvB # prop: allow joined-v -- a team's name",
        "// prop: allow joined-v, chained-connective\n## about it\nA -> B\n  -> CvD",
        "AvB\nCvD\n# prop: allow-file joined-v",
        "problem \"a\" { A }\n# prop: allow duplicate-title\nproblem \"a\" { B }",
        "A # prop: allowed, as the book says",
    ]);
    check(
        Code::JoinedV,
        &[
            ("AvB # prop: allow joined-v\n$0CvD", "AvB # prop: allow joined-v\nC v D"),
            ("$0AvB # prop: allow typo", "A v B # prop: allow typo"),
        ],
    );
    check(Code::UndefinedName, &[("forall x in $0S: P(x) # prop: allow undefined-name", "")]);
    check(Code::UnknownCode, &[("A # prop: allow $0tpyo", "A # prop: allow typo"), ("A $0# prop: allow", "")]);
}

#[test]
fn the_fix_that_silences_does_so() {
    for text in ["AvB  \r\n", "AvB // why", "AvB # prop: allow typo", "AvB and\n  C", "AvB -> C -> D"] {
        let mut text = text.to_owned();
        for _ in 0..found(&text).1.len() {
            let (program, findings) = found(&text);
            text = Edit::apply(&silencing(&program, &findings[0]).unwrap().edits, &text);
        }
        assert!(text.contains("joined-v") && found(&text).1.is_empty(), "{text}");
    }
    let (program, findings) = found("A B");
    assert_eq!((findings[0].diagnostic.span, silencing(&program, &findings[0])), (Span::new(2, 3), None));
}

#[test]
fn lints_read_well() {
    let texts = [
        "Rain -> Wett\nrain\nRain or Wet\nWet -> AvB\nP(1) or P(1, 2)\nP(x)\n? Cold and Dark",
        "atom Wet\nlet n = 4\nlet Dir = {n, s}\nWett or Dry\nforall i in 2..1: Wet\n? Wet",
        "A -> B\nB -> not C\nA -> not C\nA and C -> D\nE or not E\ntask t: F -> F",
    ];
    let shown = texts.map(|text| {
        Some(found(text)).map(|(program, findings)| format!("{text}\n{}", described(&program, &findings))).unwrap()
    });
    insta::assert_snapshot!(shown.join("\n"));
}
