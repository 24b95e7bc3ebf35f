//! Each slip gets its warning and a fix that says what was meant, and ordinary text gets none.

use crate::*;

/// The code of the only warning, and the text after its first fix. No fix may leave a diagnostic behind.
#[track_caller]
fn check(text: &str, code: &str, fixed: &str) {
    let diagnostics = parse(text).diagnostics;
    let [warning] = &diagnostics[..] else { panic!("{diagnostics:#?}") };
    assert_eq!((warning.severity, warning.code.name()), (Severity::Warning, code));
    assert_eq!(Edit::apply(&warning.fixes[0].edits, text), fixed);
    for fix in &warning.fixes {
        let after = Edit::apply(&fix.edits, text);
        assert_eq!(parse(&after).diagnostics, [], "{after}");
        if fix.title.starts_with("Keep the meaning") {
            assert_eq!(meaning(&after), meaning(text));
        }
    }
}

fn meaning(text: &str) -> Vec<String> {
    let tree = parse(text);
    let printer = Printer { names: &tree.names, style: Style::Words, brackets: Brackets::Full };
    tree.statements.iter().filter_map(Statement::formula).map(|formula| printer.formula(formula)).collect()
}

#[test]
fn notation_from_elsewhere() {
    for (text, fixed) in [
        ("? Fog |- not Late", "? Fog -> not Late"),
        ("A -> B |- ~A or B", "query (A -> B) -> ~A or B"),
        ("KB |- Wet", "query Wet"),
        ("Rain\n|- Wet", "Rain\nquery Wet"),
        ("A|-~B", "query A -> ~B"),
        ("(A |- B) and C", "(A or not B) and C"),
        ("late :- fog", "fog -> late"),
        ("late:-fog & dark", "fog & dark -> late"),
        ("?- wet", "? wet"),
        ("P -> Q\nP\n=> Q", "P -> Q\nP\nquery Q"),
        ("(A && B) ^ C", "(A && B) xor C"),
        ("Rain: False", "not Rain"),
        ("C -> nand(A, B)", "C -> not (A and B)"),
        ("Equivalent(A, B)", "(A <-> B)"),
        ("ask(Wet)", "query Wet"),
        ("exactly_one(A, B, C)", "exactly 1 of (A, B, C)"),
        ("\"Rain ==> Wet\"", "(Rain ==> Wet)"),
        ("exactly 1 of (A or B or C)", "exactly 1 of (A, B, C)"),
    ] {
        check(text, "borrowed-notation", fixed);
    }
}

#[test]
fn text_that_was_not_meant_as_a_sentence() {
    for (text, fixed) in [
        ("-- rules\nA", "# rules\nA"),
        ("  ––– Facts", "  # Facts"),
        ("--rules", "# rules"),
        ("- Rain -> Wet", "Rain -> Wet"),
        ("A\n;; rules", "A\n# rules"),
        ("? A; B", "? A; ? B"),
        ("A\nQUERY\nB", "A\n# QUERY\nquery B"),
        ("Rain ->\n  Wet\n  Cold", "Rain ->\n  Wet\n  and Cold"),
    ] {
        check(text, "stray-sentence", fixed);
    }
}

#[test]
fn more_labels_that_ask_nothing() {
    check("Question: Wet", "label-not-query", "query Wet");
    check("classify: A -> A", "label-not-query", "classify A -> A");
}

#[test]
fn lines_that_regroup() {
    for (text, fixed) in [
        ("A v B\n^ C v D", "(A v B)\n^ (C v D)"),
        ("task t: A or B and # why\n  C", "task t: (A or B) and # why\n  C"),
        ("A or B\r\nand C or D\r\nand E or F", "(A or B)\r\nand (C or D)\r\nand (E or F)"),
        ("Rain -> Wet\n  and Rain", "(Rain -> Wet)\n  and Rain"),
        ("Rain\n  and Rain -> Wet", "Rain\n  and (Rain -> Wet)"),
        ("not (A | B\n  & C)", "not ((A | B)\n  & C)"),
        ("forall x in S: P(x)\n  -> Q", "(forall x in S: P(x))\n  -> Q"),
        (
            "exactly 1 x in S: P(x)\n  and exactly 1 x in S: Q(x)",
            "(exactly 1 x in S: P(x))\n  and exactly 1 x in S: Q(x)",
        ),
    ] {
        check(text, "regrouped-lines", fixed);
    }
}

#[test]
fn formatting_hides_no_slip() {
    let slips = "? A  |- B\nlate :- fog\n?- wet\n-- rules\n- Rain\n";
    assert_eq!(format(&format!("{slips}A->B"), None), format!("{slips}A -> B\n"));
}

#[test]
fn advice_says_what_was_meant() {
    for (text, fixed) in [
        ("B1,1 <-> P1,2 or P_2,1,3", "B(1, 1) <-> P(1, 2) or P(2, 1, 3)"),
        ("exactly 1 of (P1,2, Q)", "exactly 1 of (P(1, 2), Q)"),
        ("not P_{1,2}", "not P(1, 2)"),
        ("P1.2", "P(1, 2)"),
        ("late :- fog, not bus.", "fog and not bus -> late"),
        ("late :- fog.", "fog -> late"),
        ("?- wet.", "? wet"),
        ("1. Rain -> Wet", "Rain -> Wet"),
        ("2) Rain", "Rain"),
        ("late :- fog, At(a, 1).", "fog and At(a, 1) -> late"),
        ("A -> B, A |- B", "query A -> B, A |= B"),
        ("? |- A or not A", "? |= A or not A"),
        ("-- the rules", "# the rules"),
        ("--- rules ---", "# rules ---"),
        ("A -> B -- rule one", "A -> B # rule one"),
        ("A\n-----\nB", "A\n# \nB"),
        ("Therefore, Wet", "query Wet"),
        ("A =/= B", "A xor B"),
    ] {
        let errors = parse(text).diagnostics;
        assert_eq!(Edit::apply(&errors[0].fixes[0].edits, text), fixed);
    }
    assert!(parse("Or(A, And(B, C))").diagnostics[0].full_message().contains("`A Or B`"));
}

#[test]
fn ordinary_text_stays_quiet() {
    for text in [
        "A |-B; A | -B; A|-B|-C; A or - B",
        "r1:-A; rule: -A; task t:-A; ? -A",
        "--A\n--Rain -> Wet\n-A\n- A v - B",
        "A ^ B v C; A & B | C; A ^ B | C",
        "forall x in S, y in S: Equivalent(x, y) or Ask(x)",
        "Tell(a, b); Goal; Ask(a) -> B; Any(1, 2)",
        "\"it rains and snows\" -> \"R&D -> a new product\"",
        "A; ? A; ? B\nQuestion\n? Question",
        "A and B\n  or C and D\n  -> E",
        "A and B\n  and C -> D",
        "A -> B and C\n  and D",
        "A -> B\n  or C",
        "(A or B)\n  and (C or D)",
        "A\n  -> B\n  and C",
        "A ->\n  B\nC",
        "A\n  => B\nA & B\n=> C",
        "query A or B,\n  A -> C\n  |= B or C",
        "forall x in S: P(x)\n  -> Q(x)",
        "exactly 1 x in S:\n  P(x)\n  and Q",
    ] {
        assert_eq!(parse(text).diagnostics, [], "{text}");
    }
}
