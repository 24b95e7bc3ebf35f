use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::testing::{assignments, for_seeds, random_formula};
use crate::{Atom, Cancel, Node};

const METHODS: [Method; 7] = [
    Method::Queue,
    Method::Saturation,
    Method::TruthTable,
    Method::Dpll,
    Method::WalkSat { seed: 1 },
    Method::Forward,
    Method::Backward,
];

/// Keeps the first events as text.
#[derive(Default)]
struct Log(Vec<String>);

impl Observer for Log {
    fn event(&mut self, event: Event<'_>) -> bool {
        self.0.push(format!("{event:?}"));
        self.0.len() < 30
    }
}

#[derive(Default)]
struct Problem {
    formulas: Formulas,
    sentences: Vec<Formula>,
    query: Option<(Formula, bool)>,
}

impl Problem {
    /// Clauses as in DIMACS, and the query as one literal.
    fn of_clauses(clauses: &[impl AsRef<[i32]>], query: i32) -> Self {
        let mut problem = Self::default();
        for clause in clauses {
            let literals: Vec<_> = clause.as_ref().iter().map(|&number| problem.literal(number)).collect();
            problem.sentences.push(problem.formulas.add(Node::Or(&literals)));
        }
        problem.query = Some((problem.literal(query), true));
        problem
    }

    fn literal(&mut self, number: i32) -> Formula {
        let atom = self.formulas.atom(Atom(number.unsigned_abs() - 1));
        if number > 0 { atom } else { self.formulas.add(Node::Not(atom)) }
    }

    fn run(&self, method: Method) -> Run {
        self.run_within(method, &Budget::default()).0
    }

    fn run_within(&self, method: Method, budget: &Budget) -> (Run, Vec<String>) {
        let mut log = Log::default();
        (run_method(method, &self.formulas, &self.sentences, self.query, &mut log, budget), log.0)
    }

    /// How many models the sentences have, and in how many of them the query fails or is missing.
    fn count(&self) -> (u64, u64) {
        let models = assignments(self.formulas.atom_count() as u32)
            .filter(|model| self.sentences.iter().all(|&sentence| self.formulas.holds(sentence, model)));
        let refutes = |model: &Model| self.query.is_none_or(|(it, value)| self.formulas.holds(it, model) != value);
        models.fold((0, 0), |(all, refuting), model| (all + 1, refuting + u64::from(refutes(&model))))
    }

    /// Whether `method` gave an answer, which must be the right one.
    fn assert_agrees(&self, method: Method) -> bool {
        let satisfiable = match self.run(method).outcome {
            Outcome::Unsatisfiable | Outcome::Refuted(..) => false,
            Outcome::Satisfiable(_) => true,
            Outcome::OutOfFlips if matches!(method, Method::WalkSat { .. }) => return false,
            Outcome::NotHorn(..) if matches!(method, Method::Forward | Method::Backward) => return false,
            other => panic!("{method:?} ended in {other:?}"),
        };
        assert_eq!(satisfiable, self.count().1 > 0, "{method:?}");
        assert!(satisfiable || !matches!(method, Method::WalkSat { .. }));
        true
    }
}

fn random_problem(rng: &mut Rng, atoms: u32) -> Problem {
    let mut formulas = Formulas::new();
    let sentences = (0..rng.usize(..4)).map(|_| random_formula(rng, &mut formulas, atoms, 2)).collect();
    let query = (rng.u8(..5) > 0).then(|| (random_formula(rng, &mut formulas, atoms, 2), rng.bool()));
    Problem { formulas, sentences, query }
}

fn random_literal(rng: &mut Rng, atoms: i32) -> i32 {
    rng.i32(1..=atoms) * if rng.bool() { 1 } else { -1 }
}

fn counter(run: &Run, name: &str) -> u64 {
    run.counters.iter().find(|counter| counter.0 == name).unwrap().1
}

#[test]
fn each_method_agrees_with_brute_force() {
    for_seeds(200, |rng| {
        let problem = random_problem(rng, 4);
        let answered = METHODS.map(|method| problem.assert_agrees(method));
        assert_eq!(answered[4], problem.count().1 > 0, "on four atoms, walksat finds a model if there is one");
    });
}

#[test]
fn the_searching_methods_agree_on_clauses_near_the_threshold() {
    for_seeds(100, |rng| {
        let clauses: Vec<_> = (0..30).map(|_| [(); 3].map(|()| random_literal(rng, 8))).collect();
        let problem = Problem::of_clauses(&clauses, 1);
        assert!([Method::Saturation, Method::TruthTable, Method::Dpll].iter().all(|&it| problem.assert_agrees(it)));
    });
}

#[test]
fn chaining_decides_horn_clauses_even_with_loops() {
    for_seeds(2000, |rng| {
        let rule = |rng: &mut Rng| {
            let body: Vec<_> = (0..rng.usize(..9).div_ceil(4)).map(|_| -rng.i32(1..=6)).collect();
            body.into_iter().chain((rng.u8(..12) > 0).then(|| rng.i32(1..=6))).collect::<Vec<_>>()
        };
        let clauses: Vec<_> = (0..rng.usize(..16)).map(|_| rule(rng)).collect();
        let problem = Problem::of_clauses(&clauses, random_literal(rng, 6));
        assert!(problem.assert_agrees(Method::Forward) && problem.assert_agrees(Method::Backward));
    });
}

#[test]
fn backward_chaining_retries_a_goal_that_failed_only_in_a_loop() {
    let problem = Problem::of_clauses(&[&[-2, -3, 1][..], &[-3, 2], &[-2, 3], &[-4, 2], &[4]], 1);
    let (run, log) = problem.run_within(Method::Backward, &Budget::default());
    assert!(matches!(run.outcome, Outcome::Unsatisfiable) && log.contains(&"Retry".to_owned()));
}

#[test]
fn chaining_follows_a_long_chain_and_names_the_first_sentence_that_is_not_horn() {
    let mut clauses: Vec<_> = (1..30_000).map(|atom| vec![-atom, atom + 1]).chain([vec![1]]).collect();
    for method in [Method::Forward, Method::Backward] {
        assert_eq!(counter(&Problem::of_clauses(&clauses, 30_000).run(method), "derived"), 30_000);
    }
    clauses.splice(2.., [vec![1, 2], vec![3, 4]]);
    assert!(matches!(Problem::of_clauses(&clauses, 1).run(Method::Forward).outcome, Outcome::NotHorn(2, Some(_))));
}

#[test]
fn the_truth_table_counts_models() {
    for_seeds(300, |rng| {
        let problem = random_problem(rng, 9);
        let run = problem.run(Method::TruthTable);
        let copies = (1 << problem.formulas.atom_count()) / counter(&run, "rows");
        assert_eq!(counter(&run, "models") * copies, problem.count().0);
        assert!(problem.query.is_none() || counter(&run, "counter_models") * copies == problem.count().1);
    });
}

#[test]
fn the_queue_takes_the_shortest_pair_first() {
    let run = Problem::of_clauses(&[&[-1, -2, 3, 4][..], &[-5, -3], &[5], &[1], &[2]], 4).run(Method::Queue);
    assert_eq!(counter(&run, "iterations"), 5);
    assert!(matches!(run.outcome, Outcome::Refuted(_, positions) if positions == (0..11).collect::<Vec<_>>()));
}

#[test]
fn a_seed_fixes_the_walk() {
    let problem = Problem::of_clauses(&(1..20).map(|atom| [-atom, atom + 1]).collect::<Vec<_>>(), 10);
    let walk = |seed| problem.run_within(Method::WalkSat { seed }, &Budget::default()).1;
    assert!(walk(1) == walk(1) && walk(1) != walk(2));
}

#[test]
fn each_method_stops_when_its_budget_is_spent() {
    let problem = Problem::of_clauses(&[&[-1, 2][..], &[1]], 2);
    for method in METHODS {
        let (run, _) = problem.run_within(method, &Budget::new(Duration::ZERO, &Cancel::default()));
        assert!(matches!(run.outcome, Outcome::Stopped(Stopped::OutOfTime)), "{method:?}");
    }
    let wide = Problem::of_clauses(&[(1..=60).collect::<Vec<_>>()], 1);
    assert!(matches!(wide.run(Method::TruthTable).outcome, Outcome::TooManyAtoms(60)));
}
