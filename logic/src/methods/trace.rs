//! What a method tells its caller while it runs.

use super::Rule;
use crate::{Atom, Budget, Helper, Literal, Model, Step, Stopped};

/// Receives a trace as it happens. To end a run early, cancel its budget.
pub trait Observer {
    /// Returns whether to go on sending events.
    fn event(&mut self, event: Event<'_>) -> bool;

    /// Called many times a second with the counters so far.
    fn progress(&mut self, _counters: &[(&'static str, u64)]) {}
}

/// One step of a method. Clauses are known by their position: first the inputs, then the resolvents that were kept.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// The inputs of every method that works on clauses.
    Clauses {
        steps: &'a [Step],
        helpers: &'a [Helper],
    },

    /// `queue` took this pair out of `queued` pairs.
    Iteration {
        number: u64,
        queued: usize,
        pair: [(usize, &'a [Literal]); 2],
    },
    /// A resolvent of that pair, and its position, which is an earlier clause's unless it `is_new`.
    Resolvent {
        clause: &'a [Literal],
        position: usize,
        is_new: bool,
    },

    /// `saturation` keeps the `steps` at the positions `kept`. Round 0 only tidies the inputs.
    Round {
        number: u64,
        steps: &'a [Step],
        kept: &'a [usize],
        first_new: usize,
        dropped: Dropped,
    },

    /// The atoms of a truth table.
    Columns(&'a [Atom]),
    Row {
        model: &'a Model,
        kb: bool,
        query: Option<bool>,
    },

    /// `dpll` tries a value, below `depth` earlier choices.
    Branch {
        depth: usize,
        literal: Literal,
        is_second: bool,
    },
    Unit {
        depth: usize,
        literal: Literal,
        clause: usize,
    },
    Pure {
        depth: usize,
        literal: Literal,
    },
    Conflict {
        depth: usize,
        clause: usize,
    },
    AllSatisfied {
        depth: usize,
    },

    /// `walksat` starts from this model.
    Start {
        model: &'a Model,
        atoms: &'a [Atom],
        false_clauses: usize,
    },
    /// It makes `literal` true, to mend `clause`.
    Flip {
        number: u64,
        clause: usize,
        literal: Literal,
        is_random: bool,
        false_clauses: usize,
    },

    /// Chaining concludes this rule's head. In `backward`, this closes the goal at `depth`.
    Derived {
        depth: usize,
        rule: &'a Rule,
    },
    /// `backward` tries a rule, for a goal at `depth`.
    Try {
        depth: usize,
        rule: &'a Rule,
    },
    /// It settles a goal without concluding anything new.
    Goal {
        depth: usize,
        atom: Atom,
        state: GoalState,
    },
    /// It starts over, since a goal that failed in a loop may follow from what was proved since.
    Retry,
}

/// How many clauses a round of `saturation` dropped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dropped {
    pub tautologies: u64,
    pub repeated: u64,
    pub subsumed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GoalState {
    AlreadyProved,
    AlreadyFailed,
    /// It is being worked on further up.
    Loop,
    NoRule,
    Failed,
}

/// A method's link to the outside: events, counters and the budget.
pub(super) struct Tracer<'a> {
    observer: &'a mut dyn Observer,
    budget: &'a Budget,
    until_check: usize,
    pub is_heard: bool,
    pub counters: Vec<(&'static str, u64)>,
}

impl<'a> Tracer<'a> {
    pub fn new(observer: &'a mut dyn Observer, budget: &'a Budget) -> Self {
        Self { observer, budget, until_check: 0, is_heard: true, counters: Vec::new() }
    }

    /// Starts these counters at zero, and returns their positions.
    pub fn declare<const N: usize>(&mut self, names: [&'static str; N]) -> [usize; N] {
        self.counters = names.map(|name| (name, 0)).to_vec();
        std::array::from_fn(|position| position)
    }

    /// Adds to a counter, and returns its new value.
    pub fn add(&mut self, counter: usize, amount: u64) -> u64 {
        self.counters[counter].1 += amount;
        self.counters[counter].1
    }

    pub fn raise(&mut self, counter: usize, value: usize) {
        self.counters[counter].1 = self.counters[counter].1.max(value as u64);
    }

    pub fn emit(&mut self, event: Event<'_>) -> Result<(), Stopped> {
        self.is_heard = self.is_heard && self.observer.event(event);
        self.spend(if self.is_heard { 256 } else { 8 })
    }

    /// Counts `work` small steps, and now and then checks the budget and reports progress.
    pub fn spend(&mut self, work: usize) -> Result<(), Stopped> {
        if self.until_check > work {
            self.until_check -= work + 1;
            return Ok(());
        }
        self.until_check = 1 << 14;
        self.observer.progress(&self.counters);
        self.budget.check()
    }
}
