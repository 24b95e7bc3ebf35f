//! Resolution in rounds, with deletion of useless clauses and unit preference.

use rustc_hash::FxHashMap;

use super::{Dropped, Event, Outcome, Task, Tracer};
use crate::budget::Meter;
use crate::cnf::{SubsumptionIndex, is_tautology, simplify};
use crate::proof::Derivation;
use crate::{Budget, Literal, Reason, Removal, Stopped};

pub(super) fn run(task: &Task<'_>, tracer: &mut Tracer<'_>) -> Result<Outcome, Stopped> {
    let [rounds, resolvents, max_clauses] = tracer.declare(["rounds", "resolvents", "max_clauses"]);
    let (inputs, helpers) = task.clauses(tracer)?;
    let mut derivation = Derivation::new(inputs);
    let mut dropped = Dropped::default();
    let mut kept = tidy(&derivation, (0..derivation.len()).collect(), &mut dropped, task.budget)?;
    let mut number = 0;
    let mut first_new = 0;
    loop {
        tracer.raise(max_clauses, kept.len());
        tracer.emit(Event::Round { number, steps: derivation.steps(), kept: &kept, first_new, dropped })?;
        if let Some(&empty) = kept.first().filter(|&&shortest| derivation[shortest].is_empty()) {
            return task.refuted(derivation, empty, helpers);
        }
        if first_new == derivation.len() {
            return Ok(Outcome::Satisfiable(None));
        }
        number = tracer.add(rounds, 1);
        let start = derivation.len();
        dropped = resolve_pairs(&mut derivation, &kept, first_new, (tracer, resolvents), task.budget)?;
        kept.extend(start..derivation.len());
        kept = tidy(&derivation, kept, &mut dropped, task.budget)?;
        close_gaps(&mut derivation, start, &mut kept)?;
        first_new = start;
    }
}

/// Drops tautologies and repeated or subsumed clauses, and orders the rest by length.
fn tidy(
    derivation: &Derivation,
    of: Vec<usize>,
    dropped: &mut Dropped,
    budget: &Budget,
) -> Result<Vec<usize>, Stopped> {
    let mut clauses: Vec<_> = of.iter().map(|&position| derivation[position].to_vec()).collect();
    let kept = simplify(&mut clauses, &mut Meter::new(budget), &mut |_, removal| match removal {
        Removal::Tautology => dropped.tautologies += 1,
        Removal::RepeatedClause { .. } => dropped.repeated += 1,
        Removal::Subsumed { .. } => dropped.subsumed += 1,
        Removal::RepeatedLiterals => {}
    })?;
    let mut kept: Vec<_> = kept.into_iter().map(|index| of[index]).collect();
    kept.sort_by_key(|&position| (derivation[position].len(), position));
    Ok(kept)
}

/// Resolves each pair that no earlier round had, shortest clauses first, up to the empty clause.
///
/// A resolvent that the next tidying would drop anyway is dropped at once, to save memory.
fn resolve_pairs(
    derivation: &mut Derivation,
    kept: &[usize],
    first_new: usize,
    (tracer, resolvents): (&mut Tracer<'_>, usize),
    budget: &Budget,
) -> Result<Dropped, Stopped> {
    let mut dropped = Dropped::default();
    let mut meter = Meter::new(budget);
    let mut index = SubsumptionIndex::default();
    let mut holders = FxHashMap::<Literal, Vec<usize>>::default();
    for (rank, &position) in kept.iter().enumerate() {
        index.insert(position, &derivation[position]);
        derivation[position].iter().for_each(|&literal| holders.entry(literal).or_default().push(rank));
    }
    for (rank, &left) in kept.iter().enumerate() {
        let pivots = derivation[left].to_vec();
        for pivot in pivots {
            let ranks = holders.get(&!pivot).map_or(&[][..], |ranks| &ranks[ranks.partition_point(|&it| it < rank)..]);
            tracer.spend(ranks.len())?;
            for right in ranks.iter().map(|&rank| kept[rank]).filter(|&right| left.max(right) >= first_new) {
                let clause = derivation.resolvent([left, right], pivot);
                tracer.add(resolvents, 1);
                tracer.spend(16 + clause.len())?;
                if is_tautology(&clause) {
                    dropped.tautologies += 1;
                    continue;
                }
                match index.find(&clause, |other| &derivation[other], &mut meter)? {
                    Some(other) if derivation[other].len() == clause.len() => dropped.repeated += 1,
                    Some(_) => dropped.subsumed += 1,
                    None => {
                        let position = derivation.push(clause, [left, right], pivot)?;
                        if derivation[position].is_empty() {
                            return Ok(dropped);
                        }
                        index.insert(position, &derivation[position]);
                    }
                }
            }
        }
    }
    Ok(dropped)
}

/// Forgets the resolvents from `start` on that were not kept, so that the others are numbered without gaps.
fn close_gaps(derivation: &mut Derivation, start: usize, kept: &mut [usize]) -> Result<(), Stopped> {
    let mut resolvents = derivation.split_off(start);
    for position in kept.iter_mut().filter(|position| **position >= start) {
        let step = &mut resolvents[*position - start];
        let Reason::Resolved(parents, atom) = step.reason else { unreachable!("the inputs come before any round") };
        *position = derivation.push(std::mem::take(&mut step.clause), parents, Literal::new(atom, true))?;
    }
    Ok(())
}
