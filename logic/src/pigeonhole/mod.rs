//! Counting arguments: some conditions need more true atoms than others have room for.
//!
//! Resolution, and so a SAT solver, takes exponentially long to see this. Here the facts are followed up, what is left
//! is read as demands and capacities, and a matching finds a set of demands that cannot all be met.

mod bounds;
mod check;
mod facts;
mod matching;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use self::facts::{Clash, Facts, Reach};
use crate::budget::Meter;
use crate::encode::Condition;
use crate::{Budget, Formula, Formulas, Stopped};

/// How deep cases may nest, and how many ways to split are tried at each depth.
const MAX_DEPTH: usize = 2;
const MAX_SPLITS: usize = 2;

/// Why some premises cannot all hold. It has passed a checker that shares no code with the search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CountingArgument {
    /// Ascending positions among the premises: all that it needs.
    pub premises: Vec<usize>,
    /// One, unless a premise can come about in several ways, each of which fails.
    pub cases: usize,
    /// The count that fails, in the case where it is largest.
    pub tally: Tally,
}

/// The demands add up to more than the capacities and `elsewhere` together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tally {
    pub demands: Vec<Bound>,
    pub capacities: Vec<Bound>,
    /// How many operands of the demands can be true without taking up one of the capacities.
    pub elsewhere: usize,
    /// For a part of a demand, the capacity and the position of its operand that is true whenever that part is.
    links: FxHashMap<Condition, (usize, usize)>,
}

/// Of the operands of `formula` that the facts leave open, at least or at most `limit` are true.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bound {
    /// The position of the premise that `formula` is a part of.
    pub premise: usize,
    pub formula: Formula,
    pub limit: usize,
    /// For a capacity, towards how many demands each of its operands may count. Otherwise one.
    pub weight: usize,
    /// Whether the facts make some operands true, so that `limit` is what remains.
    pub is_remainder: bool,
    /// The operands are negations, and it counts what they negate.
    is_mirrored: bool,
}

impl Tally {
    pub fn needed(&self) -> usize {
        self.demands.iter().map(|demand| demand.limit).sum()
    }

    /// Without `elsewhere`.
    pub fn room(&self) -> usize {
        self.capacities.iter().map(|capacity| capacity.limit * capacity.weight).sum()
    }
}

/// A refutation, as the checker takes it.
#[derive(Debug)]
struct Argument {
    /// Formulas with a known value that settle their open operands, in order.
    steps: Vec<Formula>,
    end: End,
}

#[derive(Debug)]
enum End {
    /// The steps contradict each other.
    Clash,
    Tally(Tally),
    /// A false count has too few true operands, or too many.
    Sides(Formula, Box<[Argument; 2]>),
    /// Some input of the formula has this value. There is a case for each that can, by position.
    Inputs(Formula, bool, Vec<(usize, Argument)>),
}

/// Looks for a count that fails. The premises are `stated` and then `asked`, each a formula and its value. Any part
/// of the latter may be split into cases, but of the former only a whole one. `None` proves nothing.
pub fn counting_argument(
    formulas: &Formulas,
    stated: &[(Formula, bool)],
    asked: &[(Formula, bool)],
    budget: &Budget,
) -> Result<Option<CountingArgument>, Stopped> {
    let premises = [stated, asked].concat();
    let Some((argument, used)) = find(formulas, &premises, stated.len(), budget)? else { return Ok(None) };
    let mut cases = Vec::new();
    argument.collect_cases(&mut cases);
    let Some(&tally) = cases.iter().flatten().rev().max_by_key(|tally| tally.needed()) else { return Ok(None) };
    let needed: Vec<_> = used.iter().map(|&premise| premises[premise]).collect();
    let is_valid = check::refutes(formulas, &needed, &argument, budget)?;
    // That would be a bug, but the solver can still answer.
    debug_assert!(is_valid, "the checker rejected {argument:?}");
    Ok(is_valid.then(|| CountingArgument { premises: used, cases: cases.len(), tally: tally.clone() }))
}

/// An unchecked argument, and the premises that it needs.
fn find(
    formulas: &Formulas,
    premises: &[Condition],
    first_asked: usize,
    budget: &Budget,
) -> Result<Option<(Argument, Vec<usize>)>, Stopped> {
    let Ok(facts) = Facts::new(formulas, premises) else { return Ok(None) };
    let mut search = Search { first_asked, meter: Meter::new(budget) };
    let mut used = BTreeSet::new();
    Ok(search.refute(facts, 0, &mut used)?.map(|argument| (argument, used.into_iter().collect())))
}

struct Search<'a> {
    first_asked: usize,
    meter: Meter<'a>,
}

impl Search<'_> {
    /// Adds the premises that it needs to `used`, if it succeeds.
    fn refute(
        &mut self,
        mut facts: Facts,
        depth: usize,
        used: &mut BTreeSet<usize>,
    ) -> Result<Option<Argument>, Stopped> {
        // An argument from the counts as they were written is the easier one to read, so that is tried first.
        for reach in [Reach::UpToCounts, Reach::ThroughCounts] {
            let steps_before = facts.steps.len();
            if let Err(Clash(causes)) = facts.propagate(reach, &mut self.meter)? {
                used.extend(facts.premises_behind(causes));
                return Ok(Some(Argument { steps: facts.steps, end: End::Clash }));
            }
            let is_new = reach == Reach::UpToCounts || facts.steps.len() > steps_before;
            if is_new && let Some(tally) = bounds::failing_tally(&facts, &mut self.meter)? {
                let bounds = tally.demands.iter().chain(&tally.capacities);
                used.extend(facts.premises_behind(bounds.flat_map(|bound| facts.causes_at(bound.formula)).collect()));
                return Ok(Some(Argument { steps: facts.steps, end: End::Tally(tally) }));
            }
        }
        if depth == MAX_DEPTH {
            return Ok(None);
        }
        let steps = std::mem::take(&mut facts.steps);
        let first_asked = self.first_asked;
        let may_split =
            |&&formula: &&Formula| facts.premise_of(formula) >= first_asked || depth == 0 && facts.is_premise(formula);
        let candidates = facts.open.iter().rev().filter(may_split);
        for (formula, value) in candidates.filter_map(|&it| Some((it, split(&facts, it)?))).take(MAX_SPLITS) {
            let mut in_cases: BTreeSet<_> = facts.premises_behind(facts.causes_at(formula)).collect();
            let end = match value {
                Split::Sides => self.by_sides(&facts, formula, depth, &mut in_cases)?,
                Split::Inputs(value) => self.by_inputs(&facts, formula, value, depth, &mut in_cases)?,
            };
            if let Some(end) = end {
                used.extend(in_cases);
                return Ok(Some(Argument { steps, end }));
            }
        }
        Ok(None)
    }

    fn by_sides(
        &mut self,
        facts: &Facts,
        formula: Formula,
        depth: usize,
        used: &mut BTreeSet<usize>,
    ) -> Result<Option<End>, Stopped> {
        let Some(too_few) = self.refute(facts.on_side(formula, false), depth + 1, used)? else { return Ok(None) };
        let too_many = self.refute(facts.on_side(formula, true), depth + 1, used)?;
        Ok(too_many.map(|too_many| End::Sides(formula, Box::new([too_few, too_many]))))
    }

    fn by_inputs(
        &mut self,
        facts: &Facts,
        formula: Formula,
        value: bool,
        depth: usize,
        used: &mut BTreeSet<usize>,
    ) -> Result<Option<End>, Stopped> {
        let mut cases = Vec::new();
        for (position, (operand, sign)) in facts.state(formula).open {
            let case = facts.supposing((operand, sign == value), facts.premise_of(formula));
            let Some(argument) = self.refute(case, depth + 1, used)? else { return Ok(None) };
            cases.push((position, argument));
        }
        Ok(Some(End::Inputs(formula, value, cases)))
    }
}

enum Split {
    Sides,
    Inputs(bool),
}

/// The cases in which an open formula can come to have its value, if they are of a simple kind.
fn split(facts: &Facts, formula: Formula) -> Option<Split> {
    let state = facts.state(formula);
    let Some(range) = facts.range(formula, &state) else { return Some(Split::Sides) };
    if state.least == 0 && range.start == 1 {
        return Some(Split::Inputs(true));
    }
    (state.most() == state.width && range.end == state.width).then_some(Split::Inputs(false))
}

impl Argument {
    fn collect_cases<'a>(&'a self, cases: &mut Vec<Option<&'a Tally>>) {
        match &self.end {
            End::Clash => cases.push(None),
            End::Tally(tally) => cases.push(Some(tally)),
            End::Sides(_, sides) => sides.iter().for_each(|side| side.collect_cases(cases)),
            End::Inputs(_, _, inputs) => inputs.iter().for_each(|(_, input)| input.collect_cases(cases)),
        }
    }
}
