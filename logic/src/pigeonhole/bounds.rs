//! Reads the open formulas as demands and capacities, and tries groups of them against each other.

use std::cmp::Reverse;
use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::facts::Facts;
use super::{Bound, Tally, matching};
use crate::budget::Meter;
use crate::encode::Condition;
use crate::threshold::{allowed, inputs};
use crate::{Formula, Formulas, Node, Stopped};

/// Of the demands, and likewise of the capacities. Each group is tried against each of the other kind.
const MAX_GROUPS: usize = 6;

pub struct Candidate {
    pub bound: Bound,
    pub parts: Vec<Part>,
}

/// An open operand of a bound. In a demand, each alternative of an operand is a part of its own.
pub struct Part {
    /// The operand's position.
    pub position: usize,
    pub condition: Condition,
    /// Its own key first. Then in a demand those of what it implies, and in a capacity those of what implies it.
    pub keys: Keys,
}

type Keys = SmallVec<[u64; 2]>;

pub fn failing_tally(facts: &Facts, meter: &mut Meter) -> Result<Option<Tally>, Stopped> {
    let mut demands = Vec::new();
    let mut capacities = Vec::new();
    for &formula in &facts.open {
        facts.spend(meter)?;
        read(facts, formula, &mut demands, &mut capacities);
    }
    let is_count = |bound: &Bound| matches!(facts.formulas.node(bound.formula), Node::Count { .. });
    // Mere clauses come last among capacities: `not (A and B)` is rarely one of a family that covers everything.
    let demands = in_order(demands, |bound| Reverse(bound.limit), |bound| !bound.is_mirrored || is_count(bound));
    let capacities = in_order(capacities, |bound| bound.limit, is_count);
    let mut demand_groups = groups(&demands, |part| &part.keys[..1], meter)?;
    // The demands of one sentence may overlap, as when each handshake counts for two people.
    let largest: Vec<_> = demands.iter().filter(|it| it.bound.premise == demands[0].bound.premise).collect();
    if demand_groups.len() > 1 {
        demand_groups.push(largest);
    }
    for capacities in groups(&capacities, |part| &part.keys, meter)? {
        let places = matching::Places::new(&capacities);
        for demands in &demand_groups {
            if let Some(tally) = places.overfilled_by(demands, meter)?
                && tally.demands.iter().chain(&tally.capacities).any(is_count)
            {
                return Ok(Some(tally));
            }
        }
    }
    Ok(None)
}

/// Adds what one formula demands, and what it has room for.
fn read(facts: &Facts, formula: Formula, demands: &mut Vec<Candidate>, capacities: &mut Vec<Candidate>) {
    let state = facts.state(formula);
    let Some(range) = facts.range(formula, &state) else { return };
    let width = state.open.len();
    let least = range.start.saturating_sub(state.least);
    let Some(most) = range.end.checked_sub(state.least + 1).map(|most| most.min(width)) else { return };
    let negations = state.open.iter().filter(|(_, (_, sign))| !sign).count();
    let is_mirrored = negations == width;
    let is_rule = negations > 0 && !is_mirrored && !matches!(facts.formulas.node(formula), Node::Count { .. });
    if least > most || is_rule {
        return;
    }
    let (least, most) = if is_mirrored { (width - most, width - least) } else { (least, most) };
    let is_remainder = if is_mirrored { state.most() < state.width } else { state.least > 0 };
    let premise = facts.premise_of(formula);
    let bound = |limit| Bound { premise, formula, limit, weight: 1, is_remainder, is_mirrored };
    let operands = || state.open.iter().map(|&(position, (operand, sign))| (position, (operand, sign != is_mirrored)));
    if least > 0 {
        let mut parts = Vec::new();
        operands().for_each(|(position, condition)| add_alternatives(facts, position, condition, &mut parts));
        demands.push(Candidate { bound: bound(least), parts });
    }
    if most < width {
        let part = |(position, condition)| {
            let mut keys = Keys::new();
            add_implying(facts, condition, &mut keys);
            Part { position, condition, keys }
        };
        capacities.push(Candidate { bound: bound(most), parts: operands().map(part).collect() });
    }
}

fn add_alternatives(facts: &Facts, position: usize, condition: Condition, parts: &mut Vec<Part>) {
    if let Some((Junction::Any, alternatives)) = open_parts(facts, condition) {
        return alternatives.into_iter().for_each(|it| add_alternatives(facts, position, it, parts));
    }
    let mut keys = Keys::new();
    add_implied(facts, condition, &mut keys);
    parts.push(Part { position, condition, keys });
}

fn add_implied(facts: &Facts, condition: Condition, keys: &mut Keys) {
    keys.push(key(facts.formulas, condition));
    if let Some((Junction::All, parts)) = open_parts(facts, condition) {
        parts.into_iter().for_each(|part| add_implied(facts, part, keys));
    }
}

fn add_implying(facts: &Facts, condition: Condition, keys: &mut Keys) {
    keys.push(key(facts.formulas, condition));
    if let Some((junction, parts)) = open_parts(facts, condition)
        && (junction == Junction::Any || parts.len() == 1)
    {
        parts.into_iter().for_each(|part| add_implying(facts, part, keys));
    }
}

#[derive(PartialEq)]
enum Junction {
    All,
    Any,
}

/// For an open conjunction or disjunction, its parts that are open too.
fn open_parts(facts: &Facts, (formula, value): Condition) -> Option<(Junction, Vec<Condition>)> {
    let junction = match (facts.formulas.node(formula), value) {
        (Node::And(_), true) | (Node::Or(_) | Node::Implies(..), false) => Junction::All,
        (Node::And(_) | Node::Or(_) | Node::Implies(..), _) => Junction::Any,
        _ => return None,
    };
    let open = facts.state(formula).open.into_iter();
    Some((junction, open.map(|(_, (operand, sign))| (operand, sign == value)).collect()))
}

/// The same for conditions that are written alike.
fn key(formulas: &Formulas, (formula, value): Condition) -> u64 {
    if let Node::Atom(atom) = formulas.node(formula) {
        return u64::from(atom.0) << 1 | u64::from(value);
    }
    let mut hasher = DefaultHasher::new();
    (value, allowed(formulas, formula)).hash(&mut hasher);
    inputs(formulas, formula).for_each(|input| key(formulas, input).hash(&mut hasher));
    hasher.finish()
}

/// The usual ones first, and among them those of the premise that covers most. Of several bounds on the same operands,
/// only the one with the least `slack` stays.
fn in_order<S: Ord>(
    candidates: Vec<Candidate>,
    slack: impl Fn(&Bound) -> S,
    is_usual: impl Fn(&Bound) -> bool,
) -> Vec<Candidate> {
    let mut kept: Vec<Candidate> = Vec::new();
    let mut positions = FxHashMap::<Vec<u64>, usize>::default();
    let mut sizes = FxHashMap::<usize, usize>::default();
    for candidate in candidates {
        *sizes.entry(candidate.bound.premise).or_default() += candidate.parts.len();
        let mut keys: Vec<_> = candidate.parts.iter().map(|part| part.keys[0]).collect();
        keys.sort_unstable();
        let position = *positions.entry(keys).or_insert(kept.len());
        match kept.get_mut(position) {
            Some(rival) if slack(&candidate.bound) < slack(&rival.bound) => *rival = candidate,
            Some(_) => {}
            None => kept.push(candidate),
        }
    }
    kept.sort_by_cached_key(|it| (!is_usual(&it.bound), Reverse(sizes[&it.bound.premise]), it.bound.premise));
    kept
}

/// Groups whose members share no key. Each starts with what no earlier group has, and is filled up with the rest.
fn groups<'a>(
    candidates: &'a [Candidate],
    keys: fn(&Part) -> &[u64],
    meter: &mut Meter,
) -> Result<Vec<Vec<&'a Candidate>>, Stopped> {
    let mut groups = Vec::new();
    let mut is_placed = vec![false; candidates.len()];
    while groups.len() < MAX_GROUPS && is_placed.contains(&false) {
        let mut order: Vec<usize> = (0..candidates.len()).collect();
        order.sort_by_key(|&index| is_placed[index]);
        let mut taken = FxHashSet::<u64>::default();
        let mut group = Vec::new();
        for index in order {
            let candidate = &candidates[index];
            meter.spend(candidate.parts.len())?;
            if !candidate.parts.iter().flat_map(keys).any(|key| taken.contains(key)) {
                taken.extend(candidate.parts.iter().flat_map(keys));
                is_placed[index] = true;
                group.push(candidate);
            }
        }
        groups.push(group);
    }
    Ok(groups)
}
