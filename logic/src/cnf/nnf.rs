//! Negation normal form, with constants folded away, and its distribution into clauses.

use rustc_hash::FxHashMap;

use super::CnfSize;
use crate::budget::Meter;
use crate::{Clause, Formula, Formulas, Literal, Node, Stopped};

/// A formula, or its negation if the flag is false.
pub(crate) type Signed = (Formula, bool);

/// An arena of terms. Operands of `<->` are shared, so it is linear in the size of the formula.
pub(super) struct Nnf {
    terms: Vec<(Shape, CnfSize)>,
    shared: FxHashMap<Signed, Term>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Term(u32);

pub(super) enum Shape {
    Literal(Literal),
    All(Vec<Term>),
    Any(Vec<Term>),
    /// Among every so many of these terms, one holds.
    AnyOfEach(usize, Vec<Term>),
}

impl Term {
    const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

impl Nnf {
    pub fn new() -> Self {
        let terms = vec![(Shape::All(Vec::new()), CnfSize::TRUE), (Shape::Any(Vec::new()), CnfSize::FALSE)];
        Self { terms, shared: FxHashMap::default() }
    }

    pub fn clear(&mut self) {
        self.terms.truncate(2);
        self.shared = FxHashMap::default();
    }

    pub fn shape(&self, term: Term) -> &Shape {
        &self.terms[term.0 as usize].0
    }

    pub fn size(&self, term: Term) -> CnfSize {
        self.terms[term.0 as usize].1
    }

    pub fn add(&mut self, formulas: &Formulas, signed: Signed) -> Term {
        self.connect(formulas, signed, &mut |nnf, operand| match formulas.node(operand.0) {
            Node::Atom(atom) => nnf.literal(Literal::new(atom, operand.1)),
            _ => nnf.shared.get(&operand).copied().unwrap_or_else(|| {
                let term = nnf.add(formulas, operand);
                nnf.shared.insert(operand, term);
                term
            }),
        })
    }

    /// The term for the outermost connective of a formula, given a way to get its operands' terms.
    pub fn connect(
        &mut self,
        formulas: &Formulas,
        (formula, positive): Signed,
        term: &mut dyn FnMut(&mut Self, Signed) -> Term,
    ) -> Term {
        match formulas.node(formula) {
            Node::Const(value) => Term::constant(value == positive),
            Node::Atom(atom) => self.literal(Literal::new(atom, positive)),
            Node::Not(operand) => self.connect(formulas, (operand, !positive), term),
            node @ (Node::And(_) | Node::Or(_) | Node::Implies(..)) => {
                let conjunction = matches!(node, Node::And(_)) == positive;
                let parts = split(formulas, (formula, positive), conjunction);
                let parts = parts.into_iter().map(|part| term(self, part)).collect();
                self.join(conjunction, parts)
            }
            node @ (Node::Iff(left, right) | Node::Xor(left, right)) => {
                let equal = matches!(node, Node::Iff(..)) == positive;
                let clauses = [(!equal, true), (equal, false)].map(|(left_sign, right_sign)| {
                    let pair = vec![term(self, (left, left_sign)), term(self, (right, right_sign))];
                    self.join(false, pair)
                });
                self.join(true, clauses.to_vec())
            }
            Node::Count { min, max, of } => {
                let bounds = count_bounds(min, max, of.len(), positive).map(|(least, sign)| {
                    if least == 0 || least > of.len() {
                        return Term::constant(least == 0);
                    }
                    let operands = of.iter().map(|&operand| term(self, (operand, sign))).collect();
                    self.at_least(least, operands)
                });
                self.join(positive, bounds.to_vec())
            }
        }
    }

    pub fn literal(&mut self, literal: Literal) -> Term {
        self.push(Shape::Literal(literal), CnfSize::LITERAL)
    }

    /// The conjunction or the disjunction of `parts`.
    pub fn join(&mut self, conjunction: bool, mut parts: Vec<Term>) -> Term {
        if parts.contains(&Term::constant(!conjunction)) {
            return Term::constant(!conjunction);
        }
        parts.retain(|&part| part != Term::constant(conjunction));
        let sizes = parts.iter().map(|&part| self.size(part));
        let size = sizes.reduce(if conjunction { CnfSize::and } else { CnfSize::or });
        match size {
            None => Term::constant(conjunction),
            Some(_) if parts.len() == 1 => parts[0],
            Some(size) => self.push(if conjunction { Shape::All(parts) } else { Shape::Any(parts) }, size),
        }
    }

    fn at_least(&mut self, least: usize, mut operands: Vec<Term>) -> Term {
        let least = least.saturating_sub(operands.iter().filter(|&&operand| operand == Term::TRUE).count());
        operands.retain(|&operand| operand != Term::TRUE && operand != Term::FALSE);
        if least == 0 || least > operands.len() {
            return Term::constant(least == 0);
        }
        if least == 1 || least == operands.len() {
            return self.join(least > 1, operands);
        }
        let chosen = operands.len() - least + 1;
        let sizes: Vec<_> = operands.iter().map(|&operand| self.size(operand)).collect();
        self.push(Shape::AnyOfEach(chosen, operands), CnfSize::of_choices(chosen, &sizes))
    }

    fn push(&mut self, shape: Shape, size: CnfSize) -> Term {
        self.terms.push((shape, size));
        Term(self.terms.len() as u32 - 1)
    }

    /// The clauses of `term`, in the order written and unsimplified. The caller has checked its size.
    pub fn distribute(&self, term: Term, meter: &mut Meter<'_>) -> Result<Vec<Clause>, Stopped> {
        meter.spend(1)?;
        let mut clauses = Vec::new();
        match self.shape(term) {
            Shape::Literal(literal) => clauses.push(vec![*literal]),
            Shape::All(parts) => {
                for &part in parts {
                    clauses.append(&mut self.distribute(part, meter)?);
                }
            }
            Shape::Any(parts) => {
                clauses.push(Clause::new());
                for &part in parts {
                    let factor = self.distribute(part, meter)?;
                    multiply(&mut clauses, &factor, meter)?;
                }
            }
            Shape::AnyOfEach(chosen, parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.distribute(part, meter)).collect::<Result<_, _>>()?;
                let mut choice: Vec<_> = (0..*chosen).collect();
                loop {
                    let mut product = vec![Clause::new()];
                    choice.iter().try_for_each(|&part| multiply(&mut product, &parts[part], meter))?;
                    clauses.append(&mut product);
                    if !next_choice(&mut choice, parts.len()) {
                        break;
                    }
                }
            }
        }
        Ok(clauses)
    }
}

/// The conjuncts (or the disjuncts) of a formula, left to right, looking through negations and nesting.
pub(crate) fn split(formulas: &Formulas, whole: Signed, conjunction: bool) -> Vec<Signed> {
    let mut parts = Vec::new();
    let mut pending = vec![whole];
    while let Some((formula, positive)) = pending.pop() {
        match formulas.node(formula) {
            Node::Not(operand) => pending.push((operand, !positive)),
            Node::And(&[only]) | Node::Or(&[only]) => pending.push((only, positive)),
            Node::And(of) if positive == conjunction => pending.extend(of.iter().rev().map(|&part| (part, positive))),
            Node::Or(of) if positive != conjunction => pending.extend(of.iter().rev().map(|&part| (part, positive))),
            Node::Implies(premise, conclusion) if positive != conjunction => {
                pending.extend([(conclusion, positive), (premise, !positive)]);
            }
            _ => parts.push((formula, positive)),
        }
    }
    parts
}

/// A count as two claims that at least so many operands have a sign. It holds if both do; its negation, if either.
pub(super) fn count_bounds(min: u32, max: u32, operands: usize, positive: bool) -> [(usize, bool); 2] {
    let min = min as usize;
    let max = max as usize;
    if positive {
        [(min, true), (operands.saturating_sub(max), false)]
    } else {
        [((operands + 1).saturating_sub(min), false), (max.saturating_add(1), true)]
    }
}

fn multiply(clauses: &mut Vec<Clause>, factor: &[Clause], meter: &mut Meter<'_>) -> Result<(), Stopped> {
    if let [only] = factor {
        clauses.iter_mut().for_each(|clause| clause.extend_from_slice(only));
        return meter.spend(clauses.len() * only.len());
    }
    *clauses = clauses.iter().flat_map(|left| factor.iter().map(move |right| [&left[..], right].concat())).collect();
    meter.spend(clauses.iter().map(Vec::len).sum())
}

/// Steps to the next ascending selection from `0..count`, unless this is the last.
pub(super) fn next_choice(choice: &mut [usize], count: usize) -> bool {
    let spare = count - choice.len();
    let Some(moved) = (0..choice.len()).rev().find(|&position| choice[position] < spare + position) else {
        return false;
    };
    let start = choice[moved] + 1;
    choice[moved..].iter_mut().zip(start..).for_each(|(slot, value)| *slot = value);
    true
}
