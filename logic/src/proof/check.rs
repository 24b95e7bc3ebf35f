//! Checks a proof against the source formulas. It shares no code with the prover or the CNF conversion.
//!
//! An input clause is accepted when making all its literals false is enough to make its source false, in three-valued
//! logic. So a fault in the conversion to clauses is caught as well as a faulty step.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Proof, Reason};
use crate::{Atom, Budget, Formula, Formulas, Helper, Literal, Node, Origin, Stopped};

/// The position of the first step that does not follow. A proof that ends too early is flawed just past its end.
pub(super) fn first_flaw(
    proof: &Proof,
    formulas: &Formulas,
    premises: &[(Formula, bool)],
    budget: &Budget,
) -> Result<Option<usize>, Stopped> {
    let mut conjuncts = FxHashMap::default();
    for (position, step) in proof.steps.iter().enumerate() {
        if position % 64 == 0 {
            budget.check()?;
        }
        let follows = match step.reason {
            Reason::Resolved(parents, atom) => {
                parents.iter().all(|&parent| parent < position)
                    && is_resolvent(&step.clause, parents.map(|parent| &proof.steps[parent].clause[..]), atom)
            }
            Reason::Given(origin) => {
                let is_stated = match origin {
                    Origin::Sentence { sentence, conjunct } => premises.get(sentence).is_some_and(|&premise| {
                        conjuncts.entry(sentence).or_insert_with(|| conjuncts_of(formulas, premise)).contains(&conjunct)
                    }),
                    Origin::Definition { helper } => helper < proof.helpers.len(),
                };
                is_stated && follows_from(origin, &step.clause, formulas, &proof.helpers)
            }
        };
        if !follows {
            return Ok(Some(position));
        }
    }
    let is_complete = proof.steps.last().is_some_and(|last| last.clause.is_empty());
    Ok((!is_complete).then_some(proof.steps.len()))
}

/// Whether `clause`, which must be sorted and have each literal once, is the resolvent of the two on `atom`.
pub fn is_resolvent(clause: &[Literal], [first, second]: [&[Literal]; 2], atom: Atom) -> bool {
    [true, false].map(|sign| Literal::new(atom, sign)).into_iter().any(|pivot| {
        if !first.contains(&pivot) || !second.contains(&!pivot) {
            return false;
        }
        let mut rest: Vec<_> = first.iter().copied().filter(|&literal| literal != pivot).collect();
        rest.extend(second.iter().filter(|&&literal| literal != !pivot));
        rest.sort();
        rest.dedup();
        rest == clause
    })
}

/// The value that `formula` has in three-valued logic, where `known` gives the atoms that have one.
pub fn value_given(formulas: &Formulas, formula: Formula, known: &dyn Fn(Atom) -> Option<bool>) -> Option<bool> {
    let atoms = formulas.atoms_in(&[formula]).into_iter();
    let values = atoms.filter_map(|atom| Some((Known::Atom(atom), known(atom)?))).collect();
    World { formulas, values, counters: Vec::new(), is_impossible: Cell::new(false) }.value(formula)
}

/// The subformulas whose value is plain once `premise` has its own.
fn conjuncts_of(formulas: &Formulas, premise: (Formula, bool)) -> FxHashSet<(Formula, bool)> {
    let mut found = FxHashSet::default();
    let mut pending = vec![premise];
    while let Some((formula, value)) = pending.pop() {
        found.insert((formula, value));
        match (formulas.node(formula), value) {
            (Node::Not(operand), _) => pending.push((operand, !value)),
            (Node::And(of), true) | (Node::Or(of), false) | (Node::And(of @ [_]) | Node::Or(of @ [_]), _) => {
                pending.extend(of.iter().map(|&operand| (operand, value)));
            }
            (Node::Implies(premise, conclusion), false) => pending.extend([(premise, true), (conclusion, false)]),
            _ => {}
        }
    }
    found
}

fn follows_from(origin: Origin, clause: &[Literal], formulas: &Formulas, helpers: &[Helper]) -> bool {
    let mut world =
        World { formulas, values: FxHashMap::default(), counters: Vec::new(), is_impossible: Cell::new(false) };
    let mut assumed = FxHashMap::default();
    for literal in clause {
        if assumed.insert(literal.atom(), !literal.is_positive()) == Some(literal.is_positive()) {
            return true;
        }
    }
    let mut defined = None;
    for (atom, value) in assumed {
        match atom.index().checked_sub(formulas.atom_count()) {
            None => _ = world.values.insert(Known::Atom(atom), value),
            Some(helper) if origin == (Origin::Definition { helper }) => defined = Some((helpers[helper], value)),
            Some(helper) => match helpers.get(helper) {
                Some(&Helper::Subformula(formula)) => _ = world.values.insert(Known::Formula(formula), value),
                Some(&Helper::AtLeast { least, first, count }) => world.counters.push((count, first, least, value)),
                None => return false,
            },
        }
    }
    let is_broken = match (origin, defined) {
        (Origin::Sentence { conjunct: (formula, value), .. }, _) => world.value(formula) == Some(!value),
        (_, Some((Helper::Subformula(formula), value))) => world.value(formula) == Some(!value),
        (_, Some((Helper::AtLeast { least, first, count }, value))) => {
            world.count_lies_in(count, first, least, usize::MAX) == Some(!value)
        }
        (_, None) => false,
    };
    is_broken || world.is_impossible.get()
}

#[derive(PartialEq, Eq, Hash)]
enum Known {
    Atom(Atom),
    Formula(Formula),
}

/// What is known when a clause is false.
struct World<'a> {
    formulas: &'a Formulas,
    values: FxHashMap<Known, bool>,
    /// A count, a number of its leading operands, a lower bound, and whether that many of them are true.
    counters: Vec<(Formula, usize, usize, bool)>,
    /// Set when those bounds turn out to contradict each other, so that the clause cannot be false at all.
    is_impossible: Cell<bool>,
}

impl World<'_> {
    fn value(&self, formula: Formula) -> Option<bool> {
        if let Some(&value) = self.values.get(&Known::Formula(formula)) {
            return Some(value);
        }
        match self.formulas.node(formula) {
            Node::Const(value) => Some(value),
            Node::Atom(atom) => self.values.get(&Known::Atom(atom)).copied(),
            Node::Not(operand) => self.value(operand).map(|value| !value),
            Node::And(of) => self.count_lies_in(formula, of.len(), of.len(), usize::MAX),
            Node::Or(of) => self.count_lies_in(formula, of.len(), 1, usize::MAX),
            Node::Implies(premise, conclusion) => match (self.value(premise), self.value(conclusion)) {
                (Some(false), _) | (_, Some(true)) => Some(true),
                (Some(true), Some(false)) => Some(false),
                _ => None,
            },
            Node::Iff(left, right) => Some(self.value(left)? == self.value(right)?),
            Node::Xor(left, right) => Some(self.value(left)? != self.value(right)?),
            Node::Count { min, max, of } => self.count_lies_in(formula, of.len(), min as usize, max as usize),
        }
    }

    /// Whether between `min` and `max` of the `first` leading operands of `formula` are true.
    fn count_lies_in(&self, formula: Formula, first: usize, min: usize, max: usize) -> Option<bool> {
        let mut fewest = 0;
        let mut most = 0;
        for (seen, operand) in (1..=first).zip(self.formulas.operands(formula)) {
            let value = self.value(operand);
            fewest += usize::from(value == Some(true));
            most += usize::from(value != Some(false));
            for &(_, _, least, reached) in self.counters.iter().filter(|it| (it.0, it.1) == (formula, seen)) {
                if reached {
                    fewest = fewest.max(least);
                } else {
                    most = most.min(least.saturating_sub(1));
                }
            }
        }
        self.is_impossible.set(self.is_impossible.get() || fewest > most);
        if most < min || fewest > max { Some(false) } else { (fewest >= min && most <= max).then_some(true) }
    }
}
