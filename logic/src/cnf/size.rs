//! How large a CNF would be, computed without building it.

use std::fmt;

/// The most clauses that distribution may produce.
pub const CLAUSE_LIMIT: usize = 100_000;
const LITERAL_LIMIT: usize = 10_000_000;

const SCALE_DIGITS: i32 = 100;
const SCALE: f64 = 1e100;

/// The size of a CNF by distribution, before simplification. It displays as a number of clauses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CnfSize {
    clauses: f64,
    literals: f64,
    /// Both counts are to be multiplied by `SCALE` this many times, since they can outgrow a float.
    scale: i32,
}

impl CnfSize {
    pub(super) const TRUE: Self = Self { clauses: 0.0, literals: 0.0, scale: 0 };
    pub(super) const FALSE: Self = Self { clauses: 1.0, literals: 0.0, scale: 0 };
    pub(super) const LITERAL: Self = Self { clauses: 1.0, literals: 1.0, scale: 0 };

    /// Whether it passes [`CLAUSE_LIMIT`]. A CNF that is too large and does not has too many literals in all.
    pub fn has_too_many_clauses(self) -> bool {
        !self.is_at_most(CLAUSE_LIMIT)
    }

    pub(super) fn is_within_limits(self) -> bool {
        self.is_at_most(CLAUSE_LIMIT) && self.literals <= LITERAL_LIMIT as f64
    }

    /// The literals in all, or the largest number if there are more.
    pub(crate) fn literals(self) -> usize {
        if self.scale == 0 { self.literals as usize } else { usize::MAX }
    }

    pub(crate) fn is_at_most(self, clauses: usize) -> bool {
        self.scale == 0 && self.clauses <= clauses as f64
    }

    pub(super) fn and(self, other: Self) -> Self {
        let (large, small) = if self.scale >= other.scale { (self, other) } else { (other, self) };
        let factor = SCALE.powi(small.scale - large.scale);
        let clauses = large.clauses + small.clauses * factor;
        let literals = large.literals + small.literals * factor;
        Self { clauses, literals, scale: large.scale }.rescaled()
    }

    pub(super) fn or(self, other: Self) -> Self {
        let clauses = self.clauses * other.clauses;
        if clauses == 0.0 {
            return Self::TRUE;
        }
        let literals = self.literals * other.clauses + other.literals * self.clauses;
        Self { clauses, literals, scale: self.scale.saturating_add(other.scale) }.rescaled()
    }

    /// The size of the conjunction, over every choice of `chosen` of the operands, of their disjunction.
    pub(super) fn of_choices(chosen: usize, operands: &[Self]) -> Self {
        let spare = operands.len() - chosen;
        if chosen.min(spare) > 8 && chosen.min(spare).saturating_mul(operands.len()) > 100_000 {
            return Self::estimate_choices(chosen, operands);
        }
        let mut by_count = vec![Self::TRUE; chosen + 1];
        by_count[0] = Self::FALSE;
        for (seen, &operand) in (1usize..).zip(operands) {
            for count in (seen.saturating_sub(spare).max(1)..=seen.min(chosen)).rev() {
                by_count[count] = by_count[count].and(by_count[count - 1].or(operand));
            }
        }
        by_count[chosen]
    }

    /// Treats every operand as one of average size, which is exact when they are literals.
    fn estimate_choices(chosen: usize, operands: &[Self]) -> Self {
        let count = operands.len() as f64;
        let mean = operands.iter().map(|size| size.log10()).sum::<f64>() / count;
        let log10: f64 = (0..chosen).map(|i| ((count - i as f64) / (i + 1) as f64).log10() + mean).sum();
        let digits = f64::from(SCALE_DIGITS);
        let clauses = 10f64.powf(log10 % digits);
        Self { clauses, literals: clauses * chosen as f64, scale: (log10 / digits) as i32 }
    }

    fn rescaled(mut self) -> Self {
        while self.clauses >= SCALE {
            self.clauses /= SCALE;
            self.literals /= SCALE;
            self.scale = self.scale.saturating_add(1);
        }
        self
    }

    fn log10(self) -> f64 {
        self.clauses.log10() + f64::from(self.scale) * f64::from(SCALE_DIGITS)
    }
}

impl fmt::Display for CnfSize {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Below this bound a float counts exactly.
        if self.scale > 0 || self.clauses >= 1e15 {
            return write!(out, "about 10^{}", self.log10().round());
        }
        let digits = (self.clauses as u64).to_string();
        for (position, digit) in digits.chars().enumerate() {
            let comma = if position > 0 && (digits.len() - position).is_multiple_of(3) { "," } else { "" };
            write!(out, "{comma}{digit}")?;
        }
        Ok(())
    }
}
