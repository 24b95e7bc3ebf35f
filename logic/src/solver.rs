//! A safe wrapper around CaDiCaL, which aborts the process if it is misused or runs out of memory.
//!
//! Clauses wait in a buffer until [`Solver::solve`], which declares the variables, hands the clauses over and copies
//! the answer out. So no caller can reach CaDiCaL in a state that its header forbids.
#![allow(unsafe_code)]

mod refute;

use std::ffi::{CStr, c_int, c_void};
use std::ops::Not;
use std::sync::atomic::{AtomicUsize, Ordering};

use pindakaas_cadical as ffi;
pub(crate) use refute::refute;

use crate::memory::{ensure_growth, ensure_room};
use crate::{Budget, Stopped};

/// CaDiCaL's defaults suit runs of minutes, and most of ours take less than a second.
const OPTIONS: &[(&CStr, c_int)] = &[
    // CaDiCaL must take no variables for itself.
    (c"factor", 0),
    // Models read better with few true atoms.
    (c"phase", 0),
    // These guesses would be made anew for each query, and ignore the preferred literals.
    (c"lucky", 0),
    // Simplify only once a search has turned out to be long.
    (c"inprobeint", 1000),
    (c"elimint", 20_000),
    // Rare restarts and cheap conflicts halve the time on small hard problems.
    (c"stabilizeonly", 1),
    (c"shrink", 0),
    (c"eagersubsume", 0),
    (c"bumpreason", 0),
];

/// How long a search may be steered before it is left to find its own way.
const STEERED_CONFLICTS: c_int = 30;

/// Measured sizes inside CaDiCaL, and the most that one solver may take by them.
const BYTES_PER_VARIABLE: usize = 300;
const BYTES_PER_CLAUSE: usize = 96;
const BYTES_PER_LITERAL: usize = 12;
const MAX_BYTES: usize = 1200 << 20;

/// The same estimate for all solvers of the process, since several may run side by side.
static BYTES_IN_USE: AtomicUsize = AtomicUsize::new(0);
const MAX_BYTES_IN_USE: usize = 1300 << 20;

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
    cadical: *mut c_void,
    variables: i32,
    declared: i32,
    /// Clauses for CaDiCaL, each ended by zero. It has the first `handed_over` numbers already.
    waiting: Vec<i32>,
    handed_over: usize,
    /// An estimate of what CaDiCaL needs for all variables and clauses so far, and for those that it has.
    bytes: usize,
    bytes_in_use: usize,
    preferred: Vec<Lit>,
    /// Whether CaDiCaL has the preferred literals as its phases.
    is_steering: bool,
}

// SAFETY: an instance of CaDiCaL is tied to no thread, and only its `Solver` points to it.
unsafe impl Send for Solver {}

impl Solver {
    pub fn new() -> Self {
        Self::with_options(&[])
    }

    fn with_options(more: &[(&CStr, c_int)]) -> Self {
        // SAFETY: the instance is new, which is the one state that allows setting options.
        let cadical = unsafe {
            let cadical = ffi::ccadical_init();
            for (name, value) in OPTIONS.iter().chain(more) {
                ffi::ccadical_set_option(cadical, name.as_ptr(), *value);
            }
            cadical
        };
        Self {
            cadical,
            variables: 1,
            declared: 0,
            waiting: vec![Lit::TRUE.0, 0],
            handed_over: 0,
            bytes: 0,
            bytes_in_use: 0,
            preferred: Vec::new(),
            is_steering: false,
        }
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
        self.hand_over(budget)?;
        self.steer(false);
        let answer = self.search(assumptions, &mut || budget.check())?;
        Ok(answer.expect("only the budget ends a search without a conflict limit"))
    }

    /// Replaces the literals that [`Self::solve_steered`] aims for. Of two for one variable, the later counts.
    pub fn prefer(&mut self, lits: Vec<Lit>) {
        self.steer(false);
        self.preferred = lits;
    }

    /// Like [`Self::solve`], but as long as the search is easy it makes the preferred literals true where it can.
    pub fn solve_steered(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<Answer, Stopped> {
        self.hand_over(budget)?;
        self.steer(true);
        // SAFETY: no clause is half added. The limit lasts for one search.
        unsafe { ffi::ccadical_limit(self.cadical, c"conflicts".as_ptr(), STEERED_CONFLICTS) };
        self.search(assumptions, &mut || budget.check())?.map_or_else(|| self.solve(assumptions, budget), Ok)
    }

    /// Whether the solver has already found that the clauses entail `lit`.
    pub fn knows(&self, lit: Lit) -> bool {
        // SAFETY: `fixed` is allowed in every state outside a search, and the variable is declared.
        lit == Lit::TRUE || lit.0.abs() <= self.declared && unsafe { ffi::ccadical_fixed(self.cadical, lit.0) } > 0
    }

    fn charge(&mut self, bytes: usize) -> Result<(), Stopped> {
        if self.bytes + bytes > MAX_BYTES {
            return Err(Stopped::OutOfMemory);
        }
        self.bytes += bytes;
        Ok(())
    }

    fn hand_over(&mut self, budget: &Budget) -> Result<(), Stopped> {
        budget.check()?;
        let more = self.bytes - self.bytes_in_use;
        ensure_room(more)?;
        let claim = |total: usize| Some(total + more).filter(|&total| total <= MAX_BYTES_IN_USE);
        BYTES_IN_USE.fetch_update(Ordering::Relaxed, Ordering::Relaxed, claim).map_err(|_| Stopped::OutOfMemory)?;
        self.bytes_in_use = self.bytes;
        if self.declared < self.variables {
            // One more variable may double all of CaDiCaL's tables.
            ensure_room(self.declared as usize * BYTES_PER_VARIABLE)?;
            // SAFETY: no clause is half added. With `factor` off, CaDiCaL takes no variables for itself.
            self.declared =
                unsafe { ffi::ccadical_declare_more_variables(self.cadical, self.variables - self.declared) };
        }
        for (count, clause) in self.waiting[self.handed_over..].split_inclusive(|&lit| lit == 0).enumerate() {
            if count % 4096 == 4095 {
                budget.check()?;
            }
            // SAFETY: the variables are declared, and the clause ends with its zero.
            clause.iter().for_each(|&lit| unsafe { ffi::ccadical_add(self.cadical, lit) });
            self.handed_over += clause.len();
        }
        self.waiting = Vec::new();
        self.handed_over = 0;
        Ok(())
    }

    /// Turning it on must follow [`Self::hand_over`], which declares the variables.
    fn steer(&mut self, on: bool) {
        if std::mem::replace(&mut self.is_steering, on) != on {
            let set = if on { ffi::ccadical_phase } else { ffi::ccadical_unphase };
            // SAFETY: no clause is half added, and the variables are declared.
            self.preferred.iter().for_each(|lit| unsafe { set(self.cadical, lit.0) });
        }
    }

    /// Searches until `check` fails. `None` means that a conflict limit ended the search.
    fn search(
        &mut self,
        assumptions: &[Lit],
        check: &mut dyn FnMut() -> Result<(), Stopped>,
    ) -> Result<Option<Answer>, Stopped> {
        let mut watch = Watch { check, polls: 0, headroom: self.bytes / 2 + (64 << 20), status: Ok(()) };
        let cadical = self.cadical;
        // SAFETY: `watch` outlives its registration. `val` and `failed` directly follow the result that allows them.
        unsafe {
            assumptions.iter().for_each(|lit| ffi::ccadical_assume(cadical, lit.0));
            ffi::ccadical_set_terminate(cadical, (&raw mut watch).cast(), Some(should_stop));
            let result = ffi::ccadical_solve(cadical);
            ffi::ccadical_set_terminate(cadical, std::ptr::null_mut(), None);
            match result {
                10 => {
                    let values = (1..=self.declared).map(|variable| ffi::ccadical_val(cadical, variable) > 0);
                    Ok(Some(Answer::Satisfiable(Assignment(values.collect()))))
                }
                20 => {
                    let used = assumptions.iter().filter(|lit| ffi::ccadical_failed(cadical, lit.0) != 0);
                    Ok(Some(Answer::Unsatisfiable(used.copied().collect())))
                }
                _ => watch.status.map(|()| None),
            }
        }
    }
}

impl Drop for Solver {
    fn drop(&mut self) {
        BYTES_IN_USE.fetch_sub(self.bytes_in_use, Ordering::Relaxed);
        // SAFETY: this is the last use of the instance.
        unsafe { ffi::ccadical_release(self.cadical) }
    }
}

/// Decides when a running search has to stop.
struct Watch<'a> {
    check: &'a mut dyn FnMut() -> Result<(), Stopped>,
    polls: usize,
    /// Memory that must stay free, since CaDiCaL learns clauses and copies them all to collect garbage.
    headroom: usize,
    status: Result<(), Stopped>,
}

unsafe extern "C" fn should_stop(watch: *mut c_void) -> c_int {
    // SAFETY: `search` registered a `Watch`, and leaves it alone until the search ends.
    let watch = unsafe { &mut *watch.cast::<Watch>() };
    watch.polls += 1;
    watch.status = watch.status.and_then(|()| (watch.check)());
    if watch.polls.is_multiple_of(4096) {
        watch.status = watch.status.and_then(|()| ensure_room(watch.headroom));
    }
    c_int::from(watch.status.is_err())
}
