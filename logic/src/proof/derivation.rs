//! A growing list of clauses and resolvents, from which a proof is cut.

use std::ops::Index;

use super::{Reason, Step};
use crate::{Clause, Literal, Stopped};

/// Tables that index the clauses take about as much again.
const MAX_BYTES: usize = 400 << 20;
const BYTES_PER_STEP: usize = size_of::<Step>() * 2 + 16;

#[derive(Default)]
pub(crate) struct Derivation {
    steps: Vec<Step>,
    bytes: usize,
}

impl Derivation {
    pub fn new(inputs: Vec<Step>) -> Self {
        Self { steps: inputs, bytes: 0 }
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Cancels `pivot`, which is in the first parent, against its negation in the second.
    pub fn resolvent(&self, [left, right]: [usize; 2], pivot: Literal) -> Clause {
        let mut clause = Vec::with_capacity(self[left].len() + self[right].len() - 2);
        let mut rights = self[right].iter().copied().filter(|&literal| literal != !pivot).peekable();
        for &literal in self[left].iter().filter(|&&literal| literal != pivot) {
            while let Some(earlier) = rights.next_if(|&other| other <= literal) {
                if earlier != literal {
                    clause.push(earlier);
                }
            }
            clause.push(literal);
        }
        clause.extend(rights);
        clause
    }

    /// Adds a resolvent, and returns its position.
    pub fn push(&mut self, clause: Clause, [left, right]: [usize; 2], pivot: Literal) -> Result<usize, Stopped> {
        self.bytes += BYTES_PER_STEP + clause.capacity() * size_of::<Literal>();
        if self.bytes > MAX_BYTES {
            return Err(Stopped::OutOfMemory);
        }
        let reason = Reason::Resolved([left.min(right), left.max(right)], pivot.atom());
        self.steps.push(Step { clause, reason });
        Ok(self.steps.len() - 1)
    }

    /// Takes back the steps from `start` on.
    pub fn split_off(&mut self, start: usize) -> Vec<Step> {
        let taken = self.steps.split_off(start);
        let bytes = taken.iter().map(|step| BYTES_PER_STEP + step.clause.capacity() * size_of::<Literal>());
        self.bytes -= bytes.sum::<usize>();
        taken
    }

    /// The positions that `root` rests on, itself included: inputs first, then each line of argument in one piece.
    pub fn ancestry(&self, root: usize) -> Vec<usize> {
        let mut inputs = Vec::new();
        let mut resolvents = Vec::new();
        let mut visited = vec![false; self.steps.len()];
        let mut pending = vec![(root, false)];
        while let Some((position, parents_done)) = pending.pop() {
            if parents_done {
                resolvents.push(position);
            } else if !std::mem::replace(&mut visited[position], true) {
                match self.steps[position].reason {
                    Reason::Given(_) => inputs.push(position),
                    Reason::Resolved([left, right], _) => {
                        pending.extend([(position, true), (right, false), (left, false)]);
                    }
                }
            }
        }
        inputs.sort_unstable();
        inputs.append(&mut resolvents);
        inputs
    }

    /// The steps at `positions`, renumbered in that order.
    pub fn cut(mut self, positions: &[usize]) -> Vec<Step> {
        let mut renumbered = vec![0; self.steps.len()];
        let take = |(new, &old): (usize, &usize)| {
            renumbered[old] = new;
            let mut reason = self.steps[old].reason;
            if let Reason::Resolved(parents, _) = &mut reason {
                *parents = parents.map(|parent| renumbered[parent]);
                parents.sort_unstable();
            }
            Step { clause: std::mem::take(&mut self.steps[old].clause), reason }
        };
        positions.iter().enumerate().map(take).collect()
    }

    /// The steps that lead to `root`, in reading order.
    pub fn into_steps(self, root: usize) -> Vec<Step> {
        let positions = self.ancestry(root);
        self.cut(&positions)
    }
}

impl Index<usize> for Derivation {
    type Output = [Literal];

    fn index(&self, position: usize) -> &[Literal] {
        &self.steps[position].clause
    }
}
