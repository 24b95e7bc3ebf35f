use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::testing::{for_seeds, models, random_formula};
use crate::{Atom, Cancel};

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

fn atoms(formulas: &mut Formulas, count: u32) -> Vec<Formula> {
    (0..count).map(|atom| formulas.atom(Atom(atom))).collect()
}

fn pigeons(formulas: &mut Formulas, holes: usize) -> Vec<Formula> {
    let sits = atoms(formulas, (holes * (holes + 1)) as u32);
    let mut sentences: Vec<_> = sits.chunks(holes).map(|pigeon| formulas.add(Node::Or(pigeon))).collect();
    for hole in 0..holes {
        let of: Vec<_> = sits[hole..].iter().copied().step_by(holes).collect();
        sentences.push(formulas.add(Node::Count { min: 0, max: 1, of: &of }));
    }
    sentences
}

#[test]
fn verdicts_and_models_agree_with_the_truth_table() {
    for_seeds(1500, |rng| {
        let (formulas, sentences, queries) = random_problem(rng);
        let (table, budget) = (models(&formulas, &sentences, ATOMS), Budget::default());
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
fn wide_counts_hold_for_exactly_the_allowed_totals() {
    for_seeds(120, |rng| {
        let (mut formulas, budget) = (Formulas::new(), Budget::default());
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
            let (mut formulas, budget) = (Formulas::new(), Budget::default());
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
    let (unlimited, cancel) = (Budget::default(), Cancel::default());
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
