//! Keeps a filled solver for the next caller who asks about the same sentences, even from another arena.

use std::fmt;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use super::Oracle;
use crate::{Atom, Budget, Formula, Formulas, Model, Node, Stopped};

/// A larger solver, or the shape of a larger arena, would hold too much memory while nobody needs it.
const MAX_BYTES: usize = 48 << 20;
const MAX_FORMULAS: usize = 4_000_000;

/// Questions leave clauses behind. Once they outweigh the sentences by this much, a new solver is the quicker one.
const BYTES_FOR_QUESTIONS: usize = 64 << 10;

static NO_FORMULAS: LazyLock<Formulas> = LazyLock::new(Formulas::new);

/// Holds one solver at most. Clones share it.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct WarmSolver(Arc<Mutex<Option<Idle>>>);

struct Idle {
    shape: Vec<u32>,
    /// Its atoms are numbered as in the shape.
    oracle: Oracle<'static>,
}

/// Sentences written out, with their atoms numbered in order of first use. Equal codes mean equal sentences, but for
/// the names of the atoms.
struct Shape {
    code: Vec<u32>,
    /// By their numbers in the code.
    atoms: Vec<Atom>,
    /// By atom.
    numbers: Vec<Option<Atom>>,
}

impl WarmSolver {
    /// Like [`Oracle::new`]. Which models the oracle finds may depend on what was asked before; no answer does.
    pub fn oracle<'f>(
        &self,
        formulas: &'f Formulas,
        sentences: &[Formula],
        queries: &[Formula],
        budget: &Budget,
    ) -> Result<Oracle<'f>, Stopped> {
        budget.check()?;
        let holds_one = self.lock().is_some();
        if holds_one
            && let Some(shape) = Shape::of(formulas, sentences)
            && let Some(idle) = self.lock().take_if(|idle| idle.shape == shape.code)
        {
            return Ok(idle.oracle.moved(formulas, sentences, queries, |atom| Some(shape.atoms[atom.index()])));
        }
        Oracle::new(formulas, sentences, queries, budget)
    }

    /// Keeps `oracle` in place of the last one, unless it is too large or still busy.
    pub fn keep(&self, oracle: Oracle) {
        let solver = &oracle.encoding.solver;
        let most = MAX_BYTES.min(2 * oracle.filled_bytes + BYTES_FOR_QUESTIONS);
        if !solver.is_at_rest() || solver.bytes() > most {
            return;
        }
        let Some(shape) = Shape::of(oracle.encoding.formulas, &oracle.sentences) else { return };
        let oracle = oracle.moved(&NO_FORMULAS, &[], &[], |atom| *shape.numbers.get(atom.index())?);
        *self.lock() = Some(Idle { shape: shape.code, oracle });
    }

    fn lock(&self) -> MutexGuard<'_, Option<Idle>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for WarmSolver {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("WarmSolver")
    }
}

/// It changes no answer, so it tells no two holders apart.
impl PartialEq for WarmSolver {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Oracle<'_> {
    /// The same solver, for the same sentences in another arena. What was asked is forgotten, and what was learned stays.
    fn moved<'g>(
        self,
        formulas: &'g Formulas,
        sentences: &[Formula],
        queries: &[Formula],
        rename: impl Fn(Atom) -> Option<Atom>,
    ) -> Oracle<'g> {
        let latest_model = self.latest_model.map(|old| {
            let mut model = Model::default();
            old.true_atoms().filter_map(&rename).for_each(|atom| model.set(atom, true));
            model
        });
        Oracle {
            satisfiable: self.satisfiable,
            filled_bytes: self.filled_bytes,
            models_found: usize::from(latest_model.is_some()),
            latest_model,
            ..Oracle::over(self.encoding.moved(formulas, sentences, rename), sentences, queries)
        }
    }
}

impl Shape {
    fn of(formulas: &Formulas, sentences: &[Formula]) -> Option<Self> {
        if formulas.size() > MAX_FORMULAS {
            return None;
        }
        let mut shape = Self { code: Vec::new(), atoms: Vec::new(), numbers: vec![None; formulas.atom_count()] };
        sentences.iter().for_each(|&sentence| shape.write(formulas, sentence));
        Some(shape)
    }

    /// Each connective says how many operands follow it, so a code can be read in one way only.
    fn write(&mut self, formulas: &Formulas, formula: Formula) {
        const FIRST_ATOM: u32 = 9;
        match formulas.node(formula) {
            Node::Atom(atom) => {
                let number = self.numbers[atom.index()].get_or_insert_with(|| {
                    self.atoms.push(atom);
                    Atom(self.atoms.len() as u32 - 1)
                });
                return self.code.push(FIRST_ATOM + number.0);
            }
            Node::Const(value) => self.code.push(u32::from(value)),
            Node::Not(_) => self.code.push(2),
            Node::Implies(..) => self.code.push(3),
            Node::Iff(..) => self.code.push(4),
            Node::Xor(..) => self.code.push(5),
            Node::And(of) => self.code.extend([6, of.len() as u32]),
            Node::Or(of) => self.code.extend([7, of.len() as u32]),
            Node::Count { min, max, of } => self.code.extend([8, of.len() as u32, min, max]),
        }
        formulas.operands(formula).for_each(|operand| self.write(formulas, operand));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{for_seeds, models, random_formula};

    const ATOMS: u32 = 7;

    #[test]
    fn a_solver_that_outlives_its_arena_answers_as_the_truth_table_does() {
        let reuses = std::cell::Cell::new(0);
        for_seeds(200, |rng| {
            let budget = Budget::default();
            let warm = WarmSolver::default();
            let mut written = Formulas::new();
            let mut kb: Vec<_> = (0..3).map(|_| random_formula(rng, &mut written, ATOMS - 2, 3)).collect();
            for _ in 0..12 {
                if rng.u8(..4) == 0 {
                    let depth = rng.u32(..3);
                    kb[rng.usize(..3)] = random_formula(rng, &mut written, ATOMS - 2, depth);
                }
                // As after an edit, the atoms have other numbers, and the queries may have atoms of their own.
                let mut order: Vec<_> = (0..ATOMS).map(Atom).collect();
                rng.shuffle(&mut order);
                let mut formulas = Formulas::new();
                let queries: Vec<_> = (0..3).map(|depth| random_formula(rng, &mut formulas, ATOMS, depth)).collect();
                let copy = |&sentence: &Formula| formulas.import(&written, sentence, &mut |atom| order[atom.index()]);
                let sentences: Vec<_> = kb.iter().map(copy).collect();

                let table = models(&formulas, &sentences, ATOMS);
                let mut oracle = warm.oracle(&formulas, &sentences, &queries, &budget).unwrap();
                reuses.set(reuses.get() + usize::from(oracle.satisfiable.is_some()));
                for (query, value) in queries.iter().flat_map(|&query| [(query, true), (query, false)]) {
                    let expected = table.iter().any(|model| formulas.holds(query, model) == value);
                    assert_eq!(oracle.can_be(query, value, &budget), Ok(expected));
                    assert_eq!(oracle.can_all_be(&[(query, value)], &budget), Ok(expected));
                }
                let is_forced = |&&atom: &&Atom| table.iter().all(|model| model.value(atom) == table[0].value(atom));
                let forced = if table.is_empty() { 0 } else { order.iter().filter(is_forced).count() };
                assert_eq!(oracle.forced(&order, &budget).unwrap().len(), forced);
                warm.keep(oracle);
            }
        });
        assert!(reuses.get() > 1200, "only {} solvers were used again", reuses.get());
    }
}
