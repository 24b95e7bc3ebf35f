//! Literals and clauses.

use std::ops::Not;

use crate::Atom;

/// An atom or its negation. Literals sort by atom, the positive one first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

/// A disjunction of literals. The empty clause is false.
pub type Clause = Vec<Literal>;

impl Literal {
    pub fn new(atom: Atom, positive: bool) -> Self {
        Self(atom.0 << 1 | u32::from(!positive))
    }

    pub fn atom(self) -> Atom {
        Atom(self.0 >> 1)
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// A dense number for side tables: twice the atom, plus one if negated.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
