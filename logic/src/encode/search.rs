//! Searches an encoding, and turns to counting where the solver would need ages to see that the numbers fail.

use rustc_hash::FxHashSet;

use super::{Condition, Encoding};
use crate::solver::{Answer, Lit};
use crate::{Budget, Stopped, counting_argument};

/// The conflicts that a search has before counting is tried. Each time that counting does not help, they double.
const MIN_PATIENCE: i32 = if cfg!(test) { 1 } else { 100 };
const MAX_DOUBLINGS: u32 = 7;

/// What the clauses say, as formulas.
#[derive(Default)]
pub(super) struct Meanings {
    pub asserted: Vec<Condition>,
    /// What each selector switches on. They ascend.
    pub selectors: Vec<(Lit, Condition)>,
    /// The conditions that come from a question.
    pub asked: FxHashSet<Condition>,
    pub has_count: bool,
    has_counted: bool,
    failures: u32,
}

impl Encoding<'_> {
    pub fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<Answer, Stopped> {
        if self.meanings.has_count {
            let patience = MIN_PATIENCE << self.meanings.failures.min(MAX_DOUBLINGS);
            if let Some(answer) = self.solver.solve_briefly(assumptions, patience, budget)? {
                return Ok(answer);
            }
            if let Some(used) = self.refute_by_counting(assumptions, budget)? {
                self.meanings.has_counted = true;
                self.meanings.failures = 0;
                self.solver.add_clause(&super::negated(&used))?;
                return Ok(Answer::Unsatisfiable(used));
            }
            self.meanings.failures += 1;
        }
        self.solver.solve(assumptions, budget)
    }

    /// Like [`Self::solve`], but as long as the search is easy it makes the solver's preferred literals true.
    pub fn solve_steered(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<Answer, Stopped> {
        self.solver.solve_steered(assumptions, budget)?.map_or_else(|| self.solve(assumptions, budget), Ok)
    }

    /// Whether a counting argument has ever settled a search.
    pub fn has_counted(&self) -> bool {
        self.meanings.has_counted
    }

    /// Switches a selector on or off for good.
    pub fn fix(&mut self, selector: Lit, is_on: bool) -> Result<(), Stopped> {
        if is_on {
            self.meanings.asserted.extend(self.meaning(selector));
        }
        self.solver.add_clause(&[selector.signed(is_on)])
    }

    /// Notes that `conditions` come from a question, which a counting argument may split into cases.
    pub fn mark_as_asked(&mut self, conditions: &[Condition]) {
        self.meanings.asked.extend(conditions);
    }

    /// The assumptions that a counting argument needs, in their order.
    fn refute_by_counting(&self, assumptions: &[Lit], budget: &Budget) -> Result<Option<Vec<Lit>>, Stopped> {
        let asserted = self.meanings.asserted.iter().map(|&condition| (condition, None));
        let assumed = assumptions.iter().flat_map(|&lit| self.meaning(lit).into_iter().map(move |it| (it, Some(lit))));
        let (asked, mut premises): (Vec<_>, Vec<_>) =
            asserted.chain(assumed).partition(|(condition, _)| self.meanings.asked.contains(condition));
        let stated = premises.len();
        premises.extend(asked);
        let conditions: Vec<_> = premises.iter().map(|&(condition, _)| condition).collect();
        let (stated, asked) = conditions.split_at(stated);
        Ok(counting_argument(self.formulas, stated, asked, budget)?.map(|argument| {
            let used: FxHashSet<Lit> = argument.premises.iter().filter_map(|&premise| premises[premise].1).collect();
            assumptions.iter().copied().filter(|lit| used.contains(lit)).collect()
        }))
    }

    /// The conditions that hold when a selector or an atom's literal is true.
    fn meaning(&self, lit: Lit) -> Vec<Condition> {
        if let Ok(position) = self.variables.binary_search_by_key(&lit.variable(), |(_, lit)| lit.variable()) {
            let atom = self.formulas.find_atom(self.variables[position].0);
            return atom.map(|atom| (atom, lit.is_positive())).into_iter().collect();
        }
        let selectors = &self.meanings.selectors;
        let first = selectors.partition_point(|&(selector, _)| selector < lit);
        selectors[first..].iter().take_while(|it| it.0 == lit).map(|&(_, condition)| condition).collect()
    }
}
