use std::collections::BTreeSet;
use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::testing::{atoms, for_seeds, models, pigeons, random_formula};
use crate::{Atom, Cancel, Literal};

const ATOMS: u32 = 7;

/// Sentences, and queries that may mention one more atom.
fn random_problem(rng: &mut Rng) -> (Formulas, Vec<Formula>, Vec<Formula>) {
    let mut formulas = Formulas::new();
    let mut random = |rng: &mut Rng, atoms| {
        let depth = rng.u32(..5);
        random_formula(rng, &mut formulas, atoms, depth)
    };
    let sentences = (0..rng.usize(..5)).map(|_| random(rng, ATOMS - 1)).collect();
    let queries = (0..6).map(|_| random(rng, ATOMS)).collect();
    (formulas, sentences, queries)
}

#[test]
fn verdicts_and_models_agree_with_the_truth_table() {
    for_seeds(1500, |rng| {
        let (formulas, sentences, queries) = random_problem(rng);
        let table = models(&formulas, &sentences, ATOMS);
        let budget = Budget::default();
        let mut oracle = Oracle::new(&formulas, &sentences, &queries[..4], &budget).unwrap();
        for &query in &queries {
            let expected = match table.iter().filter(|model| formulas.holds(query, model)).count() {
                _ if table.is_empty() => Verdict::Inconsistent,
                0 => Verdict::Contradicted,
                count if count == table.len() => Verdict::Entailed,
                _ => Verdict::Undetermined,
            };
            assert_eq!(oracle.verdict(query, &budget), Ok(expected));

            let conditions = [(query, rng.bool()), (queries[0], rng.bool())];
            let meets = |model: &Model| conditions.iter().all(|&(f, value)| formulas.holds(f, model) == value);
            let model = oracle.model_where(&conditions, &budget).unwrap();
            assert_eq!(model.is_some(), table.iter().any(meets));
            assert!(model.is_none_or(|model| meets(&model) && sentences.iter().all(|&s| formulas.holds(s, &model))));
        }
    });
}

#[test]
fn one_oracle_answers_a_long_run_of_questions_as_the_truth_table_does() {
    for_seeds(150, |rng| {
        let (mut formulas, sentences, _) = random_problem(rng);
        let pool: Vec<_> = (0..30).map(|depth| random_formula(rng, &mut formulas, ATOMS, depth % 3)).collect();
        let table = models(&formulas, &sentences, ATOMS);
        let budget = Budget::default();
        let mut oracle = Oracle::new(&formulas, &sentences, &pool[..10], &budget).unwrap();
        for _ in 0..40 {
            let conditions: Vec<_> = (0..rng.usize(..4)).map(|_| (pool[rng.usize(..30)], rng.bool())).collect();
            let meets = |model: &Model| conditions.iter().all(|&(f, value)| formulas.holds(f, model) == value);
            let answer = match conditions[..] {
                [(formula, value)] => oracle.can_be(formula, value, &budget),
                _ => oracle.can_all_be(&conditions, &budget),
            };
            assert_eq!(answer, Ok(table.iter().any(meets)));
        }
    });
}

#[test]
fn one_of_many_takes_few_models_from_the_solver() {
    let mut formulas = Formulas::new();
    let budget = Budget::default();
    let of = atoms(&mut formulas, 300);
    let one = formulas.add(Node::Count { min: 1, max: 1, of: &of });
    let mut oracle = Oracle::new(&formulas, &[one], &of, &budget).unwrap();
    assert!(of.iter().all(|&query| oracle.verdict(query, &budget) == Ok(Verdict::Undetermined)));
    assert!(oracle.models_found < 5);
}

#[test]
fn forced_literals_and_missing_facts_agree_with_the_truth_table() {
    for_seeds(800, |rng| {
        let (formulas, sentences, queries) = random_problem(rng);
        let table = models(&formulas, &sentences, ATOMS);
        let budget = Budget::default();
        let mut atoms: Vec<_> = (0..ATOMS).map(Atom).collect();
        rng.shuffle(&mut atoms);
        let literals = || atoms.iter().flat_map(|&atom| [true, false].map(|value| Literal::new(atom, value)));
        let worlds = |literal| table.iter().filter(move |model| model.satisfies(literal));
        let mut oracle = Oracle::new(&formulas, &sentences, &queries, &budget).unwrap();
        for &query in &queries {
            if oracle.verdict(query, &budget) == Ok(Verdict::Undetermined) {
                let mut stripped = query;
                while let Node::Not(operand) = formulas.node(stripped) {
                    stripped = operand;
                }
                let expected = literals()
                    .filter(|literal| formulas.node(stripped) != Node::Atom(literal.atom()))
                    .filter(|&literal| worlds(literal).count() > 0)
                    .filter(|&literal| worlds(literal).all(|model| formulas.holds(query, model)));
                assert_eq!(oracle.missing_facts(query, &atoms, 3, &budget), expected.take(3).collect::<Vec<_>>());
            }
        }
        let forced = literals().filter(|&literal| !table.is_empty() && worlds(literal).count() == table.len());
        assert_eq!(oracle.forced(&atoms, &budget), Ok(forced.collect()));
    });
}

#[test]
fn listed_models_are_distinct_and_complete() {
    for_seeds(400, |rng| {
        let (formulas, sentences, _) = random_problem(rng);
        let atoms = formulas.atoms_in(&sentences);
        let rows = |models: &[Model]| -> BTreeSet<Vec<bool>> {
            models.iter().map(|model| atoms.iter().map(|&atom| model.value(atom)).collect()).collect()
        };
        let all = rows(&models(&formulas, &sentences, ATOMS));
        let limit = rng.usize(..70);
        let (listed, stopped) = list_models(&formulas, &sentences, limit, &Budget::default());
        assert_eq!((listed.len(), rows(&listed).len(), stopped), (limit.min(all.len()), listed.len(), None));
        assert!(rows(&listed).is_subset(&all));
    });
}

#[test]
fn wide_counts_hold_for_exactly_the_allowed_totals() {
    for_seeds(120, |rng| {
        let mut formulas = Formulas::new();
        let budget = Budget::default();
        let width = rng.u32(1..90);
        let mut of = atoms(&mut formulas, width);
        let min = [0, 1, width - 1, rng.u32(..=width)][rng.usize(..4)];
        let max = [1, min, width, rng.u32(min..=width)][rng.usize(..4)];
        let count = formulas.add(Node::Count { min, max, of: &of });
        let mut oracle = Oracle::new(&formulas, &[], &[], &budget).unwrap();
        for total in [min.saturating_sub(1), min, max, (max + 1).min(width), rng.u32(..=width)] {
            rng.shuffle(&mut of);
            for value in [false, true] {
                let conditions: Vec<_> =
                    (0..).zip(&of).map(|(i, &atom)| (atom, i < total)).chain([(count, value)]).collect();
                let model = oracle.model_where(&conditions, &budget).unwrap();
                assert_eq!(model.is_some(), (min..=max).contains(&total) == value);
            }
        }
    });
}

#[test]
fn deep_formulas_fit_the_callers_stack() {
    let test = || {
        for connectives in [0..1, 1..2, 1..3, 3..4, 4..5, 0..5] {
            let mut formulas = Formulas::new();
            let budget = Budget::default();
            let atoms = atoms(&mut formulas, 8000);
            let deep = atoms.iter().zip(connectives.cycle()).fold(atoms[0], |inner, (&atom, connective)| {
                let pair = [atom, inner];
                let count = Node::Count { min: 1, max: 1, of: &pair };
                let nodes =
                    [Node::Implies(inner, atom), Node::And(&pair), Node::Or(&pair), Node::Iff(inner, atom), count];
                formulas.add(nodes[connective])
            });
            let mut oracle = Oracle::new(&formulas, &[deep], &[deep], &budget).unwrap();
            assert_eq!(oracle.is_satisfiable(&budget), Ok(true));
            let mut oracle = Oracle::new(&formulas, &[], &[deep], &budget).unwrap();
            assert_eq!(oracle.verdict(deep, &budget), Ok(Verdict::Undetermined));
        }
    };
    std::thread::Builder::new().stack_size(32 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_stopped_oracle_still_answers() {
    let mut formulas = Formulas::new();
    let sentences = pigeons(&mut formulas, 14);
    let hard = formulas.add(Node::And(&sentences));
    let unlimited = Budget::default();
    let cancel = Cancel::default();
    let mut oracle = Oracle::new(&formulas, &[], &[hard, sentences[0]], &unlimited).unwrap();
    assert_eq!(oracle.verdict(hard, &unlimited.at_most(Duration::from_millis(30))), Err(Stopped::OutOfTime));
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(30));
            cancel.cancel();
        });
        assert_eq!(oracle.verdict(hard, &Budget::new(Duration::MAX, &cancel)), Err(Stopped::Cancelled));
    });
    assert_eq!(oracle.verdict(sentences[0], &unlimited), Ok(Verdict::Undetermined));
}

#[test]
fn many_short_slices_reach_the_same_answer() {
    let mut formulas = Formulas::new();
    let sentences = pigeons(&mut formulas, 7);
    let mut oracle = Oracle::new(&formulas, &sentences, &[], &Budget::default()).unwrap();
    let mut slices = (1..).map(|tenths| Budget::default().at_most(Duration::from_micros(100 * tenths)));
    assert_eq!(slices.find_map(|slice| oracle.is_satisfiable(&slice).ok()), Some(false));
}

#[test]
fn half_of_a_thousand_is_easy() {
    let mut formulas = Formulas::new();
    let budget = Budget::default();
    let of = atoms(&mut formulas, 1000);
    let half = formulas.add(Node::Count { min: 500, max: 500, of: &of });
    let too_many = formulas.add(Node::And(&of[..501]));
    let mut oracle = Oracle::new(&formulas, &[half], &[of[0], too_many], &budget).unwrap();
    assert_eq!(oracle.verdict(of[0], &budget), Ok(Verdict::Undetermined));
    assert_eq!(oracle.verdict(too_many, &budget), Ok(Verdict::Contradicted));
}

#[test]
fn an_encoding_stops_when_it_is_too_large_or_cancelled() {
    let mut formulas = Formulas::new();
    let cancel = Cancel::default();
    let of = atoms(&mut formulas, 200_000);
    let half = formulas.add(Node::Count { min: 100_000, max: 100_000, of: &of });
    let encode = || Oracle::new(&formulas, &[half], &[], &Budget::new(Duration::MAX, &cancel)).err();
    assert_eq!(encode(), Some(Stopped::OutOfMemory));
    cancel.cancel();
    assert_eq!(encode(), Some(Stopped::Cancelled));
}

#[test]
fn flat_chains_may_be_very_long() {
    let mut formulas = Formulas::new();
    let budget = Budget::default();
    let of = atoms(&mut formulas, 200_000);
    let any = formulas.add(Node::Or(&of));
    let all = formulas.add(Node::And(&of));
    for (sentence, query, verdict) in [(all, any, Verdict::Entailed), (any, all, Verdict::Undetermined)] {
        let mut oracle = Oracle::new(&formulas, &[sentence], &[query], &budget).unwrap();
        assert_eq!(oracle.verdict(query, &budget), Ok(verdict));
    }
}

#[test]
fn counts_of_one_list_share_their_counter() {
    for_seeds(300, |rng| {
        let mut formulas = Formulas::new();
        let budget = Budget::default();
        let width = [rng.u32(4..9), rng.u32(40..70)][rng.usize(..2)];
        let mut of = atoms(&mut formulas, width);
        of.iter_mut().filter(|_| rng.bool()).for_each(|atom| *atom = formulas.add(Node::Not(*atom)));
        let opposite: Vec<_> = of.iter().map(|&operand| formulas.add(Node::Not(operand))).collect();
        // Each count comes with the totals of `of` that satisfy it.
        let counts = [(); 7].map(|()| {
            let min = rng.u32(..=width);
            let is_opposite = rng.bool();
            let max = [min, width, rng.u32(min..=width)][rng.usize(..3)];
            let mut of = if is_opposite { opposite.clone() } else { of.clone() };
            rng.shuffle(&mut of);
            let totals = if is_opposite { width - max..=width - min } else { min..=max };
            (formulas.add(Node::Count { min, max, of: &of }), totals)
        });
        let mut oracle = Oracle::new(&formulas, &[counts[0].0], &[], &budget).unwrap();
        for ((query, totals), value) in counts.iter().flat_map(|count| [(count, false), (count, true)]) {
            let expected = counts[0].1.clone().any(|total| totals.contains(&total) == value);
            assert_eq!(oracle.can_be(*query, value, &budget), Ok(expected));
        }
    });
}
