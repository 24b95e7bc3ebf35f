//! The four simplifications of a clause list.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::Meter;
use crate::{Clause, Literal, Stopped};

/// What a simplification did to one clause. Numbers are positions in the list that was simplified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Removal {
    /// The clause stays, with each literal once.
    RepeatedLiterals,
    Tautology,
    RepeatedClause {
        first: usize,
    },
    Subsumed {
        by: usize,
    },
}

/// Sorts each clause, and returns the positions of those that remain, in order.
pub(crate) fn simplify(
    clauses: &mut [Clause],
    meter: &mut Meter<'_>,
    removed: &mut dyn FnMut(usize, Removal),
) -> Result<Vec<usize>, Stopped> {
    for (position, clause) in clauses.iter_mut().enumerate() {
        meter.spend(clause.len())?;
        let written = clause.len();
        normalise(clause);
        if clause.len() < written {
            removed(position, Removal::RepeatedLiterals);
        }
    }
    let mut kept = Vec::new();
    let mut seen = FxHashMap::<&[Literal], usize>::default();
    for (position, clause) in clauses.iter().enumerate() {
        meter.spend(clause.len())?;
        if is_tautology(clause) {
            removed(position, Removal::Tautology);
            continue;
        }
        match *seen.entry(clause).or_insert(position) {
            first if first == position => kept.push(position),
            first => removed(position, Removal::RepeatedClause { first }),
        }
    }
    drop(seen);
    drop_subsumed(clauses, kept, meter, removed)
}

pub(crate) fn normalise(clause: &mut Clause) {
    clause.sort_unstable();
    clause.dedup();
}

/// Whether a sorted clause holds an atom and its negation.
pub(crate) fn is_tautology(clause: &[Literal]) -> bool {
    clause.windows(2).any(|pair| pair[0] == !pair[1])
}

fn drop_subsumed(
    clauses: &[Clause],
    mut positions: Vec<usize>,
    meter: &mut Meter<'_>,
    removed: &mut dyn FnMut(usize, Removal),
) -> Result<Vec<usize>, Stopped> {
    let mut by_length = positions.clone();
    by_length.sort_by_key(|&position| clauses[position].len());
    let mut shorter = SubsumptionIndex::default();
    let mut subsumed = FxHashSet::default();
    // Distinct clauses of one length cannot subsume each other, so each length is indexed only once it is done.
    let mut previous: &[usize] = &[];
    for group in by_length.chunk_by(|&a, &b| clauses[a].len() == clauses[b].len()) {
        for &position in previous.iter().filter(|position| !subsumed.contains(*position)) {
            shorter.insert(position, &clauses[position]);
        }
        for &position in group {
            if let Some(by) = shorter.find(&clauses[position], |other| &clauses[other], meter)? {
                subsumed.insert(position);
                removed(position, Removal::Subsumed { by });
            }
        }
        previous = group;
    }
    positions.retain(|position| !subsumed.contains(position));
    Ok(positions)
}

/// Finds a stored clause that is a subset of a given one. Each is listed under just one of its literals.
#[derive(Default)]
pub(crate) struct SubsumptionIndex {
    lists: FxHashMap<Literal, Vec<(u64, usize)>>,
    empty: Option<usize>,
}

impl SubsumptionIndex {
    pub fn insert(&mut self, number: usize, clause: &[Literal]) {
        match clause.iter().min_by_key(|literal| self.lists.get(literal).map_or(0, Vec::len)) {
            Some(&rarest) => self.lists.entry(rarest).or_default().push((signature(clause), number)),
            None => self.empty = Some(number),
        }
    }

    pub fn find<'a>(
        &self,
        clause: &[Literal],
        stored: impl Fn(usize) -> &'a [Literal],
        meter: &mut Meter<'_>,
    ) -> Result<Option<usize>, Stopped> {
        if self.empty.is_some() {
            return Ok(self.empty);
        }
        let absent = !signature(clause);
        for list in clause.iter().filter_map(|literal| self.lists.get(literal)) {
            meter.spend(list.len())?;
            let is_subset = |number| stored(number).iter().all(|literal| clause.binary_search(literal).is_ok());
            if let Some(&(_, number)) = list.iter().find(|&&(bits, number)| bits & absent == 0 && is_subset(number)) {
                return Ok(Some(number));
            }
        }
        Ok(None)
    }
}

fn signature(clause: &[Literal]) -> u64 {
    clause.iter().fold(0, |bits, literal| bits | 1 << (literal.index() % 64))
}
