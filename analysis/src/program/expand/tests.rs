//! Expansion as a user meets it: what a formula turns into, and what each mistake is called.

use prop_logic::Cancel;
use prop_syntax::{Code, Format, Style};

use crate::testing::{Fixture, described, program, verdicts};
use crate::*;

pub(super) fn expanded(text: &str) -> String {
    let program = program(text);
    assert_eq!(described(&program, &program.findings), "", "{text}");
    let writer = Writer::new(&program, Style::Words);
    program
        .kb_formulas(TOP_LEVEL)
        .iter()
        .map(|&it| writer.formula(&program.formulas, it))
        .collect::<Vec<_>>()
        .join("; ")
}

pub(super) fn codes(text: &str) -> Vec<Code> {
    program(text).findings.iter().map(|finding| finding.diagnostic.code).collect()
}

#[test]
fn quantifiers_range_over_sets() {
    assert_eq!(expanded("let n = 3\nforall i in 1..n, j in i+1..n: P(i, j)"), "P(1,2) and P(1,3) and P(2,3)");
    assert_eq!(expanded("exists (a, b) in {(x, 1), (y, 2), (x, 1)} where a != y: P(b, a)"), "P(1,x)");
    assert_eq!(expanded("forall i in 2..1: P(i); exists i in {}: P(i)"), "true; false");
    assert_eq!(expanded("exactly 1 s in {Amy, Bob}: s"), "exactly 1 of (Amy, Bob)");
    assert_eq!(expanded("forall s in {Amy}: s and \"s\""), "Amy and s");
    assert_eq!(expanded("let E = {(1, 2)}\nforall i in 1..2, j in 1..2 where (i, j) in E: P(i, j)"), "P(1,2)");
    assert_eq!(expanded("let n = 5\n(forall n in n..n+1: P(n)) and P(n)"), "(P(5) and P(6)) and P(5)");
    assert_eq!(expanded("forall d in 0..2 where d != 0 and 2 % d == 0: P(d)"), "P(1) and P(2)");
}

#[test]
fn a_range_expands_like_the_list_of_its_members() {
    fn term(rng: &mut fastrand::Rng, depth: u32) -> String {
        match rng.usize(..if depth == 0 { 3 } else { 8 }) {
            0 => rng.choice(["0", "1", "3", "7", "20", "4000000000000000000"]).unwrap().to_owned(),
            1 => "i".to_owned(),
            2 => "j".to_owned(),
            3 => format!("{}({})", rng.choice(["abs", "-"]).unwrap(), term(rng, depth - 1)),
            _ => {
                let operator = rng.choice(["+", "+", "-", "-", "*", "*", "/"]).unwrap();
                format!("({} {operator} {})", term(rng, depth - 1), term(rng, depth - 1))
            }
        }
    }
    fn condition(rng: &mut fastrand::Rng, depth: u32) -> String {
        let comparison = rng.choice(["==", "!=", "<", "<=", ">", ">="]);
        let connective = rng.choice(["and", "or"]);
        match rng.usize(..if depth == 0 { 1 } else { 3 }) {
            0 => format!("{} {} {}", term(rng, 2), comparison.unwrap(), term(rng, 2)),
            1 => format!("not ({})", condition(rng, depth - 1)),
            _ => format!("({} {} {})", condition(rng, depth - 1), connective.unwrap(), condition(rng, depth - 1)),
        }
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..1500 {
        let first = rng.i32(-12..5);
        let condition = condition(&mut rng, 2);
        let members: Vec<_> = (first..=first + 8).map(|member| member.to_string()).collect();
        let [range, list] = [format!("{first}..{}", first + 8), format!("{{{}}}", members.join(", "))].map(|set| {
            let program = program(&format!("forall i in -6..6, j in {set} where {condition}: P(i, j)"));
            let atoms = program.formulas.atoms_in(&program.kb_formulas(TOP_LEVEL));
            let messages: Vec<_> = program.findings.iter().map(|finding| finding.diagnostic.full_message()).collect();
            (atoms.into_iter().map(|atom| program.atoms.name(atom)).collect::<Vec<_>>(), messages)
        });
        assert_eq!(range, list, "{condition}");
    }
}

#[test]
fn division_rounds_down() {
    assert_eq!(expanded("P(7 / 2, -7 / 2, 7 / -2, -7 / -2, 7 % 2, -7 % 2, 7 % -2, -6 % 2)"), "P(3,-4,-4,3,1,1,-1,0)");
    assert_eq!(
        expanded("P(-9223372036854775808, -9223372036854775808 % -1, abs(1 - 2 * 3))"),
        "P(-9223372036854775808,0,5)"
    );
}

#[test]
fn long_chains_keep_their_meaning() {
    let chain = |connective: &str| (0..20).map(|i| format!("A({i})")).collect::<Vec<_>>().join(connective);
    let facts = "forall i in 0..18: A(i); not A(19)";
    assert_eq!(
        verdicts(&format!("{facts}\n? {}\n? {}\n? {}", chain(" -> "), chain(" <-> "), chain(" xor "))),
        "contradicted contradicted entailed"
    );
}

#[test]
fn mistakes_are_named() {
    let cases = [
        "let Row = 1..3\nforall r in Rows: P(r)",
        "forall i in 1..n: P(i)",
        "P(n)\nlet n = 1",
        "forall i in 1..0: P(n)\nlet n = 1",
        "let n = n + 1",
        "let n = 1\nlet n = 2",
        "problem \"p\" { let n = 1 }\nlet n = 2",
        "let n = 1\nn or A",
        "let S = {a}\nS",
        "forall i in 1..2: i",
        "forall x in {a}: P(x + 1)",
        "forall x in {a} where x < 2: P(x)",
        "forall x in {a} where x: P(x)",
        "forall (x, y) in {a}: P(x)",
        "forall e in {(a, b)}: P(e)",
        "let S = {a}\nP(S)",
        "forall i in 0..1: P(1 / i)",
        "P(9223372036854775807 + 1)",
        "let n = 8\nlet half = n // 2\nP(half)",
        "r: A\nr: B",
        "let S = {a b}\nforall x in S: P(x)",
        "forall i in 1..1000000000000: P(i)",
        "task t: ...",
        "import \"gone.prop\"",
        "import \"main.prop\"",
        "import \"a.prop\"\n=== a.prop\nimport \"main.prop\"",
        "import \"a.prop\"\n=== a.prop\n? A and\n\nB or",
        "P(n)\nimport \"a.prop\"\n=== a.prop\nlet n = 1",
        "import \"a.prop\"\nlet n = 2\n=== a.prop\nlet n = 1",
    ];
    let show = |text: &&str| {
        let program = program(text);
        format!("{text}\n{}", described(&program, &program.findings))
    };
    insta::assert_snapshot!(cases.iter().map(show).collect::<String>());
}

#[test]
fn imports_bring_the_top_level_once() {
    let text = "import \"a.prop\"\nimport \"dir/b.prop\"\nP(n)\n=== a.prop\nlet n = 1\nA\n? broken and\nproblem \"p\" { C }\n=== dir/b.prop\nimport \"../a.prop\"\nB(n)";
    assert_eq!(expanded(text), "A; B(1); P(1)");
    assert_eq!(expanded("let n = 1\nimport \"a.prop\"\n=== a.prop\nP(n)"), "P(n)");
    assert_eq!(
        verdicts("problem \"p\" { import \"a.prop\"; ? A }\nproblem \"q\" { ? A }\n=== a.prop\nA"),
        "entailed undetermined"
    );
    assert_eq!(verdicts("import \"a.prop\"\n? A\n=== a.prop\nA\ntask t: ..."), "entailed*");
}

#[test]
fn problems_keep_their_names_to_themselves() {
    let text = "problem \"p\" { let n = 1; r: P(n); ? P(1) }\nproblem \"q\" { r: P(n); ? P(1) }\nP(n); ? P(1)";
    assert_eq!(verdicts(text), "entailed undetermined undetermined");
}

#[test]
fn only_lost_knowledge_makes_verdicts_provisional() {
    assert_eq!(verdicts("A\n? A\n? B and\natom 1\nexpect models\n? P(1 / 0)"), "entailed");
    assert_eq!(verdicts("A\n? A\nproblem \"p\" { B or; ? A }"), "entailed entailed*");
    assert_eq!(verdicts("A\nP(1 / 0)\nproblem \"p\" { ? A }"), "entailed*");
    assert_eq!(verdicts("A\nproblem \"p\" {\n? A"), "entailed*");
}

#[test]
fn bindings_are_limited_for_the_whole_file() {
    let trying = |count: u32| format!("forall i in 1..{count} where i == none: P(i)\n");
    assert_eq!(codes(&(trying(9_999_990) + &trying(11) + &trying(10))), [Code::Limit]);
}

#[test]
fn a_refused_statement_leaves_no_atoms() {
    let program = program("A(0)\nB and forall i in 0..2: A(2 / (2 - i))\nC; A(2); B");
    let names: Vec<_> = program.kb_atoms(TOP_LEVEL).into_iter().map(|atom| program.atoms.name(atom)).collect();
    assert_eq!((names.join(" ").as_str(), program.atoms.count()), ("A(0) C A(2) B", 4));
}

#[test]
fn additions_see_every_let() {
    let fixture = Fixture::new("P(1) -> Q\nlet n = 1");
    let addition =
        |text, role| Addition { source: Source::argument("--flag", text, Format::Prop), statement: 0, scope: 0, role };
    let additions = [addition("P(n)", Role::Fact), addition("Q", Role::Query), addition("Q and", Role::Query)];
    let program = Program::with_additions(fixture.root(), &fixture, &additions, &Cancel::default());
    assert_eq!(Answers::of(&program, testing::TIMEOUT).verdict(0), Some(prop_syntax::Verdict::Entailed));
    assert_eq!((program.questions.len(), program.findings.len(), program.scopes[0].provisional), (1, 1, false));
}
