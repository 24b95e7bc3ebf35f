//! The textbook's conversion to CNF, one stage at a time.

use super::nnf::{Nnf, Shape, Term, count_bounds, next_choice};
use super::simplify::{Removal, simplify};
use super::{CnfError, unsimplified_cnf};
use crate::budget::Meter;
use crate::{Budget, Clause, Formula, Formulas, Literal, Node, Stopped};

/// Each `<->` doubles its operands, so the first stage alone can be too large to write out.
const NODE_LIMIT: usize = 50_000;

/// A formula after each of the four transformations, in an arena of its own.
#[derive(Clone, Debug)]
pub struct CnfStages {
    pub formulas: Formulas,
    /// With `<->`, xor and counts expanded.
    pub expanded: Formula,
    pub without_implications: Formula,
    /// With negations on atoms only, and constants folded away.
    pub negations_inward: Formula,
    /// The distributed formula, and the same as a list of clauses.
    pub distributed: Result<(Formula, Vec<Clause>), CnfError>,
}

/// The outcome of the four simplifications. Numbers are positions in the list that was simplified.
#[derive(Clone, Debug)]
pub struct Simplification {
    pub removals: Vec<(usize, Removal)>,
    pub kept: Vec<(usize, Clause)>,
}

/// The stages of `formula` (of its negation if `!positive`), or `None` if even the first is too large to write out.
pub fn cnf_stages(source: &Formulas, formula: Formula, positive: bool, budget: &Budget) -> Option<CnfStages> {
    let mut expansion = Expansion { source, formulas: Formulas::new(), nodes: 0 };
    let expanded = expansion.signed(formula, positive, true)?;
    let mut formulas = expansion.formulas;
    let without_implications = remove_implications(&mut formulas, expanded);
    let mut nnf = Nnf::new();
    let term = nnf.add(&formulas, (without_implications, true));
    let negations_inward = write_term(&mut formulas, &nnf, term);
    let distributed = unsimplified_cnf(&formulas, &[(negations_inward, true)], budget).map(|clauses| {
        let clauses: Vec<_> = clauses.into_iter().map(|it| it.clause).collect();
        (write_clauses(&mut formulas, &clauses), clauses)
    });
    Some(CnfStages { formulas, expanded, without_implications, negations_inward, distributed })
}

/// Simplifies `clauses`, recording what each rule removed.
pub fn simplification(clauses: &[Clause], budget: &Budget) -> Result<Simplification, Stopped> {
    let mut clauses = clauses.to_vec();
    let mut removals = Vec::new();
    let kept = simplify(&mut clauses, &mut Meter::new(budget), &mut |position, why| removals.push((position, why)))?;
    removals.sort_by_key(|&(position, _)| position);
    let kept = kept.into_iter().map(|position| (position, std::mem::take(&mut clauses[position]))).collect();
    Ok(Simplification { removals, kept })
}

struct Expansion<'a> {
    source: &'a Formulas,
    formulas: Formulas,
    nodes: usize,
}

impl Expansion<'_> {
    /// `upright` says that the result will stand under an even number of negations.
    fn signed(&mut self, formula: Formula, positive: bool, upright: bool) -> Option<Formula> {
        let operand = self.expand(formula, upright == positive)?;
        Some(if positive { operand } else { self.formulas.add(Node::Not(operand)) })
    }

    fn expand(&mut self, formula: Formula, upright: bool) -> Option<Formula> {
        self.nodes += 1;
        if self.nodes > NODE_LIMIT {
            return None;
        }
        Some(match self.source.node(formula) {
            leaf @ (Node::Const(_) | Node::Atom(_)) => self.formulas.add(leaf),
            Node::Not(operand) => self.signed(operand, false, upright)?,
            Node::And(of) => self.join(true, of, true, upright)?,
            Node::Or(of) => self.join(false, of, true, upright)?,
            Node::Implies(premise, conclusion) => self.implication(premise, conclusion, upright)?,
            Node::Iff(left, right) => {
                let both = [self.implication(left, right, upright)?, self.implication(right, left, upright)?];
                join(&mut self.formulas, true, &both)
            }
            Node::Xor(left, right) => {
                let pair = [left, right];
                let both = [self.join(false, &pair, true, upright)?, self.join(false, &pair, false, upright)?];
                join(&mut self.formulas, true, &both)
            }
            Node::Count { min, max, of } => {
                let bounds = count_bounds(min, max, of.len(), true).into_iter().filter(|&(least, _)| least > 0);
                let bounds = bounds.map(|(least, sign)| self.at_least(least, of, sign, upright));
                let bounds = bounds.collect::<Option<Vec<_>>>()?;
                join(&mut self.formulas, true, &bounds)
            }
        })
    }

    fn join(&mut self, conjunction: bool, of: &[Formula], positive: bool, upright: bool) -> Option<Formula> {
        let parts = of.iter().map(|&part| self.signed(part, positive, upright)).collect::<Option<Vec<_>>>()?;
        Some(join(&mut self.formulas, conjunction, &parts))
    }

    fn implication(&mut self, premise: Formula, conclusion: Formula, upright: bool) -> Option<Formula> {
        let node = Node::Implies(self.expand(premise, !upright)?, self.expand(conclusion, upright)?);
        Some(self.formulas.add(node))
    }

    /// An and of ors; under a negation an or of ands, so that either way it ends up as its direct clauses.
    fn at_least(&mut self, least: usize, of: &[Formula], positive: bool, upright: bool) -> Option<Formula> {
        if least > of.len() {
            return Some(self.formulas.add(Node::Const(false)));
        }
        let mut choice: Vec<_> = (0..if upright { of.len() - least + 1 } else { least }).collect();
        let mut parts = Vec::new();
        loop {
            let chosen: Vec<_> = choice.iter().map(|&position| of[position]).collect();
            parts.push(self.join(!upright, &chosen, positive, upright)?);
            if !next_choice(&mut choice, of.len()) {
                return Some(join(&mut self.formulas, upright, &parts));
            }
        }
    }
}

/// A flat conjunction or disjunction.
fn join(formulas: &mut Formulas, conjunction: bool, parts: &[Formula]) -> Formula {
    let mut flat = Vec::new();
    for &part in parts {
        match (formulas.node(part), conjunction) {
            (Node::And(of), true) | (Node::Or(of), false) => flat.extend_from_slice(of),
            _ => flat.push(part),
        }
    }
    match flat[..] {
        [] => formulas.add(Node::Const(conjunction)),
        [only] => only,
        _ => formulas.add(if conjunction { Node::And(&flat) } else { Node::Or(&flat) }),
    }
}

/// Returns `formula` itself if it has no implication.
fn remove_implications(formulas: &mut Formulas, formula: Formula) -> Formula {
    let written: Vec<_> = formulas.operands(formula).collect();
    let operands: Vec<_> = written.iter().map(|&operand| remove_implications(formulas, operand)).collect();
    match formulas.node(formula) {
        Node::Implies(..) => {
            let negated = formulas.add(Node::Not(operands[0]));
            join(formulas, false, &[negated, operands[1]])
        }
        _ if operands == written => formula,
        Node::Not(_) => formulas.add(Node::Not(operands[0])),
        Node::And(_) => join(formulas, true, &operands),
        _ => join(formulas, false, &operands),
    }
}

fn write_term(formulas: &mut Formulas, nnf: &Nnf, term: Term) -> Formula {
    let (conjunction, parts) = match nnf.shape(term) {
        Shape::Literal(literal) => return write_literal(formulas, *literal),
        Shape::All(parts) => (true, parts),
        Shape::Any(parts) => (false, parts),
        Shape::AnyOfEach(..) => unreachable!("the first stage expanded every count"),
    };
    let parts: Vec<_> = parts.iter().map(|&part| write_term(formulas, nnf, part)).collect();
    join(formulas, conjunction, &parts)
}

fn write_clauses(formulas: &mut Formulas, clauses: &[Clause]) -> Formula {
    let write_clause = |clause: &Clause| {
        let literals: Vec<_> = clause.iter().map(|&literal| write_literal(formulas, literal)).collect();
        join(formulas, false, &literals)
    };
    let clauses: Vec<_> = clauses.iter().map(write_clause).collect();
    join(formulas, true, &clauses)
}

fn write_literal(formulas: &mut Formulas, literal: Literal) -> Formula {
    let atom = formulas.atom(literal.atom());
    if literal.is_positive() { atom } else { formulas.add(Node::Not(atom)) }
}
