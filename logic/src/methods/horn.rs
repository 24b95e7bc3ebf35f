//! Reads premises as Horn rules, for chaining.

use super::{Outcome, Task};
use crate::cnf::{is_tautology, normalise};
use crate::{Atom, CnfError, Stopped, unsimplified_cnf};

const MAX_BYTES: usize = 400 << 20;

/// If all of `body` is true, so is `head`. A fact has no body; a goal or a constraint has no head.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub body: Vec<Atom>,
    pub head: Option<Atom>,
    /// The position of the premise that it comes from.
    pub premise: usize,
}

/// The rules in the order written, or how the run ends instead.
pub(super) fn rules(task: &Task<'_>) -> Result<Vec<Rule>, Outcome> {
    let mut rules = Vec::new();
    let mut bytes = 0;
    for (premise, &signed) in task.premises.iter().enumerate() {
        let clauses = unsimplified_cnf(task.formulas, &[signed], task.budget).map_err(|error| match error {
            CnfError::TooLarge(_) => Outcome::NotHorn(premise, None),
            CnfError::Stopped(stopped) => Outcome::Stopped(stopped),
        })?;
        for written in clauses.into_iter().map(|it| it.clause) {
            let mut sorted = written.clone();
            normalise(&mut sorted);
            if is_tautology(&sorted) {
                continue;
            }
            let mut heads = sorted.iter().filter(|literal| literal.is_positive()).map(|literal| literal.atom());
            let (head, None) = (heads.next(), heads.next()) else {
                return Err(Outcome::NotHorn(premise, Some(sorted)));
            };
            let mut seen = rustc_hash::FxHashSet::default();
            let body = written.into_iter().filter(|&literal| !literal.is_positive() && seen.insert(literal));
            rules.push(Rule { body: body.map(|literal| literal.atom()).collect(), head, premise });
            bytes += 2 * size_of::<Rule>() + 16 * sorted.len();
        }
        if bytes > MAX_BYTES {
            return Err(Outcome::Stopped(Stopped::OutOfMemory));
        }
    }
    Ok(rules)
}
