//! What a few parts say once some atoms have values.

use std::cell::Cell;

use prop_logic::{Atom, Formula, Formulas, Literal, Node};

use super::theory::{Part, sort_and_find_repeats};

/// A step that takes more branches than this to see is not a small one.
const MAX_BRANCHES: u32 = 256;
/// In a part with more open atoms, only what its shape forces is sought.
const MAX_TRIED_ATOMS: usize = 32;

/// Values for some of the atoms, which can be taken back in the reverse order.
pub(super) struct Partial<'a> {
    formulas: &'a Formulas,
    values: Vec<Option<bool>>,
    pub trail: Vec<Literal>,
    /// Connectives looked at so far. Unlike the time, it is the same on each run.
    pub work: Cell<u64>,
}

impl<'a> Partial<'a> {
    pub fn new(formulas: &'a Formulas) -> Self {
        Self { formulas, values: vec![None; formulas.atom_count()], trail: Vec::new(), work: Cell::new(0) }
    }

    pub fn is_open(&self, atom: Atom) -> bool {
        self.values[atom.index()].is_none()
    }

    pub fn holds(&self, literal: Literal) -> bool {
        self.values[literal.atom().index()] == Some(literal.is_positive())
    }

    /// False if the atom has the other value already.
    pub fn set(&mut self, literal: Literal) -> bool {
        if self.is_open(literal.atom()) {
            self.values[literal.atom().index()] = Some(literal.is_positive());
            self.trail.push(literal);
        }
        self.holds(literal)
    }

    pub fn undo(&mut self, length: usize) {
        for literal in self.trail.drain(length..) {
            self.values[literal.atom().index()] = None;
        }
    }

    /// The literals that hold among the atoms of `group`.
    pub fn known_in(&self, group: &[&Part]) -> Vec<Literal> {
        let atoms = group.iter().flat_map(|part| &part.atoms);
        let mut known: Vec<_> = atoms.filter_map(|&it| Some(Literal::new(it, self.values[it.index()]?))).collect();
        known.sort_unstable();
        known.dedup();
        known
    }

    /// The value by the rules of three-valued logic: `None` unless the known atoms settle it connective by connective.
    pub fn value(&self, formula: Formula) -> Option<bool> {
        self.work.set(self.work.get() + 1);
        match self.formulas.node(formula) {
            Node::Const(value) => Some(value),
            Node::Atom(atom) => self.values[atom.index()],
            Node::Not(operand) => self.value(operand).map(|value| !value),
            Node::And(operands) => self.any(operands.iter().map(|&it| (it, false))).map(|value| !value),
            Node::Or(operands) => self.any(operands.iter().map(|&it| (it, true))),
            Node::Implies(premise, conclusion) => self.any([(premise, false), (conclusion, true)].into_iter()),
            Node::Iff(left, right) => Some(self.value(left)? == self.value(right)?),
            Node::Xor(left, right) => Some(self.value(left)? != self.value(right)?),
            Node::Count { min, max, of } => {
                let (least, most) = self.range(of);
                if least.max(min) > most.min(max) {
                    return Some(false);
                }
                (min <= least && most <= max).then_some(true)
            }
        }
    }

    /// Sets the atoms that must have a value for `formula` to have `value`. False if it cannot have it.
    ///
    /// This finds all of them if no open atom occurs twice.
    pub fn force(&mut self, formula: Formula, value: bool) -> bool {
        self.work.set(self.work.get() + 1);
        let node = self.formulas.node(formula);
        match (node, value) {
            (Node::Const(constant), _) => constant == value,
            (Node::Atom(atom), _) => self.set(Literal::new(atom, value)),
            (Node::Not(operand), _) => self.force(operand, !value),
            (Node::And(operands), true) | (Node::Or(operands), false) => {
                operands.iter().all(|&operand| self.force(operand, value))
            }
            (Node::And(operands) | Node::Or(operands), _) => self.force_one(operands.iter().map(|&it| (it, value))),
            (Node::Implies(premise, conclusion), true) => {
                self.force_one([(premise, false), (conclusion, true)].into_iter())
            }
            (Node::Implies(premise, conclusion), false) => self.force(premise, true) && self.force(conclusion, false),
            (Node::Iff(left, right) | Node::Xor(left, right), _) => {
                let are_equal = matches!(node, Node::Iff(..)) == value;
                match (self.value(left), self.value(right)) {
                    (Some(known), _) => self.force(right, known == are_equal),
                    (_, Some(known)) => self.force(left, known == are_equal),
                    _ => true,
                }
            }
            (Node::Count { min, max, of }, true) => self.force_count(of, min, max),
            (Node::Count { min, max, of }, false) => {
                let (least, most) = self.range(of);
                match (least < min, most > max) {
                    (true, true) => true,
                    (true, false) => self.force_count(of, 0, min - 1),
                    (false, true) => self.force_count(of, max + 1, u32::MAX),
                    (false, false) => false,
                }
            }
        }
    }

    /// Sets the literals that follow from `part`. False if it cannot hold.
    pub fn propagate(&mut self, part: &Part) -> bool {
        if part.repeated.iter().all(|&atom| !self.is_open(atom)) {
            return self.force(part.formula, part.value);
        }
        if !self.force_all(&[part]) || self.refutes(&[part]) {
            return false;
        }
        let open: Vec<Atom> = part.atoms.iter().copied().filter(|&atom| self.is_open(atom)).collect();
        if open.len() <= MAX_TRIED_ATOMS && self.value(part.formula).is_none() {
            for literal in open.into_iter().flat_map(|atom| [true, false].map(|value| Literal::new(atom, value))) {
                if self.is_open(literal.atom()) && self.entails(&[part], &[literal]) {
                    self.set(literal);
                }
            }
        }
        true
    }

    /// Whether each literal of `so` follows from `group` and the known ones. With none, whether those conflict.
    pub fn entails(&mut self, group: &[&Part], so: &[Literal]) -> bool {
        let length = self.trail.len();
        if so.is_empty() {
            return self.refutes(group);
        }
        // One pass shows most conclusions, however many there are.
        if so.len() > 1 {
            let is_forced = !self.force_all(group) || so.iter().all(|&literal| self.holds(literal));
            self.undo(length);
            if is_forced {
                return true;
            }
        }
        so.iter().all(|&literal| {
            let follows = !self.set(!literal) || self.refutes(group);
            self.undo(length);
            follows
        })
    }

    /// Those of the known `facts` without which `suffices` fails. The first are the first to be tried without.
    pub fn needed(&mut self, facts: &[Literal], mut suffices: impl FnMut(&mut Self) -> bool) -> Vec<Literal> {
        let mut needed = Vec::new();
        for &fact in facts {
            self.values[fact.atom().index()] = None;
            if !suffices(self) {
                self.values[fact.atom().index()] = Some(fact.is_positive());
                needed.push(fact);
            }
        }
        for fact in facts {
            self.values[fact.atom().index()] = Some(fact.is_positive());
        }
        needed
    }

    /// Sets atoms until each part of `group` plainly holds. False, with nothing set, if no way is found.
    pub fn satisfy(&mut self, group: &[&Part]) -> bool {
        let mut branches = MAX_BRANCHES;
        self.satisfy_within(group, &mut branches)
    }

    fn satisfy_within(&mut self, group: &[&Part], branches: &mut u32) -> bool {
        let length = self.trail.len();
        if *branches > 0 && self.force_all(group) {
            *branches -= 1;
            let undecided = group.iter().filter(|part| self.value(part.formula).is_none());
            let Some(&atom) = undecided.flat_map(|part| &part.atoms).find(|&&atom| self.is_open(atom)) else {
                return true;
            };
            let forced = self.trail.len();
            for value in [true, false] {
                self.set(Literal::new(atom, value));
                if self.satisfy_within(group, branches) {
                    return true;
                }
                self.undo(forced);
            }
        }
        self.undo(length);
        false
    }

    fn refutes(&mut self, group: &[&Part]) -> bool {
        let mut branches = MAX_BRANCHES;
        if let [part] = group {
            return self.branch(group, &part.repeated, &mut branches);
        }
        let atoms = group.iter().flat_map(|part| part.atoms.iter().chain(&part.repeated));
        let mut open: Vec<Atom> = atoms.copied().filter(|&atom| self.is_open(atom)).collect();
        self.branch(group, &sort_and_find_repeats(&mut open), &mut branches)
    }

    fn branch(&mut self, group: &[&Part], repeated: &[Atom], branches: &mut u32) -> bool {
        let length = self.trail.len();
        let is_refuted = !self.force_all(group)
            || repeated.iter().find(|&&atom| self.is_open(atom)).is_some_and(|&atom| {
                [true, false].into_iter().all(|value| {
                    if *branches == 0 {
                        return false;
                    }
                    *branches -= 1;
                    let length = self.trail.len();
                    self.set(Literal::new(atom, value));
                    let is_refuted = self.branch(group, repeated, branches);
                    self.undo(length);
                    is_refuted
                })
            });
        self.undo(length);
        is_refuted
    }

    fn force_all(&mut self, group: &[&Part]) -> bool {
        loop {
            let length = self.trail.len();
            if !group.iter().all(|part| self.force(part.formula, part.value)) {
                return false;
            }
            if self.trail.len() == length || matches!(group, [only] if only.repeated.is_empty()) {
                return true;
            }
        }
    }

    /// Whether some formula has the value beside it.
    fn any(&self, options: impl Iterator<Item = (Formula, bool)>) -> Option<bool> {
        let mut result = Some(false);
        for (formula, wanted) in options {
            match self.value(formula) {
                Some(value) if value == wanted => return Some(true),
                Some(_) => {}
                None => result = None,
            }
        }
        result
    }

    fn force_one(&mut self, options: impl Iterator<Item = (Formula, bool)>) -> bool {
        let mut open = None;
        for (formula, wanted) in options {
            match self.value(formula) {
                Some(value) if value == wanted => return true,
                Some(_) => {}
                None if open.is_some() => return true,
                None => open = Some((formula, wanted)),
            }
        }
        open.is_some_and(|(formula, wanted)| self.force(formula, wanted))
    }

    fn force_count(&mut self, of: &[Formula], min: u32, max: u32) -> bool {
        let (least, most) = self.range(of);
        if least.max(min) > most.min(max) {
            return false;
        }
        if least == most || (least != max && most != min) {
            return true;
        }
        let open: Vec<Formula> = of.iter().copied().filter(|&operand| self.value(operand).is_none()).collect();
        open.into_iter().all(|operand| self.force(operand, most == min))
    }

    /// How many of the operands are true at least, and at most.
    fn range(&self, operands: &[Formula]) -> (u32, u32) {
        let mut least = 0;
        let mut most = 0;
        for &operand in operands {
            let value = self.value(operand);
            least += u32::from(value == Some(true));
            most += u32::from(value != Some(false));
        }
        (least, most)
    }
}
