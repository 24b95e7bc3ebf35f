//! Shows that a command is running, and lets the user cancel it from there.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use lsp_types::notification::Progress as Notification;
use lsp_types::request::WorkDoneProgressCreate;
use lsp_types::*;
use tokio::sync::oneshot;
use tower_lsp::Client;

use super::workspace::Workspace;
use crate::files::lock;

/// A quicker command shows no progress of the server's making.
const QUIET_TIME: Duration = Duration::from_millis(150);

#[derive(Default)]
pub struct Running {
    cancels: Mutex<HashMap<ProgressToken, oneshot::Sender<()>>>,
    count: AtomicU64,
}

/// The progress ends when this is dropped.
pub struct Progress {
    cancelled: oneshot::Receiver<()>,
    _ended: oneshot::Sender<()>,
}

impl Running {
    pub fn begin(self: &Arc<Self>, workspace: &Workspace, clients_token: Option<ProgressToken>) -> Progress {
        let (cancel, cancelled) = oneshot::channel();
        let (_ended, ended) = oneshot::channel();
        let own_token = || ProgressToken::String(format!("prop/{}", self.count.fetch_add(1, Ordering::Relaxed)));
        let is_own = clients_token.is_none();
        let token = clients_token.unwrap_or_else(own_token);
        lock(&self.cancels).insert(token.clone(), cancel);
        // A task of its own, since awaiting the client inside a request that is cancelled would panic.
        let running = self.clone();
        let client = workspace.client.clone();
        let can_show = !is_own || workspace.capabilities().progress;
        tokio::spawn(async move {
            if can_show {
                show(&client, &token, is_own, ended).await;
            }
            lock(&running.cancels).remove(&token);
        });
        Progress { cancelled, _ended }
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

async fn show(client: &Client, token: &ProgressToken, is_own: bool, mut ended: oneshot::Receiver<()>) {
    if is_own {
        let is_quick = tokio::time::timeout(QUIET_TIME, &mut ended).await.is_ok();
        let create =
            || client.send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() });
        if is_quick || create().await.is_err() {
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
