//! The textbook methods. Each is the algorithm that students run by hand, and none asks the SAT solver.

mod backward;
mod dpll;
mod forward;
mod horn;
mod queue;
mod saturation;
#[cfg(test)]
mod tests;
mod trace;
mod truth_table;
mod walksat;

pub use horn::Rule;
pub use trace::{Dropped, Event, GoalState, Observer};

use crate::proof::{Derivation, assert_checks, clause_form};
use crate::{Budget, CLAUSE_LIMIT, Clause, Formula, Formulas, Helper, Model, Proof, Reason, Step, Stopped};
use trace::Tracer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    Queue,
    Saturation,
    TruthTable,
    Dpll,
    WalkSat { seed: u64 },
    Forward,
    Backward,
}

/// How a method ended, and its counters by name.
#[derive(Clone, Debug)]
pub struct Run {
    pub outcome: Outcome,
    pub counters: Vec<(&'static str, u64)>,
}

#[derive(Clone, Debug)]
pub enum Outcome {
    /// The sentences and the negated query cannot all hold.
    Unsatisfiable,
    /// The same, with a checked proof and the position that each of its steps had in the trace.
    Refuted(Proof, Vec<usize>),
    /// They can all hold. Resolution and backward chaining show this without building a model.
    Satisfiable(Option<Model>),
    Stopped(Stopped),
    /// WalkSAT found no model, which proves nothing.
    OutOfFlips,
    /// A truth table over this many atoms could not be finished in any budget.
    TooManyAtoms(usize),
    /// The premise at this position has this clause with two positive literals, or too many clauses to tell.
    NotHorn(usize, Option<Clause>),
}

/// Runs `method` on `sentences` and the negation of `query`, which as a premise comes after them.
pub fn run_method(
    method: Method,
    formulas: &Formulas,
    sentences: &[Formula],
    query: Option<(Formula, bool)>,
    observer: &mut dyn Observer,
    budget: &Budget,
) -> Run {
    let negated = query.map(|(formula, positive)| (formula, !positive));
    let premises: Vec<_> = sentences.iter().map(|&sentence| (sentence, true)).chain(negated).collect();
    let task = Task { formulas, premises: &premises, sentences: sentences.len(), budget };
    let mut tracer = Tracer::new(observer, budget);
    let outcome = match method {
        Method::Queue => queue::run(&task, &mut tracer),
        Method::Saturation => saturation::run(&task, &mut tracer),
        Method::TruthTable => truth_table::run(&task, &mut tracer),
        Method::Dpll => dpll::run(&task, &mut tracer),
        Method::WalkSat { seed } => walksat::run(&task, seed, &mut tracer),
        Method::Forward => forward::run(&task, &mut tracer),
        Method::Backward => backward::run(&task, &mut tracer),
    };
    if let Ok(Outcome::Satisfiable(Some(model))) = &outcome {
        let is_model = premises.iter().all(|&(formula, value)| formulas.holds(formula, model) == value);
        assert!(is_model, "the method's model does not satisfy the formulas");
    }
    Run { outcome: outcome.unwrap_or_else(Outcome::Stopped), counters: tracer.counters }
}

struct Task<'a> {
    formulas: &'a Formulas,
    premises: &'a [(Formula, bool)],
    /// How many of the premises are sentences.
    sentences: usize,
    budget: &'a Budget,
}

impl Task<'_> {
    /// The numbered clauses that a method starts from, announced in the trace.
    fn clauses(&self, tracer: &mut Tracer<'_>) -> Result<(Vec<Step>, Vec<Helper>), Stopped> {
        let form = clause_form(self.formulas, self.premises, CLAUSE_LIMIT, self.budget)?;
        let steps = form.clauses.into_iter().map(|(clause, origin)| Step { clause, reason: Reason::Given(origin) });
        let steps: Vec<_> = steps.collect();
        tracer.emit(Event::Clauses { steps: &steps, helpers: &form.helpers })?;
        Ok((steps, form.helpers))
    }

    fn refuted(&self, derivation: Derivation, empty: usize, helpers: Vec<Helper>) -> Result<Outcome, Stopped> {
        let mut positions = derivation.ancestry(empty);
        positions.sort_unstable();
        let proof = Proof { steps: derivation.cut(&positions), helpers };
        assert_checks(&proof, self.formulas, self.premises, self.budget)?;
        Ok(Outcome::Refuted(proof, positions))
    }
}

/// For each literal of the first `atoms` atoms, the positions of the clauses that hold it.
fn occurrences(clauses: &[Step], atoms: usize) -> Vec<Vec<usize>> {
    let mut lists = vec![Vec::new(); 2 * atoms];
    for (position, step) in clauses.iter().enumerate() {
        step.clause.iter().for_each(|literal| lists[literal.index()].push(position));
    }
    lists
}
