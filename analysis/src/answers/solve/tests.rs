//! Verdicts against a truth table, and what they are judged to mean.

use std::time::Duration;

use fastrand::Rng;
use prop_logic::{Budget, Model, cnf};
use prop_syntax::Verdict;

use crate::testing::{TIMEOUT, described, program, verdicts};
use crate::*;

const PIGEONS: &str = "forall p in 1..15: exists h in 1..14: In(p, h)
    forall h in 1..14, p in 1..15, q in p+1..15: not (In(p, h) and In(q, h))";

#[test]
fn verdicts_and_counts_match_the_truth_table() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let sentences: Vec<_> = (0..rng.usize(..4)).map(|_| random::formula(rng)).collect();
        let query = random::formula(rng);
        let worlds = random::worlds(&sentences);
        let can_hold = worlds & query.table != 0;
        let can_fail = worlds & !query.table != 0;
        let expected = match (can_hold, can_fail) {
            (true, true) => "undetermined consistent",
            (true, false) => "entailed consistent",
            (false, true) => "contradicted contradiction",
            (false, false) => "inconsistent contradiction",
        };
        let kb: String = sentences.iter().map(|sentence| format!("{}\n", sentence.text)).collect();
        let text = format!("{kb}? {0}\nsuppose {0}", query.text);
        assert_eq!(verdicts(&text), expected, "{text}");

        let counted = program(&format!("{kb}forall i in 0..4: P(i) or true\nexpect models {}", worlds.count_ones()));
        assert_eq!(Answers::of(&counted, TIMEOUT).findings(&counted), [], "{kb}");
    }
}

#[test]
fn cnf_of_written_formulas_matches_the_truth_table() {
    let mut converted = 0;
    for seed in 0..400 {
        let written = random::formula(&mut Rng::with_seed(seed));
        let program = program(&format!("forall i in 0..4: P(i)\n{}", written.text));
        let Ok(clauses) = cnf(&program.formulas, program.sentences[1].formula, true, &Budget::default()) else {
            continue;
        };
        for world in 0..32 {
            let model: Model = (0..random::ATOMS).map(|atom| world >> atom & 1 == 1).collect();
            let holds = clauses.iter().all(|clause| clause.iter().any(|&literal| model.satisfies(literal)));
            assert_eq!(holds, written.table >> world & 1 == 1, "{}", written.text);
        }
        converted += 1;
    }
    assert!(converted >= 380, "only {converted} cases ran");
}

#[test]
fn remembered_answers_equal_fresh_ones() {
    let rng = &mut Rng::with_seed(7);
    let mut memo = Memo::default();
    let mut lines: Vec<String> = vec![String::new(); 8];
    for _ in 0..400 {
        let line = rng.usize(..lines.len());
        lines[line] = format!("{}{}", ["", "", "? ", "suppose ", "# "][rng.usize(..5)], random::formula(rng).text);
        let text =
            format!("{}\nproblem \"p\" {{\n{}\nexpect models 4\n}}", lines[..3].join("\n"), lines[3..].join("\n"));
        let program = program(&text);
        let remembered = Solving { timeout: TIMEOUT, memo: Some(&mut memo), ..Solving::default() }.run(&program);
        let fresh = Answers::of(&program, TIMEOUT);
        assert_eq!(remembered.questions, fresh.questions, "{text}");
        assert_eq!(remembered.findings(&program), fresh.findings(&program), "{text}");
    }
}

#[test]
fn problems_that_share_a_solver_get_the_verdicts_that_each_gets_alone() {
    for seed in 0..25 {
        let rng = &mut Rng::with_seed(seed);
        let top = format!(
            "{} or P(0)\nforall i in 1..150: Link(i) -> Link(i + 1)\nLink(151) -> P(1)\n",
            random::formula(rng).text
        );
        let problem = |number| {
            let [own, query, supposed] = [(); 3].map(|()| random::formula(rng).text);
            let link = rng.usize(1..150);
            format!("problem \"{number}\" {{\n{own}\n? {query}\nsuppose Link({link}) and ({supposed})\n}}\n")
        };
        let text = top + &(0..20).map(problem).collect::<String>();
        let program = program(&text);
        let answers = Answers::of(&program, TIMEOUT);
        for (question, &together) in answers.questions.iter().enumerate() {
            assert_eq!(together, Some(verdict_of(&program, question, &Budget::default())), "{text}");
        }
    }
}

#[test]
fn an_untouched_scope_is_not_solved_again() {
    let mut memo = Memo::default();
    let mut solve =
        |text: &str, timeout| Solving { timeout, memo: Some(&mut memo), ..Solving::default() }.run(&program(text));
    solve("problem \"p\" { A; ? A }\nproblem \"q\" { B; ? B }", TIMEOUT);
    let without_time = solve("problem \"q\" { C; ? B }\n# moved\nproblem \"p\" { fact: A; ? A }", Duration::ZERO);
    assert_eq!([without_time.verdict(0), without_time.verdict(1)], [Some(Verdict::Unknown), Some(Verdict::Entailed)]);
}

#[test]
fn a_hard_scope_does_not_hold_up_an_easy_one() {
    let program = program(&format!("problem \"hard\" {{\n{PIGEONS}\n? A\n}}\nproblem \"easy\" {{ A; ? A }}"));
    let mut solving = Solving { timeout: Duration::MAX, ..Solving::default() };
    let cancel = solving.cancel.clone();
    let mut stop_once_answered = |answers: &Answers| answers.verdict(1).into_iter().for_each(|_| cancel.cancel());
    solving.progress = Some(&mut stop_once_answered);
    assert_eq!(solving.run(&program).questions, [None, Some(Ok(Verdict::Entailed))]);
}

#[test]
fn running_out_of_time_judges_nothing() {
    let program = program(&format!("{PIGEONS}\n? A expect entailed\nexpect models 3"));
    let answers = Answers::of(&program, Duration::from_millis(50));
    assert!(answers.ran_out() && answers.verdict(0) == Some(Verdict::Unknown));
    let codes: Vec<_> = answers.findings(&program).iter().map(|finding| finding.diagnostic.code.name()).collect();
    assert_eq!(codes, ["unanswered"]);
}

#[test]
fn conflicts_and_expectations_are_judged() {
    let cases = [
        "A\nB\nA -> C\nnot C\n? B",
        "A and not A\nproblem \"p\" { B }",
        "A\nproblem \"p\" { not A }\nproblem \"q\" { not A; expect models 0 }\nproblem \"r\" { not A; ? B expect inconsistent }",
        "import \"a.prop\"\nnot B\n=== a.prop\nA\nA -> B",
        "A or B\n? A expect entailed\nsuppose A expect contradiction\nexpect models 1\nexpect models 0\nexpect models 3",
        "A or B\n? A expect entailed\nexpect models 1\ntask t: ...",
    ];
    let show = |text: &&str| {
        let program = program(text);
        format!("{text}\n{}", described(&program, &Answers::of(&program, TIMEOUT).findings(&program)))
    };
    insta::assert_snapshot!(cases.iter().map(show).collect::<String>());
}
