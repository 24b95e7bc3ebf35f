//! Every method's verdict against a truth table, and the length of a trace.

use fastrand::Rng;

use crate::report::{Block, terminal};
use crate::testing::{TIMEOUT, program};
use crate::*;

#[test]
fn verdicts_agree_with_the_truth_table() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let sentences: Vec<_> = (0..rng.usize(..3)).map(|_| random::formula(rng)).collect();
        let asked = random::formula(rng);
        let worlds = random::worlds(&sentences);
        let can_hold = worlds & asked.table != 0;
        let can_fail = worlds & !asked.table != 0;
        let (question, by_default, by_method) = match (seed % 3, can_hold, can_fail) {
            (0 | 1, false, false) => (if seed % 3 == 0 { "#" } else { "?" }, "inconsistent", "inconsistent"),
            (0, ..) => ("#", "consistent", "consistent"),
            (1, true, false) => ("?", "entailed", "entailed"),
            (1, true, true) => ("?", "undetermined", "not-entailed"),
            (1, false, true) => ("?", "contradicted", "not-entailed"),
            (_, true, _) => ("suppose", "consistent", "consistent"),
            (_, false, _) => ("suppose", "contradiction", "contradiction"),
        };
        let kb: String = sentences.iter().map(|sentence| format!("{}\n", sentence.text)).collect();
        let text = format!("{kb}{question} {}", asked.text);
        let program = program(&text);
        let mut inquiry = Inquiry::of_scope(&program, TOP_LEVEL, TIMEOUT);
        inquiry.question = (question != "#").then_some(0);

        let conclusion = inquiry.by_resolution();
        assert_eq!(conclusion.verdict, by_default, "{text}");
        assert_eq!(conclusion.refutation.is_some(), conclusion.models.is_empty(), "{text}");
        assert!(conclusion.refutation.is_none_or(|refutation| refutation.blocks().len() > 1));
        // The queue keeps tautologies, and on five atoms that can take seconds.
        for name in &METHOD_NAMES[2..] {
            let conclusion =
                inquiry.by_method(textbook_method(name, seed).unwrap(), TraceLength::First(50), &mut Vec::new());
            let may_give_up = matches!(*name, "walksat" | "forward" | "backward") && conclusion.shortfall.is_some();
            assert!(
                conclusion.verdict == by_method || may_give_up && conclusion.verdict == "unknown",
                "{name}: {text}"
            );
        }
    }
}

#[test]
fn a_trace_is_whole_or_cut_or_withheld() {
    let program = program("exists i in 1..11: A(i)\n? A(1)");
    let trace = |length| {
        let mut blocks = Vec::new();
        Inquiry::of_question(&program, 0, TIMEOUT).by_method(prop_logic::Method::TruthTable, length, &mut blocks);
        let rows =
            blocks.iter().filter_map(|it| if let Block::Table { rows, .. } = it { Some(rows.len()) } else { None });
        (rows.collect::<Vec<_>>(), terminal(&blocks, 0, false).contains("--trace"))
    };
    let (pieces, is_cut) = trace(TraceLength::All);
    assert!(pieces.len() > 1 && pieces.iter().sum::<usize>() == 2048 && !is_cut);
    assert_eq!(trace(TraceLength::First(700)), (vec![700], true));
    assert_eq!(trace(TraceLength::IfAtMost(2047)), (vec![], true));
    assert_eq!(trace(TraceLength::IfAtMost(2048)), (vec![2048], false));
}
