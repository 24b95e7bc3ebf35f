//! Where an engine works: on the caller's thread, or if it is large on one of its own.
//!
//! CaDiCaL looks at its stop flag only before a decision, never in a run of conflicts or while it grows or frees its
//! tables. With a large count each of these takes seconds. So the caller waits only as long as its budget lasts, and
//! leaves the engine to notice later. Where there are no threads, all engines work on the caller's.

use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use super::engine::{Engine, Reply, Request};
use crate::memory::{Claim, Freeing};
use crate::{Budget, Stopped};

/// A smaller engine stops promptly by itself, and a thread would slow its many short searches down.
const LARGE: usize = if cfg!(test) { 64 << 10 } else { 12 << 20 };

const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(10);
const STACK_SIZE: usize = 8 << 20;

/// The engine is here, or away until its reply comes.
#[derive(Default)]
pub(super) struct Seat {
    here: Option<Engine>,
    away: Option<Receiver<(Engine, Reply)>>,
    claim: Claim,
}

impl Seat {
    /// `None` before the first search, and while one that was given up is still running.
    pub fn engine(&self) -> Option<&Engine> {
        self.here.as_ref()
    }

    /// Waits for a search that was given up, and makes room for an engine of `bytes`.
    pub fn prepare(&mut self, bytes: usize, budget: &Budget) -> Result<(), Stopped> {
        budget.check()?;
        if self.away.is_some() {
            _ = self.wait(budget)?;
        }
        self.claim.raise_to(bytes)
    }

    /// Must follow [`Self::prepare`].
    pub fn serve(&mut self, request: Request, budget: &Budget) -> Reply {
        let mut job = (self.here.take().unwrap_or_else(|| Engine::new(&[])), request);
        if self.claim.bytes() >= LARGE {
            let (sender, receiver) = channel();
            let own_budget = budget.clone();
            let work = move |(mut engine, request): (Engine, Request)| {
                let reply = engine.serve(request, &mut || own_budget.check());
                _ = sender.send((engine, reply));
            };
            match on_another_thread(job, work) {
                Ok(()) => {
                    self.away = Some(receiver);
                    return self.wait(budget)?;
                }
                Err(returned) => job = returned,
            }
        }
        self.here.insert(job.0).serve(job.1, &mut || budget.check())
    }

    fn wait(&mut self, budget: &Budget) -> Result<Reply, Stopped> {
        let away = self.away.as_ref().expect("the engine is away");
        loop {
            match away.recv_timeout(TIME_BETWEEN_LOOKS) {
                Ok((engine, reply)) => {
                    self.here = Some(engine);
                    self.away = None;
                    return Ok(reply);
                }
                Err(RecvTimeoutError::Timeout) => budget.check()?,
                Err(RecvTimeoutError::Disconnected) => panic!("the solver's thread ended without a reply"),
            }
        }
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        if self.claim.bytes() >= LARGE {
            let remains = (self.here.take(), self.away.take(), std::mem::take(&mut self.claim), Freeing::start());
            _ = on_another_thread(remains, |(here, away, claim, freeing)| {
                drop((here, away.map(|away| away.recv()), claim));
                drop(freeing);
            });
        }
    }
}

/// Gives `input` back if no thread can be started.
fn on_another_thread<T: Send + 'static>(input: T, work: impl FnOnce(T) + Send + 'static) -> Result<(), T> {
    let (sender, receiver) = channel();
    match std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || receiver.recv().map(work)) {
        Ok(_) => sender.send(input).map_err(|unsent| unsent.0),
        Err(_) => Err(input),
    }
}
