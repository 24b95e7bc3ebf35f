//! What the premises say outright, and what follows from that one connective at a time.

use std::cell::Cell;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::Meter;
use crate::encode::Condition;
use crate::threshold::{allowed, inputs, stripped};
use crate::{Formula, Formulas, Node, Stopped};

/// Each pass follows a chain of rules as far as it is written in order. Longer detours are the solver's business.
const MAX_PASSES: usize = 16;

/// Values of atoms and of compound formulas, none of which is a negation.
#[derive(Clone)]
pub struct Facts<'f> {
    pub formulas: &'f Formulas,
    /// Each value, and the position of its cause.
    known: FxHashMap<Formula, (bool, usize)>,
    causes: Vec<Cause>,
    /// For a false count, whether it is supposed to have too many true operands or too few.
    sides: FxHashMap<Formula, bool>,
    /// The compound formulas with a known value that still constrain their operands.
    pub open: Vec<Formula>,
    /// Those that have settled their operands, in order.
    pub steps: Vec<Formula>,
    /// Formulas looked at since the meter was last told.
    work: Cell<usize>,
}

#[derive(Clone)]
struct Cause {
    premise: usize,
    /// Earlier causes.
    needs: Vec<usize>,
}

/// The causes of a contradiction.
pub struct Clash(pub Vec<usize>);

#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// Counts, and choices among atoms, stay as they are.
    UpToCounts,
    ThroughCounts,
}

/// How the inputs of a formula stand.
pub struct State {
    pub width: usize,
    /// How many are true.
    pub least: usize,
    /// Those without a value, each with its position.
    pub open: Vec<(usize, Condition)>,
}

impl State {
    pub fn most(&self) -> usize {
        self.least + self.open.len()
    }
}

impl<'f> Facts<'f> {
    pub fn new(formulas: &'f Formulas, premises: &[Condition]) -> Result<Self, Clash> {
        let mut facts = Self {
            formulas,
            known: FxHashMap::default(),
            causes: Vec::new(),
            sides: FxHashMap::default(),
            open: Vec::new(),
            steps: Vec::new(),
            work: Cell::new(0),
        };
        for (premise, &condition) in premises.iter().enumerate() {
            facts.causes.push(Cause { premise, needs: Vec::new() });
            facts.set(stripped(formulas, condition))?;
        }
        Ok(facts)
    }

    /// A copy in which `condition`, which has no value here, holds.
    pub fn supposing(&self, condition: Condition, premise: usize) -> Self {
        let mut facts = self.clone();
        facts.causes.push(Cause { premise, needs: Vec::new() });
        _ = facts.set(condition);
        facts
    }

    pub fn on_side(&self, formula: Formula, has_too_many: bool) -> Self {
        let mut facts = self.clone();
        facts.sides.insert(formula, has_too_many);
        facts
    }

    pub fn propagate(&mut self, reach: Reach, meter: &mut Meter) -> Result<Result<(), Clash>, Stopped> {
        for _ in 0..MAX_PASSES {
            let steps_before = self.steps.len();
            let mut still_open = Vec::new();
            let mut pending = std::mem::take(&mut self.open);
            pending.reverse();
            while let Some(formula) = pending.pop() {
                self.spend(meter)?;
                let is_kept = reach == Reach::UpToCounts && self.is_count(formula);
                match if is_kept { Ok(false) } else { self.examine(formula) } {
                    Ok(true) => pending.extend(self.open.drain(..).rev()),
                    Ok(false) => still_open.push(formula),
                    Err(clash) => return Ok(Err(clash)),
                }
            }
            self.open = still_open;
            if self.steps.len() == steps_before {
                break;
            }
        }
        Ok(Ok(()))
    }

    pub fn spend(&self, meter: &mut Meter) -> Result<(), Stopped> {
        meter.spend(self.work.take())
    }

    pub fn value(&self, (formula, sign): Condition) -> Option<bool> {
        self.work.set(self.work.get() + 1);
        if let Some(&(value, _)) = self.known.get(&formula) {
            return Some(value == sign);
        } else if let Node::Atom(_) = self.formulas.node(formula) {
            return None;
        }
        let state = self.state(formula);
        let Range { start, end } = allowed(self.formulas, formula);
        if start <= state.least && state.most() < end {
            return Some(sign);
        }
        (start.max(state.least) >= end.min(state.most() + 1)).then_some(!sign)
    }

    pub fn state(&self, formula: Formula) -> State {
        let mut state = State { width: 0, least: 0, open: Vec::new() };
        for input in inputs(self.formulas, formula) {
            match self.value(input) {
                Some(value) => state.least += usize::from(value),
                None => state.open.push((state.width, input)),
            }
            state.width += 1;
        }
        state
    }

    /// How many inputs of a formula with a known value may be true. `None` if those numbers have a gap.
    pub fn range(&self, formula: Formula, state: &State) -> Option<Range<usize>> {
        let allowed = allowed(self.formulas, formula);
        if self.known[&formula].0 {
            return Some(allowed);
        }
        match self.sides.get(&formula) {
            _ if allowed.is_empty() => Some(0..state.width + 1),
            Some(true) => Some(allowed.end..state.width + 1),
            Some(false) => Some(0..allowed.start),
            None if state.least >= allowed.start => Some(allowed.end..state.width + 1),
            None => (state.most() < allowed.end).then_some(0..allowed.start),
        }
    }

    pub fn premise_of(&self, formula: Formula) -> usize {
        self.causes[self.known[&formula].1].premise
    }

    /// Whether a known formula was stated or supposed as it stands.
    pub fn is_premise(&self, formula: Formula) -> bool {
        self.causes[self.known[&formula].1].needs.is_empty()
    }

    /// The causes of a formula's value, and of all values inside it.
    pub fn causes_at(&self, formula: Formula) -> Vec<usize> {
        let mut causes = vec![self.known[&formula].1];
        let mut pending: Vec<_> = self.formulas.operands(formula).collect();
        while let Some(inner) = pending.pop() {
            causes.extend(self.known.get(&inner).map(|&(_, cause)| cause));
            pending.extend(self.formulas.operands(inner));
        }
        causes
    }

    /// With repeats.
    pub fn premises_behind(&self, mut causes: Vec<usize>) -> impl Iterator<Item = usize> {
        let mut seen = FxHashSet::default();
        while let Some(cause) = causes.pop() {
            if seen.insert(cause) {
                causes.extend(&self.causes[cause].needs);
            }
        }
        seen.into_iter().map(|cause| self.causes[cause].premise)
    }

    fn is_count(&self, formula: Formula) -> bool {
        match self.formulas.node(formula) {
            Node::Count { .. } => true,
            Node::Or(of) => {
                self.known[&formula].0 && of.iter().all(|&it| matches!(self.formulas.node(it), Node::Atom(_)))
            }
            _ => false,
        }
    }

    /// Draws what follows from one formula. True if that is all there is to it.
    fn examine(&mut self, formula: Formula) -> Result<bool, Clash> {
        let (value, cause) = self.known[&formula];
        if let (Node::And(_), true) | (Node::Or(_) | Node::Implies(..), false) = (self.formulas.node(formula), value) {
            return self.settle(formula, inputs(self.formulas, formula), value, vec![cause]);
        }
        let state = self.state(formula);
        let Some(Range { start, end }) = self.range(formula, &state) else { return Ok(false) };
        if start.max(state.least) >= end.min(state.most() + 1) {
            self.steps.push(formula);
            return Err(Clash(self.causes_at(formula)));
        } else if start <= state.least && state.most() < end {
            return Ok(true);
        } else if state.most() != start && state.least + 1 != end {
            return Ok(false);
        }
        let value = state.most() == start;
        self.settle(formula, state.open.into_iter().map(|(_, input)| input), value, self.causes_at(formula))
    }

    /// Gives these inputs of `formula` one value.
    fn settle(
        &mut self,
        formula: Formula,
        mut inputs: impl Iterator<Item = Condition>,
        value: bool,
        needs: Vec<usize>,
    ) -> Result<bool, Clash> {
        self.steps.push(formula);
        self.causes.push(Cause { premise: self.premise_of(formula), needs });
        inputs.try_for_each(|(operand, sign)| self.set((operand, sign == value))).map(|()| true)
    }

    /// The latest cause is the reason.
    fn set(&mut self, (formula, value): Condition) -> Result<(), Clash> {
        let cause = self.causes.len() - 1;
        self.work.set(self.work.get() + 1);
        if let Some(&(known, earlier)) = self.known.get(&formula) {
            return if known == value { Ok(()) } else { Err(Clash(vec![earlier, cause])) };
        }
        self.known.insert(formula, (value, cause));
        if !matches!(self.formulas.node(formula), Node::Atom(_)) {
            self.open.push(formula);
        }
        Ok(())
    }
}
