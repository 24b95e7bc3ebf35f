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

#[test]
fn dnf_nnf_and_each_of_their_steps_match_the_truth_table() {
    let worlds_of = |text: &str| {
        let program = program(&format!("forall i in 0..4: P(i)\n{text}"));
        let holds = |world: u32| {
            let model = (0..random::ATOMS).map(|atom| world >> atom & 1 == 1).collect();
            program.sentences[1..].iter().all(|it| program.formulas.holds(it.formula, &model))
        };
        assert!(program.sentences.len() > 1 && !program.scopes[TOP_LEVEL].provisional, "{text}");
        (0..32).map(|world| u32::from(holds(world)) << world).sum::<u32>()
    };
    let mut converted = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let sentences: Vec<_> = (0..rng.usize(1..3)).map(|_| random::formula(rng)).collect();
        let text = sentences.iter().map(|it| it.text.as_str()).collect::<Vec<_>>().join("\n");
        let program = program(&text);
        let conversion = Conversion::of_scope(&program, TOP_LEVEL, Style::Words);
        let budget = Budget::default();
        for (form, is_dnf) in [(conversion.dnf(rng.bool(), &budget), true), (conversion.nnf(true, &budget), false)] {
            let Some(formula) = form.formula() else { continue };
            converted += 1;
            assert!(!["->", "xor", "not (", "not not", " of "].iter().any(|it| formula.contains(it)), "{formula}");
            let mut texts = vec![formula, form.lines().join("\n")];
            for stages in form.stages.iter().filter(|_| is_dnf || sentences.len() == 1) {
                texts.extend(stages.stages.iter().filter(|it| it.len() < 5_000).cloned());
            }
            for shown in texts {
                assert_eq!(worlds_of(&shown), random::worlds(&sentences), "{text}\n{shown}");
            }
            assert_eq!(
                form.json_terms().map(|terms| terms.is_empty()),
                is_dnf.then(|| random::worlds(&sentences) == 0)
            );
        }
    }
    assert!(converted >= 280, "only {converted} of 300 conversions were checked");
}
