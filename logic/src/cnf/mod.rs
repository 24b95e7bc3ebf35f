//! Conjunctive normal form: by distribution, step by step, and with helper atoms.

mod definitional;
mod nnf;
mod simplify;
mod size;
mod steps;
#[cfg(test)]
mod tests;

pub(crate) use definitional::mixed_cnf;
pub use definitional::{Definitional, Helper, Origin, definitional_cnf};
pub use simplify::Removal;
pub(crate) use simplify::{SubsumptionIndex, is_tautology, normalise, simplify};
pub use size::{CLAUSE_LIMIT, CnfSize};
pub use steps::{CnfStages, Simplification, cnf_stages, simplification};

use crate::budget::Meter;
use crate::{Budget, Clause, Formula, Formulas, Stopped};
use nnf::{Nnf, Signed, Term, split};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CnfError {
    TooLarge(CnfSize),
    Stopped(Stopped),
}

impl From<Stopped> for CnfError {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

/// A clause of a knowledge base, and the position of the sentence that it comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KbClause {
    pub clause: Clause,
    pub sentence: usize,
}

/// Simplified CNF of `formula` (of its negation if `!positive`) by distribution, each clause sorted.
///
/// No clauses: always true. One empty clause: never true.
pub fn cnf(formulas: &Formulas, formula: Formula, positive: bool, budget: &Budget) -> Result<Vec<Clause>, CnfError> {
    let clauses = distribute(formulas, &[(formula, positive)], true, budget)?;
    Ok(simplified(clauses, budget)?.into_iter().map(|kept| kept.clause).collect())
}

/// The CNF of `sentences`, simplified across them. A sentence with a false flag is negated.
///
/// Conjuncts that are clauses as they stand do not count towards [`CLAUSE_LIMIT`].
pub fn kb_cnf(formulas: &Formulas, sentences: &[(Formula, bool)], budget: &Budget) -> Result<Vec<KbClause>, CnfError> {
    Ok(simplified(unsimplified_cnf(formulas, sentences, budget)?, budget)?)
}

/// Like [`kb_cnf`], but every clause stays as distribution left it.
pub fn unsimplified_cnf(
    formulas: &Formulas,
    sentences: &[(Formula, bool)],
    budget: &Budget,
) -> Result<Vec<KbClause>, CnfError> {
    distribute(formulas, sentences, false, budget)
}

/// The parts that a formula (its negation if the flag is false) asserts one by one, as [`Origin`] names them.
pub fn conjuncts(formulas: &Formulas, whole: (Formula, bool)) -> Vec<(Formula, bool)> {
    split(formulas, whole, true)
}

fn distribute(
    formulas: &Formulas,
    sentences: &[Signed],
    limit_plain_clauses: bool,
    budget: &Budget,
) -> Result<Vec<KbClause>, CnfError> {
    let mut meter = Meter::new(budget);
    let mut nnf = Nnf::new();
    let mut clauses = Vec::new();
    let mut total = CnfSize::TRUE;
    let mut limited = CnfSize::TRUE;
    let mut never_true = None;
    for (sentence, &whole) in sentences.iter().enumerate() {
        for conjunct in split(formulas, whole, true) {
            meter.spend(64)?;
            nnf.clear();
            let term = nnf.add(formulas, conjunct);
            let size = nnf.size(term);
            total = total.and(size);
            if limit_plain_clauses || !size.is_at_most(1) {
                limited = limited.and(size);
            }
            if term == Term::FALSE {
                never_true.get_or_insert(sentence);
            }
            if limited.is_within_limits() {
                let distributed = nnf.distribute(term, &mut meter)?;
                clauses.extend(distributed.into_iter().map(|clause| KbClause { clause, sentence }));
            }
        }
    }
    match never_true {
        _ if limited.is_within_limits() => Ok(clauses),
        Some(sentence) => Ok(vec![KbClause { clause: Clause::new(), sentence }]),
        None => Err(CnfError::TooLarge(total)),
    }
}

fn simplified(clauses: Vec<KbClause>, budget: &Budget) -> Result<Vec<KbClause>, Stopped> {
    let (mut clauses, sentences): (Vec<_>, Vec<_>) = clauses.into_iter().map(|it| (it.clause, it.sentence)).unzip();
    let kept = simplify(&mut clauses, &mut Meter::new(budget), &mut |_, _| {})?;
    let take =
        |position: usize| KbClause { clause: std::mem::take(&mut clauses[position]), sentence: sentences[position] };
    Ok(kept.into_iter().map(take).collect())
}
