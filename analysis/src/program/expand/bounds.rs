//! Sees by interval arithmetic that no member of a range meets a condition, without trying each.
//!
//! In `exists i in S, j in S where abs(i - x) + abs(j - y) == 1`, most values of `i` leave no `j`. Anything that might
//! be an error gives `None` here, so that trying the members reports it.

use prop_syntax::{Binder, Comparison, Name, Operator, Term, TermKind};

use super::formula::{Expander, Slot};
use crate::program::{Set, Value};

/// A shorter range is as quick to go through.
const SHORTEST_RANGE: u64 = 8;

/// The least and the greatest value.
type Interval<T> = (T, T);

impl Expander<'_> {
    /// True only if `condition` is false for each member of `set`, which `binder` ranges over.
    pub fn rules_out(&mut self, condition: &Term, binder: &Binder, set: &Set) -> bool {
        let (&Set::Range(first, last), [variable], SHORTEST_RANGE..) = (set, &binder.variables[..], set.size()) else {
            return false;
        };
        let steps = &mut self.spent.steps;
        let mut bounds = Bounds { slots: self.slots, variable: variable.name, range: (first, last), steps };
        bounds.truth(condition) == Some((false, false))
    }
}

struct Bounds<'a> {
    slots: &'a [Slot],
    variable: Name,
    range: Interval<i64>,
    steps: &'a mut u64,
}

impl Bounds<'_> {
    fn truth(&mut self, term: &Term) -> Option<Interval<bool>> {
        *self.steps += 1;
        match &term.kind {
            TermKind::Compare(comparison, sides) => {
                compare(*comparison, self.number(&sides[0])?, self.number(&sides[1])?)
            }
            TermKind::Group(parts) if parts.len() == 1 => self.truth(&parts[0]),
            TermKind::Not(inner) => self.truth(inner).map(negate),
            TermKind::All(parts) => parts.iter().try_fold((true, true), |(always, ever), part| {
                self.truth(part).map(|part| (always && part.0, ever && part.1))
            }),
            TermKind::Any(parts) => parts.iter().try_fold((false, false), |(always, ever), part| {
                self.truth(part).map(|part| (always || part.0, ever || part.1))
            }),
            _ => None,
        }
    }

    fn number(&mut self, term: &Term) -> Option<Interval<i64>> {
        *self.steps += 1;
        match &term.kind {
            TermKind::Int(number) => i64::try_from(*number).ok().map(|number| (number, number)),
            TermKind::Name(name) if *name == self.variable => Some(self.range),
            TermKind::Name(name) => match self.slots[name.index()] {
                Slot::Value(Value::Int(number)) => Some((number, number)),
                _ => None,
            },
            TermKind::Group(parts) if parts.len() == 1 => self.number(&parts[0]),
            TermKind::Negative(inner) => apply(Operator::Subtract, (0, 0), self.number(inner)?),
            TermKind::Abs(inner) => {
                let (least, greatest) = self.number(inner)?;
                Some((0.clamp(least, greatest).checked_abs()?, least.checked_abs()?.max(greatest.checked_abs()?)))
            }
            TermKind::Arithmetic(first, rest) => {
                let first = self.number(first)?;
                rest.iter().try_fold(first, |total, (operator, operand)| apply(*operator, total, self.number(operand)?))
            }
            _ => None,
        }
    }
}

fn compare(comparison: Comparison, left: Interval<i64>, right: Interval<i64>) -> Option<Interval<bool>> {
    let less = (left.1 < right.0, left.0 < right.1);
    let greater = (left.0 > right.1, left.1 > right.0);
    let different = (less.0 || greater.0, less.1 || greater.1);
    match comparison {
        Comparison::Less => Some(less),
        Comparison::Greater => Some(greater),
        Comparison::NotEqual => Some(different),
        Comparison::GreaterOrEqual => Some(negate(less)),
        Comparison::LessOrEqual => Some(negate(greater)),
        Comparison::Equal => Some(negate(different)),
        Comparison::In => None,
    }
}

fn negate((always, ever): Interval<bool>) -> Interval<bool> {
    (!ever, !always)
}

fn apply(operator: Operator, left: Interval<i64>, right: Interval<i64>) -> Option<Interval<i64>> {
    match operator {
        Operator::Add => Some((left.0.checked_add(right.0)?, left.1.checked_add(right.1)?)),
        Operator::Subtract => Some((left.0.checked_sub(right.1)?, left.1.checked_sub(right.0)?)),
        Operator::Multiply => {
            let scaled = |factor: i64| Some((factor.checked_mul(right.0)?, factor.checked_mul(right.1)?));
            let (a, b) = scaled(left.0)?;
            let (c, d) = scaled(left.1)?;
            Some((a.min(b).min(c.min(d)), a.max(b).max(c.max(d))))
        }
        Operator::Divide | Operator::Remainder => None,
    }
}
