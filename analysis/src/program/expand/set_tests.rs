//! Set operators, members that name a set, and narrowed ranges, against brute force.

use prop_syntax::Code;

use super::tests::{codes, expanded};
use crate::program::TOP_LEVEL;
use crate::testing::{described, program, verdicts};

fn atoms_and_errors(text: &str) -> (Vec<String>, Vec<String>) {
    let program = program(text);
    let mut atoms = Vec::new();
    let mut pending = program.kb_formulas(TOP_LEVEL);
    while let Some(formula) = pending.pop() {
        if let prop_logic::Node::Atom(atom) = program.formulas.node(formula) {
            atoms.push(program.atoms.name(atom));
        }
        pending.extend(program.formulas.operands(formula).rev());
    }
    (atoms, program.findings.iter().map(|finding| finding.diagnostic.full_message()).collect())
}

/// The text of a set of `width`-tuples, and its members in order.
fn random_set(rng: &mut fastrand::Rng, width: usize, depth: u32) -> (String, Vec<Vec<i64>>) {
    let (text, members): (String, Vec<Vec<i64>>) = match rng.usize(..if depth == 0 { 2 } else { 6 }) {
        0 if width == 1 => {
            let low = rng.i64(0..3);
            let high = rng.i64(0..4);
            (format!("({low}..{high})"), (low..=high).map(|it| vec![it]).collect())
        }
        2 | 3 if width > 1 => {
            let cut = rng.usize(1..width);
            let (left, a) = random_set(rng, cut, depth - 1);
            let (right, b) = random_set(rng, width - cut, depth - 1);
            (format!("({left} * {right})"), a.iter().flat_map(|a| b.iter().map(|b| [&a[..], b].concat())).collect())
        }
        4 | 5 => {
            let (left, a) = random_set(rng, width, depth - 1);
            let (right, b) = random_set(rng, width, depth - 1);
            match rng.bool() {
                true => (format!("({left} + {right})"), [a, b].concat()),
                false => (format!("({left} - {right})"), a.into_iter().filter(|it| !b.contains(it)).collect()),
            }
        }
        _ => {
            let members: Vec<Vec<i64>> =
                (0..rng.usize(..5)).map(|_| (0..width).map(|_| rng.i64(0..3)).collect()).collect();
            (format!("{{{}}}", members.iter().map(|it| tuple(it)).collect::<Vec<_>>().join(", ")), members)
        }
    };
    let is_first = |(position, member): &(usize, &Vec<i64>)| !members[..*position].contains(member);
    (text, members.iter().enumerate().filter(is_first).map(|(_, member)| member.clone()).collect())
}

fn tuple(parts: &[i64]) -> String {
    format!("({})", parts.iter().map(i64::to_string).collect::<Vec<_>>().join(","))
}

#[test]
fn operators_give_the_members_that_lists_would() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut members_seen = 0;
    for _ in 0..400 {
        let width = rng.usize(1..4);
        let (set, members) = random_set(&mut rng, width, 3);
        let variables = ["a", "b", "c"][..width].join(", ");
        let expected: Vec<_> = members.iter().map(|member| format!("P{}", tuple(member))).collect();
        members_seen += expected.len();
        let text = format!("let S = {set}\nforall ({variables}) in S: P({variables})");
        assert_eq!(atoms_and_errors(&text), (expected, Vec::new()), "{text}");
    }
    assert!(members_seen > 800, "{members_seen}");
}

#[test]
fn operators_follow_arithmetic_in_precedence_and_see_variables() {
    let text = "let X = 1..2\nlet Wall = {(2, 1)}\nforall (x, y) in X * X - Wall + {(0, 0)}: P(x, y)";
    assert_eq!(expanded(text), "P(1,1) and P(1,2) and P(2,2) and P(0,0)");
    assert_eq!(expanded("let S = {a, b}\nforall x in S, y in S - {x}: P(x, y)"), "P(a,b) and P(b,a)");
}

#[test]
fn a_member_names_the_set_that_is_visible_where_it_is_written() {
    let sets = "let A = {a}\nlet B = 1..2\nlet G = {A, B}\n";
    assert_eq!(expanded(&format!("{sets}forall g in G, x in g: P(g, x)")), "P(A,a) and P(B,1) and P(B,2)");
    assert_eq!(expanded(&format!("{sets}forall g in G, x in g - {{1}} where g != A: P(B, x)")), "P(B,2)");
    assert_eq!(expanded("let A = {a}\nforall (g, k) in {(A, 1)}: exactly k x in g: x"), "exactly 1 of (a)");
    assert_eq!(expanded("let n = 2\nforall x in {n, m}: P(x)"), "P(2) and P(m)");
    let imported = "import \"g.prop\"\nlet A = {a}\n";
    assert_eq!(expanded(&format!("{imported}forall g in G: P(g)\n=== g.prop\nlet G = {{A}}")), "P(A)");
    assert_eq!(codes(&format!("{imported}forall g in G, x in g: P(x)\n=== g.prop\nlet G = {{A}}")), [Code::WrongKind]);

    let problems = "problem \"a\" { import \"g.prop\" }\nproblem \"b\" { let A = {b}; let G = {A} }\n\
        problem \"c\" { import \"g.prop\"; forall g in G, x in g: P(x) }\n=== g.prop\nlet A = {a}\nlet G = {A}";
    let program = program(problems);
    assert_eq!(program.kb_atoms(3).into_iter().map(|it| program.atoms.name(it)).collect::<Vec<_>>(), ["P(a)"]);
}

#[test]
fn mistakes_with_sets_are_named() {
    let cases = [
        "let S = 1..3\nlet T = S - 1",
        "let S = {a}\nforall x in S, y in S - x: P(y)",
        "let S = {2}\nlet T = 1..3 - S",
        "let S = {2}\nlet T = S / S",
        "let S = {2}\nlet T = S * Q",
        "let S = {2}\nlet T = 2 * S",
        "let S = 1..3000\nlet T = S * S\nlet U = {1} * S",
        "forall g in {A}, x in g: P(x)",
        "let A = {1}\nlet B = {1}\nforall g in {A, B} where A == B: P(g)",
    ];
    let show = |text: &&str| {
        let program = program(text);
        format!("{text}\n{}", described(&program, &program.findings))
    };
    insta::assert_snapshot!(cases.iter().map(show).collect::<String>());
}

fn term(rng: &mut fastrand::Rng, depth: u32) -> String {
    match rng.usize(..if depth == 0 { 3 } else { 8 }) {
        0 => rng.choice(["0", "1", "1", "2", "3", "3", "7", "20", "4000000000000000000"]).unwrap().to_owned(),
        1 => "i".to_owned(),
        2 => "j".to_owned(),
        3 => format!("{}({})", rng.choice(["abs", "-"]).unwrap(), term(rng, depth - 1)),
        4 => format!(
            "({} {} {})",
            term(rng, depth - 1),
            rng.choice(["/", "%"]).unwrap(),
            rng.choice(["3", "5", "j"]).unwrap()
        ),
        _ => format!("({} {} {})", term(rng, depth - 1), rng.choice(["+", "-", "*"]).unwrap(), term(rng, depth - 1)),
    }
}

fn condition(rng: &mut fastrand::Rng, depth: u32) -> String {
    let comparison = rng.choice(["==", "==", "!=", "<", "<=", ">", ">="]).unwrap();
    let connective = rng.choice(["and", "and", "or"]).unwrap();
    match rng.usize(..if depth == 0 { 4 } else { 9 }) {
        0..3 => format!("{} {comparison} {}", term(rng, 2), term(rng, 1)),
        3 => rng
            .choice(["(i, j) in W", "i in {1, a, j}", "h == a", "h < 2", "i != W", "(h, i) in W"])
            .unwrap()
            .to_owned(),
        4 => format!("not ({})", condition(rng, depth - 1)),
        _ => format!("({} {connective} {})", condition(rng, depth - 1), condition(rng, depth - 1)),
    }
}

#[test]
fn a_narrowed_range_gives_the_same_sentences_and_errors_as_the_full_one() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut with_atoms = 0;
    for _ in 0..500 {
        let outer = format!("{}..{}", rng.i32(-9..2), rng.i32(6..12));
        let inner = rng.choice(["-4..9", "i + 1..10", "i - 5..i + 5", "1..12 / i", "3..i"]).unwrap();
        let condition = condition(&mut rng, 2);
        // A union is a list, and so each of its members is tried.
        let [narrowed, full] = ["", " + {}"].map(|union| {
            let binders = format!("i in ({outer}){union}, j in ({inner}){union}, h in {{a}}");
            atoms_and_errors(&format!("let W = {{(1, 2), (3, 3)}}\nforall {binders} where {condition}: P(i, j)"))
        });
        with_atoms += usize::from(!full.0.is_empty());
        assert_eq!(narrowed, full, "{outer}, {inner}, {condition}");
    }
    assert!(with_atoms > 150, "{with_atoms}");
}

#[test]
fn a_condition_that_pins_a_variable_down_spares_the_rest_of_its_range() {
    let near = "exists i in S, j in S where abs(i - 7) + abs(j - 1) == 1 and not (i, j) in Wall: P(i, j)";
    assert_eq!(expanded(&format!("let S = 1..1000000000\nlet Wall = {{(6, 1)}}\n{near}")), "P(7,2) or P(8,1)");
}

#[test]
fn variables_that_share_a_set_are_bound_after_it() {
    assert_eq!(expanded("let r = 2\nforall r, c in 1..r: P(r, c)"), "P(1,1) and P(1,2) and P(2,1) and P(2,2)");
    assert_eq!(expanded("let r = 20\nforall r, c in 1..r where r == 1 and c == 20: P(r, c)"), "P(1,20)");
    assert_eq!(expanded("let W = {(1, 2)}\nforall r, c in 1..2 where (r, c) not in W and r != c: P(r, c)"), "P(2,1)");
}

#[test]
fn a_comparison_in_the_body_means_what_it_does_after_where() {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut compared = 0;
    for _ in 0..300 {
        let test =
            format!("i + {} {} {}", term(&mut rng, 1), rng.choice(["=", "!=", "<", ">="]).unwrap(), term(&mut rng, 2));
        let text =
            format!("? (forall i, j in 1..3: {test} -> P(i, j)) <-> (forall i, j in 1..3 where {test}: P(i, j))");
        let errors = codes(&text);
        assert!(errors.iter().all(|&code| code == Code::Arithmetic), "{text}");
        if errors.is_empty() {
            assert_eq!(verdicts(&text), "entailed", "{text}");
            compared += 1;
        }
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn atoms_cannot_be_compared_even_where_a_let_might_have_had_their_name() {
    for (written, fixed) in [("A = B", "A <-> B"), ("Amy!=Bob", "Amy xor Bob")] {
        let program = program(&format!("import \"e.prop\"\n{written}\n=== e.prop\nlet n = 1"));
        let edits = &program.findings[0].diagnostic.fixes[0].edits;
        assert_eq!(prop_syntax::Edit::apply(edits, &program.root().text), format!("import \"e.prop\"\n{fixed}"));
    }
    assert_eq!(expanded("import \"e.prop\"\nA -> who = amy\n=== e.prop\nlet who = amy"), "A -> true");
}
