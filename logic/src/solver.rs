//! A safe wrapper around CaDiCaL. Clauses wait in a buffer until the next search, which takes them to the engine.
#![allow(unsafe_code)]

mod engine;
mod refute;
mod seat;

use std::ops::Not;
use std::sync::Arc;

pub(crate) use refute::refute;

use self::engine::{Reply, Request};
use self::seat::Seat;
use crate::memory::{ensure_growth, limit};
use crate::{Budget, Stopped};

/// How long a search may be steered before it is left to find its own way.
const STEERED_CONFLICTS: i32 = 30;

/// Measured sizes inside CaDiCaL.
const BYTES_PER_VARIABLE: usize = 300;
const BYTES_PER_CLAUSE: usize = 96;
const BYTES_PER_LITERAL: usize = 12;

/// CaDiCaL numbers its variables with 32 bits, whatever the memory.
const MAX_VARIABLES: i32 = 1 << 28;

/// A literal over the solver's own variables, numbered from one as in DIMACS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(i32);

impl Lit {
    pub const TRUE: Self = Self(1);
    pub const FALSE: Self = Self(-1);

    /// This literal if `positive`, and its negation otherwise.
    pub fn signed(self, positive: bool) -> Self {
        if positive { self } else { !self }
    }

    pub fn is_positive(self) -> bool {
        self.0 > 0
    }

    pub fn is_constant(self) -> bool {
        self.variable() == Self::TRUE.variable()
    }

    pub fn variable(self) -> usize {
        self.0.unsigned_abs() as usize
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(-self.0)
    }
}

pub(crate) enum Answer {
    Satisfiable(Assignment),
    /// Holds the assumptions that the refutation used.
    Unsatisfiable(Vec<Lit>),
}

pub(crate) struct Assignment(Vec<bool>);

impl Assignment {
    pub fn satisfies(&self, lit: Lit) -> bool {
        self.0[lit.variable() - 1] == lit.is_positive()
    }
}

/// An incremental SAT solver. It stays usable after any [`Stopped`].
pub(crate) struct Solver {
    seat: Seat,
    variables: i32,
    /// Clauses that the engine has not seen, each ended by zero.
    waiting: Vec<i32>,
    /// An estimate of what CaDiCaL needs for all variables and clauses so far.
    bytes: usize,
    preferred: Arc<Vec<Lit>>,
}

impl Solver {
    pub fn new() -> Self {
        Self { seat: Seat::default(), variables: 1, waiting: vec![Lit::TRUE.0, 0], bytes: 0, preferred: Arc::default() }
    }

    pub fn new_variable(&mut self) -> Result<Lit, Stopped> {
        self.charge(BYTES_PER_VARIABLE)?;
        self.variables += 1;
        Ok(Lit(self.variables))
    }

    pub fn add_clause(&mut self, clause: &[Lit]) -> Result<(), Stopped> {
        self.charge(BYTES_PER_CLAUSE + BYTES_PER_LITERAL * clause.len())?;
        ensure_growth(&self.waiting, clause.len() + 1)?;
        self.waiting.extend(clause.iter().map(|lit| lit.0));
        self.waiting.push(0);
        Ok(())
    }

    pub fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<Answer, Stopped> {
        let request = self.request(assumptions, budget)?;
        Ok(self.seat.serve(request, budget)?.expect("only the budget ends a search without a conflict limit"))
    }

    /// `None` if it takes more than so many conflicts.
    pub fn solve_briefly(&mut self, assumptions: &[Lit], conflicts: i32, budget: &Budget) -> Reply {
        let request = Request { max_conflicts: Some(conflicts), ..self.request(assumptions, budget)? };
        self.seat.serve(request, budget)
    }

    /// Replaces the literals that [`Self::solve_steered`] aims for. Of two for one variable, the later counts.
    pub fn prefer(&mut self, lits: Vec<Lit>) {
        self.preferred = Arc::new(lits);
    }

    /// Makes the preferred literals true where it can. `None` if that search is not an easy one.
    pub fn solve_steered(&mut self, assumptions: &[Lit], budget: &Budget) -> Reply {
        let phases = Some(self.preferred.clone());
        let request = Request { phases, max_conflicts: Some(STEERED_CONFLICTS), ..self.request(assumptions, budget)? };
        self.seat.serve(request, budget)
    }

    /// Whether the solver has already found that the clauses entail `lit`.
    pub fn knows(&self, lit: Lit) -> bool {
        lit == Lit::TRUE || self.seat.engine().is_some_and(|engine| engine.knows(lit))
    }

    /// An estimate of its memory, without the clauses that it has learned.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Whether it has searched, and no search that was given up is still running.
    pub fn is_at_rest(&self) -> bool {
        self.seat.engine().is_some()
    }

    fn charge(&mut self, bytes: usize) -> Result<(), Stopped> {
        if self.bytes + bytes > limit() || self.variables >= MAX_VARIABLES {
            return Err(Stopped::OutOfMemory);
        }
        self.bytes += bytes;
        Ok(())
    }

    /// It holds the waiting clauses, so it must be served.
    fn request(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<Request, Stopped> {
        self.seat.prepare(self.bytes, budget)?;
        Ok(Request {
            variables: self.variables,
            clauses: std::mem::take(&mut self.waiting),
            bytes: self.bytes,
            assumptions: assumptions.to_vec(),
            ..Request::default()
        })
    }
}
