//! Resolution with a priority queue of clause pairs: the smallest sum of lengths first, the older pair on a tie.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use super::{Event, Outcome, Task, Tracer};
use crate::proof::Derivation;
use crate::{Clause, Literal, Stopped};

/// At eight bytes each, in buffers that double as they grow.
const MAX_PAIRS: usize = 30_000_000;

pub(super) fn run(task: &Task<'_>, tracer: &mut Tracer<'_>) -> Result<Outcome, Stopped> {
    let [iterations, max_queue, clauses] = tracer.declare(["iterations", "max_queue", "clauses"]);
    let (inputs, helpers) = task.clauses(tracer)?;
    let mut derivation = Derivation::new(inputs);
    tracer.raise(clauses, derivation.len());
    if let Some(empty) = (0..derivation.len()).find(|&position| derivation[position].is_empty()) {
        return task.refuted(derivation, empty, helpers);
    }
    let mut queue = Queue::default();
    let mut seen = FxHashMap::<Clause, usize>::default();
    for position in 0..derivation.len() {
        seen.entry(derivation[position].to_vec()).or_insert(position);
        queue.add_pairs(&derivation, position, tracer)?;
        tracer.raise(max_queue, queue.len);
    }
    while let Some(pair) = queue.pop() {
        let number = tracer.add(iterations, 1);
        tracer.emit(Event::Iteration { number, queued: queue.len + 1, pair: pair.map(|at| (at, &derivation[at])) })?;
        for pivot in clashes(&derivation[pair[0]], &derivation[pair[1]]) {
            let clause = derivation.resolvent(pair, pivot);
            tracer.spend(clause.len())?;
            let position = seen.get(&clause).copied().unwrap_or(derivation.len());
            let is_new = position == derivation.len();
            tracer.emit(Event::Resolvent { clause: &clause, position, is_new })?;
            if !is_new {
                continue;
            }
            seen.insert(clause.clone(), position);
            derivation.push(clause, pair, pivot)?;
            tracer.raise(clauses, derivation.len());
            if derivation[position].is_empty() {
                return task.refuted(derivation, position, helpers);
            }
            queue.add_pairs(&derivation, position, tracer)?;
            tracer.raise(max_queue, queue.len);
        }
    }
    Ok(Outcome::Satisfiable(None))
}

#[derive(Default)]
struct Queue {
    by_length: BTreeMap<usize, VecDeque<[u32; 2]>>,
    len: usize,
    holders: FxHashMap<Literal, Vec<u32>>,
}

impl Queue {
    /// Pairs the clause at `position` with each earlier one that it clashes with.
    fn add_pairs(&mut self, derivation: &Derivation, position: usize, tracer: &mut Tracer<'_>) -> Result<(), Stopped> {
        let clause = &derivation[position];
        let partners = clause.iter().filter_map(|&literal| self.holders.get(&!literal)).flatten();
        let mut partners: Vec<_> = partners.copied().collect();
        tracer.spend(4 * partners.len())?;
        partners.sort();
        partners.dedup();
        if self.len + partners.len() > MAX_PAIRS {
            return Err(Stopped::OutOfMemory);
        }
        self.len += partners.len();
        for partner in partners {
            let length = derivation[partner as usize].len() + clause.len();
            self.by_length.entry(length).or_default().push_back([partner, position as u32]);
        }
        clause.iter().for_each(|&literal| self.holders.entry(literal).or_default().push(position as u32));
        Ok(())
    }

    fn pop(&mut self) -> Option<[usize; 2]> {
        let mut shortest = self.by_length.first_entry()?;
        let pair = shortest.get_mut().pop_front()?;
        if shortest.get().is_empty() {
            shortest.remove();
        }
        self.len -= 1;
        Some(pair.map(|position| position as usize))
    }
}

/// One literal of `left` for each atom on which the clauses clash.
fn clashes(left: &[Literal], right: &[Literal]) -> Vec<Literal> {
    let mut pivots: Vec<_> = left.iter().copied().filter(|&literal| right.binary_search(&!literal).is_ok()).collect();
    pivots.dedup_by_key(|literal| literal.atom());
    pivots
}
