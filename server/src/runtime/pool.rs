//! Runs the plain functions away from the thread that reads messages.

use std::sync::Arc;

use prop_logic::Cancel;
use tokio::sync::Semaphore;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};

use crate::error;

const REQUEST_FAILED: i64 = -32803;

/// Each lane has slots of its own, so that completion never queues behind a solver.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    /// Needs only the text.
    Text,
    /// Reads the program, and may solve for a moment.
    Program,
    /// May solve for long.
    Command,
    /// Expands and solves a document. Each document has one such job at most.
    Document,
}

pub struct Pool {
    slots: [Arc<Semaphore>; 4],
}

impl Default for Pool {
    fn default() -> Self {
        // Each job takes a thread with a large stack. More would only share the same cores.
        Self { slots: [4, 6, 8, Semaphore::MAX_PERMITS].map(|count| Arc::new(Semaphore::new(count))) }
    }
}

impl Pool {
    /// Cancelling a request only drops its future, so the drop raises `cancel`. A panic gives an internal error.
    pub async fn run<T: Send + 'static>(
        &self,
        lane: Lane,
        cancel: Cancel,
        work: impl FnOnce(Cancel) -> T + Send + 'static,
    ) -> Result<T> {
        let mut guard = CancelOnDrop(Some(cancel.clone()));
        let slot = self.slots[lane as usize].clone().acquire_owned().await;
        let job = move || {
            let _slot = slot;
            work(cancel)
        };
        let result = tokio::task::spawn_blocking(job).await;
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
