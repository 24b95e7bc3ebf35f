//! Evidence against a truth table, and as a reader sees it.

use fastrand::Rng;
use prop_logic::{Atom, Budget, Literal, Model};
use prop_syntax::Verdict;

use crate::testing::{TIMEOUT, program};
use crate::*;

fn evidence(program: &Program) -> (Verdict, Evidence) {
    let verdict = verdict_of(program, 0, &Budget::default()).unwrap();
    (verdict, Explainer::new(program, program.questions[0].scope).evidence(0, verdict, &Budget::default()).unwrap())
}

#[test]
fn evidence_holds_up_against_the_truth_table() {
    let world_of = |model: &Model| (0..5).map(|atom| u32::from(model.value(Atom(atom))) << atom).sum::<u32>();
    let worlds_with = |fact: Literal| {
        (0..32)
            .filter(|world| (world >> fact.atom().0 & 1 == 1) == fact.is_positive())
            .map(|world| 1 << world)
            .sum::<u32>()
    };
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let sentences: Vec<_> = (0..rng.usize(..5)).map(|_| random::formula(rng)).collect();
        let query = random::formula(rng);
        let worlds = random::worlds(&sentences);
        let kb: String = sentences.iter().map(|sentence| format!("{}\n", sentence.text)).collect();
        // The first line numbers the atoms as the truth table does.
        let text = format!("forall i in 0..4: P(i) or true\n{kb}? {}", query.text);
        match evidence(&program(&text)) {
            (verdict, Evidence::Because(because)) => {
                let excluded = match verdict {
                    Verdict::Entailed => !query.table,
                    Verdict::Contradicted => query.table,
                    _ => u32::MAX,
                };
                let members = || because.reasons.iter().map(|reason| reason.sentence - 1);
                let without =
                    |left_out| random::worlds(members().filter(|&it| it != left_out).map(|it| &sentences[it]));
                assert_eq!(without(usize::MAX) & excluded, 0, "{text}");
                assert!(members().all(|member| without(member) & excluded != 0), "{text}");
            }
            (_, Evidence::BothWays(both)) => {
                assert_eq!((worlds & query.table) >> world_of(&both.model) & 1, 1, "{text}");
                assert_eq!((worlds & !query.table) >> world_of(&both.counter_model) & 1, 1, "{text}");
                for left in both.missing_facts.iter().map(|&fact| worlds & worlds_with(fact)) {
                    assert!(left != 0 && left & !query.table == 0, "{text}");
                }
            }
            (_, Evidence::Possible(..)) => panic!("a query is never `consistent`"),
        }
    }
}

#[test]
fn each_kind_of_evidence_reads_well() {
    let cases = [
        "import \"a.prop\"\nP(2, b)\nOther\n? Q(b)\n=== a.prop\nrule: forall i in 1..3, k in {a, b}: # why\n  P(i, k) -> Q(k)",
        "Rain -> Wet\nnot Wet\n? Rain",
        "? A or not A",
        "A; B; not A; ? B",
        "atom Wet \"the street is wet\"\nRain -> Wet; Sprinkler -> Wet; Cold\n? Wet",
        "A -> B; A; suppose not B",
        "A; suppose B\ntask t: ...",
    ];
    let show = |text: &&str| {
        let program = program(text);
        let (verdict, evidence) = evidence(&program);
        let blocks = evidence_blocks(&program, 0, verdict, &Ok(evidence), TIMEOUT, Detail::Full);
        format!("{text}\n{}", report::terminal(&[vec![verdict_line(&program, 0, verdict)], blocks].concat(), 4, false))
    };
    insta::assert_snapshot!(cases.iter().map(show).collect::<String>());
}
