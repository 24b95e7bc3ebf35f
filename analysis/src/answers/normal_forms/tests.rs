//! What is printed reads back with the same meaning.

use fastrand::Rng;
use prop_logic::Budget;
use prop_syntax::Style;

use crate::testing::{program, verdicts};
use crate::*;

#[test]
fn printed_clauses_read_back_as_the_same_knowledge() {
    let mut converted = 0;
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let sentences = [random::formula(rng).text, random::formula(rng).text];
        let program = program(&sentences.join("\n"));
        let budget = Budget::default();
        let conversion =
            Conversion::of_scope(&program, TOP_LEVEL, [Style::Words, Style::Ascii, Style::Unicode][rng.usize(..3)]);
        let original = format!("({}) and ({})", sentences[0], sentences[1]);
        let as_formula = |list: &ClauseList| {
            let clauses = list.lines().filter_map(|line| Some(format!("({})", line.split_once("  #")?.0)));
            clauses.collect::<Vec<_>>().join(" and ")
        };
        for list in [conversion.clauses(&budget), conversion.steps(&budget).result].iter().flatten() {
            assert_eq!(verdicts(&format!("? ({original}) <-> {}", as_formula(list))), "entailed", "{original}");
            converted += 1;
        }
        let definitional = as_formula(&conversion.definitional(&budget).unwrap());
        assert_eq!(verdicts(&format!("? {definitional} -> ({original})")), "entailed", "{original}");
    }
    assert!(converted >= 170, "only {converted} of 200 conversions were checked");
}

#[test]
fn a_helper_never_takes_a_name_in_use() {
    let program = program("_h1 or (_hh1 and B)");
    let conversion = Conversion::of_scope(&program, TOP_LEVEL, Style::Words);
    let helpers: Vec<_> = conversion.definitional(&Budget::default()).unwrap().helpers().collect();
    assert_eq!(helpers, [("_hhh1".to_owned(), "_hh1 and B".to_owned())]);
}
