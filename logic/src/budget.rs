//! How long a computation may run, and how it is told to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why a computation ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stopped {
    OutOfTime,
    OutOfMemory,
    Cancelled,
}

/// A flag that another thread raises to stop work. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    flag: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Cancel {
    pub fn cancel(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.flag.load(Ordering::Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// This flag, which also counts as raised after `time` from now. For a program with no second thread.
    #[doc(hidden)]
    pub fn at_most(&self, time: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(time)).min();
        Self { flag: self.flag.clone(), deadline }
    }
}

/// A deadline and a stop flag. The default never runs out.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    cancel: Cancel,
}

impl Budget {
    /// A budget of `time` from now.
    pub fn new(time: Duration, cancel: &Cancel) -> Self {
        Self { deadline: Instant::now().checked_add(time), cancel: cancel.clone() }
    }

    /// This budget, ending after `time` from now at the latest.
    pub fn at_most(&self, time: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(time)).min();
        Self { deadline, cancel: self.cancel.clone() }
    }

    /// Reads the clock, so a hot loop should call it only now and then.
    pub fn check(&self) -> Result<(), Stopped> {
        if self.cancel.is_cancelled() {
            Err(Stopped::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stopped::OutOfTime)
        } else {
            Ok(())
        }
    }
}

/// Checks a budget once in a while, as work is done.
pub(crate) struct Meter<'a> {
    budget: &'a Budget,
    until_check: usize,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, until_check: 0 }
    }

    /// Counts `work` small steps, such as looking at a literal.
    pub fn spend(&mut self, work: usize) -> Result<(), Stopped> {
        if self.until_check > work {
            self.until_check -= work + 1;
            return Ok(());
        }
        self.until_check = 1 << 13;
        self.budget.check()
    }
}
