//! DPLL: unit propagation, then pure literals, then a branch on the first open atom, true before false.

use std::collections::{BTreeSet, VecDeque};

use super::{Event, Outcome, Task, Tracer, occurrences};
use crate::cnf::is_tautology;
use crate::{Atom, Literal, Step, Stopped};

pub(super) fn run(task: &Task<'_>, tracer: &mut Tracer<'_>) -> Result<Outcome, Stopped> {
    let [decisions, propagations, pure_literals, conflicts] =
        tracer.declare(["decisions", "propagations", "pure_literals", "conflicts"]);
    let (clauses, helpers) = task.clauses(tracer)?;
    let mut state = State::new(&clauses, task.formulas.atom_count() + helpers.len());
    // Each choice, and how long the trail was before it.
    let mut choices: Vec<(Literal, usize)> = Vec::new();
    loop {
        let depth = choices.len();
        let (literal, event) = if let Some(clause) = state.conflict {
            tracer.add(conflicts, 1);
            tracer.emit(Event::Conflict { depth, clause })?;
            let Some(depth) = choices.iter().rposition(|(literal, _)| literal.is_positive()) else {
                return Ok(Outcome::Unsatisfiable);
            };
            let (tried, trail) = choices[depth];
            state.undo_to(trail);
            choices.splice(depth.., [(!tried, trail)]);
            (!tried, Event::Branch { depth, literal: !tried, is_second: true })
        } else if state.open_clauses == 0 {
            tracer.emit(Event::AllSatisfied { depth })?;
            return Ok(Outcome::Satisfiable(Some(state.values.iter().map(|&value| value == Some(true)).collect())));
        } else if let Some((literal, clause)) = state.next_unit() {
            tracer.add(propagations, 1);
            (literal, Event::Unit { depth, literal, clause })
        } else if let Some(literal) = state.next_pure() {
            tracer.add(pure_literals, 1);
            (literal, Event::Pure { depth, literal })
        } else {
            tracer.add(decisions, 1);
            let literal = state.first_open_atom(choices.last().map_or(0, |(literal, _)| literal.atom().0));
            choices.push((literal, state.trail.len()));
            (literal, Event::Branch { depth, literal, is_second: false })
        };
        tracer.emit(event)?;
        tracer.spend(state.holders[literal.index()].len() + state.holders[(!literal).index()].len())?;
        state.assign(literal);
    }
}

struct State<'a> {
    clauses: &'a [Step],
    holders: Vec<Vec<usize>>,
    values: Vec<Option<bool>>,
    trail: Vec<Literal>,
    /// For each clause, how many of its literals are true, and how many are not false.
    true_literals: Vec<usize>,
    live_literals: Vec<usize>,
    /// For each literal, how many clauses hold it and are not yet true.
    open_holders: Vec<usize>,
    open_clauses: usize,
    maybe_unit: VecDeque<usize>,
    maybe_pure: BTreeSet<Atom>,
    conflict: Option<usize>,
}

impl<'a> State<'a> {
    fn new(clauses: &'a [Step], atoms: usize) -> Self {
        let holders = occurrences(clauses, atoms);
        let mut state = Self {
            clauses,
            values: vec![None; atoms],
            trail: Vec::new(),
            true_literals: vec![0; clauses.len()],
            live_literals: clauses.iter().map(|step| step.clause.len()).collect(),
            open_holders: holders.iter().map(Vec::len).collect(),
            open_clauses: clauses.len(),
            maybe_unit: (0..clauses.len()).filter(|&clause| clauses[clause].clause.len() == 1).collect(),
            maybe_pure: (0..atoms as u32).map(Atom).collect(),
            conflict: clauses.iter().position(|step| step.clause.is_empty()),
            holders,
        };
        (0..clauses.len()).filter(|&clause| is_tautology(&clauses[clause].clause)).for_each(|it| state.satisfy(it));
        state
    }

    fn next_unit(&mut self) -> Option<(Literal, usize)> {
        let clause = std::iter::from_fn(|| self.maybe_unit.pop_front()).find(|&it| self.true_literals[it] == 0)?;
        let open = self.clauses[clause].clause.iter().find(|literal| self.values[literal.atom().index()].is_none())?;
        Some((*open, clause))
    }

    fn next_pure(&mut self) -> Option<Literal> {
        while let Some(atom) = self.maybe_pure.pop_first() {
            let [positive, negative] = [true, false].map(|sign| self.is_open(Literal::new(atom, sign)));
            if positive != negative {
                return Some(Literal::new(atom, positive));
            }
        }
        None
    }

    /// No literal is pure by now, so it is enough to look at the positive ones.
    fn first_open_atom(&self, from: u32) -> Literal {
        let mut literals = (from..self.values.len() as u32).map(|atom| Literal::new(Atom(atom), true));
        literals.find(|&literal| self.is_open(literal)).expect("an open clause has an open atom")
    }

    fn is_open(&self, literal: Literal) -> bool {
        self.values[literal.atom().index()].is_none() && self.open_holders[literal.index()] > 0
    }

    fn assign(&mut self, literal: Literal) {
        self.values[literal.atom().index()] = Some(literal.is_positive());
        self.trail.push(literal);
        for holder in 0..self.holders[literal.index()].len() {
            self.satisfy(self.holders[literal.index()][holder]);
        }
        for &clause in &self.holders[(!literal).index()] {
            self.live_literals[clause] -= 1;
            match self.live_literals[clause] {
                0 => _ = self.conflict.get_or_insert(clause),
                1 => self.maybe_unit.push_back(clause),
                _ => {}
            }
        }
    }

    fn satisfy(&mut self, clause: usize) {
        self.true_literals[clause] += 1;
        if self.true_literals[clause] > 1 {
            return;
        }
        self.open_clauses -= 1;
        for literal in &self.clauses[clause].clause {
            self.open_holders[literal.index()] -= 1;
            if self.open_holders[literal.index()] == 0 && self.values[literal.atom().index()].is_none() {
                self.maybe_pure.insert(literal.atom());
            }
        }
    }

    /// Goes back to just before a choice, when nothing was left to propagate.
    fn undo_to(&mut self, trail: usize) {
        for literal in self.trail.drain(trail..) {
            self.values[literal.atom().index()] = None;
            self.holders[(!literal).index()].iter().for_each(|&clause| self.live_literals[clause] += 1);
            for &clause in &self.holders[literal.index()] {
                self.true_literals[clause] -= 1;
                if self.true_literals[clause] == 0 {
                    self.open_clauses += 1;
                    self.clauses[clause].clause.iter().for_each(|other| self.open_holders[other.index()] += 1);
                }
            }
        }
        self.maybe_unit.clear();
        self.maybe_pure.clear();
        self.conflict = None;
    }
}
