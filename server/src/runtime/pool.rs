//! Runs the plain functions outside the tasks that handle messages: on other threads, or when a host gives time.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use prop_logic::Cancel;
use tokio::sync::{Semaphore, oneshot};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};

use crate::error;
use crate::files::lock;

const REQUEST_FAILED: i64 = -32803;
/// Without threads no message is read during a job, so one that no helper can take is cut off after this time.
const LONGEST_PAUSE: Duration = Duration::from_millis(400);

/// Each lane has slots of its own, so that completion never queues behind a solver.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    /// Needs only the text.
    Text,
    /// Reads the program, and may solve for a moment.
    Program,
    /// May solve for long.
    Slow,
    /// Expands and solves a document. Each document has one such job at most.
    Document,
}

pub struct Pool {
    slots: [Arc<Semaphore>; 4],
    /// Takes the place of threads.
    queue: Option<Arc<Queue>>,
}

type Job = Box<dyn FnOnce() + Send>;

#[derive(Default)]
pub struct Queue(Mutex<VecDeque<Job>>);

impl Queue {
    pub fn pop(&self) -> Option<Job> {
        lock(&self.0).pop_front()
    }

    pub fn is_empty(&self) -> bool {
        lock(&self.0).is_empty()
    }
}

impl Pool {
    pub fn threaded() -> Self {
        // Each job takes a thread with a large stack. More would only share the same cores.
        let slots = [4, 6, 8, Semaphore::MAX_PERMITS].map(|count| Arc::new(Semaphore::new(count)));
        Self { slots, queue: None }
    }

    pub fn queued(queue: Arc<Queue>) -> Self {
        Self { queue: Some(queue), ..Self::threaded() }
    }

    /// How long work may go on that can as well end early.
    pub fn pause(&self) -> Duration {
        if self.queue.is_some() { LONGEST_PAUSE } else { Duration::MAX }
    }

    /// Cancelling a request only drops its future, so the drop raises `cancel`. A panic gives an internal error.
    pub async fn run<T: Send + 'static>(
        &self,
        lane: Lane,
        cancel: Cancel,
        work: impl FnOnce(Cancel) -> T + Send + 'static,
    ) -> Result<T> {
        let mut guard = CancelOnDrop(Some(cancel.clone()));
        let slot = self.slots[lane as usize].clone().acquire_owned().await;
        let pause = if lane == Lane::Program { self.pause() } else { Duration::MAX };
        let (sender, result) = oneshot::channel();
        let job = move || {
            let _slot = slot;
            if !sender.is_closed() {
                _ = sender.send(work(cancel.at_most(pause)));
            }
        };
        match &self.queue {
            Some(queue) => lock(&queue.0).push_back(Box::new(job)),
            None => _ = tokio::task::spawn_blocking(job),
        }
        let result = result.await;
        guard.0 = None;
        result.map_err(|_| Error::internal_error())
    }
}

struct CancelOnDrop(Option<Cancel>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.iter().for_each(Cancel::cancel);
    }
}

impl From<error::Error> for Error {
    fn from(error: error::Error) -> Self {
        match error {
            error::Error::Refused(message) => {
                Self { code: ErrorCode::ServerError(REQUEST_FAILED), message: message.into(), data: None }
            }
            error::Error::InvalidParams(message) => Self::invalid_params(message),
        }
    }
}
