//! Shows that a command is running, and lets the user cancel it from there.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};
use tower_lsp::lsp_types::notification::Progress as Notification;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use crate::workspace::{Workspace, lock};

/// A quicker command shows no progress of the server's making.
const QUIET_TIME: Duration = Duration::from_millis(150);
/// More would only share the same cores, and each may take much memory.
const CONCURRENT_COMMANDS: usize = 8;

pub struct Running {
    cancels: Mutex<HashMap<ProgressToken, oneshot::Sender<()>>>,
    count: AtomicU64,
    slots: Arc<Semaphore>,
}

/// The progress ends when this is dropped.
pub struct Progress {
    cancelled: oneshot::Receiver<()>,
    _ended: oneshot::Sender<()>,
}

impl Default for Running {
    fn default() -> Self {
        Self {
            cancels: Mutex::default(),
            count: AtomicU64::new(0),
            slots: Arc::new(Semaphore::new(CONCURRENT_COMMANDS)),
        }
    }
}

impl Running {
    pub(super) fn begin(&self, workspace: &Arc<Workspace>, clients_token: Option<ProgressToken>) -> Progress {
        let (cancel, cancelled) = oneshot::channel();
        let (_ended, ended) = oneshot::channel();
        let own_token = || ProgressToken::String(format!("prop/{}", self.count.fetch_add(1, Ordering::Relaxed)));
        let is_own = clients_token.is_none();
        let token = clients_token.unwrap_or_else(own_token);
        lock(&self.cancels).insert(token.clone(), cancel);
        // A task of its own, since awaiting the client inside a request that is cancelled would panic.
        let workspace = workspace.clone();
        tokio::spawn(async move {
            show(&workspace, &token, is_own, ended).await;
            lock(&workspace.running.cancels).remove(&token);
        });
        Progress { cancelled, _ended }
    }

    pub(super) async fn slot(&self) -> Option<OwnedSemaphorePermit> {
        self.slots.clone().acquire_owned().await.ok()
    }

    pub fn cancel(&self, token: &ProgressToken) {
        if let Some(cancel) = lock(&self.cancels).remove(token) {
            _ = cancel.send(());
        }
    }
}

impl Progress {
    pub async fn cancelled(&mut self) {
        if (&mut self.cancelled).await.is_err() {
            std::future::pending().await
        }
    }
}

async fn show(workspace: &Workspace, token: &ProgressToken, is_own: bool, mut ended: oneshot::Receiver<()>) {
    let client = &workspace.client;
    if is_own {
        let is_quick = tokio::time::timeout(QUIET_TIME, &mut ended).await.is_ok();
        let create =
            || client.send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() });
        if is_quick || !workspace.abilities().has("/window/workDoneProgress") || create().await.is_err() {
            return;
        }
    }
    let send = |progress| {
        client.send_notification::<Notification>(ProgressParams {
            token: token.clone(),
            value: ProgressParamsValue::WorkDone(progress),
        })
    };
    let begin = WorkDoneProgressBegin { title: "Reasoning".to_owned(), cancellable: Some(true), ..Default::default() };
    send(WorkDoneProgress::Begin(begin)).await;
    _ = ended.await;
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}
