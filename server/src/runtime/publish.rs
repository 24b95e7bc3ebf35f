//! Tells the client a document's latest state: its diagnostics, its verdicts, and that hints and lenses are outdated.

use std::sync::Arc;
use std::time::Duration;

use serde_json::Value;
use tokio::sync::Semaphore;
use tower_lsp::lsp_types::notification::Notification;

use crate::document::Document;
use crate::features::{diagnostics, verdicts};
use crate::workspace::Workspace;

/// Most texts are done within this time, and so are published once and without flicker.
const PATIENCE: Duration = Duration::from_millis(50);
/// A client that never answers them should not make them pile up.
const MAX_OPEN_REFRESHES: usize = 64;

enum Verdicts {}

impl Notification for Verdicts {
    type Params = Value;
    const METHOD: &'static str = "prop/verdicts";
}

pub async fn run(workspace: Arc<Workspace>, document: Arc<Document>) {
    let client = &workspace.client;
    let mut changes = document.stage.subscribe();
    let mut sent_diagnostics = None;
    let mut sent_verdicts = None;
    loop {
        _ = tokio::time::timeout(PATIENCE, document.reach(|stage| !stage.is_busy)).await;
        let stage = changes.borrow_and_update().clone();
        let uri = stage.text.uri.clone();
        let version = stage.text.version;
        if stage.is_closed {
            if workspace.document(&uri).is_none_or(|reopened| reopened.text().uri != uri) {
                client.publish_diagnostics(uri, Vec::new(), None).await;
            }
            return;
        }
        let is_current = || document.stage.borrow().revision == stage.revision;
        if let Some(snapshot) = workspace.snapshot(&stage)
            && let Ok(state) =
                workspace.off_thread(snapshot, |it| Ok((diagnostics::all(it), verdicts::state(it)))).await
        {
            let diagnostics = Some((version, state.0));
            let verdicts = Some((stage.revision, state.1));
            if is_current() && sent_diagnostics != diagnostics {
                sent_diagnostics.clone_from(&diagnostics);
                client.publish_diagnostics(uri, diagnostics.unwrap_or_default().1, Some(version)).await;
            }
            if is_current() && sent_verdicts != verdicts {
                sent_verdicts.clone_from(&verdicts);
                if workspace.abilities().wants_verdicts {
                    client.send_notification::<Verdicts>(verdicts.unwrap_or_default().1).await;
                }
                workspace.refresher.refresh(&workspace);
            }
        }
        // An idle document should not keep an outdated program alive.
        drop(stage);
        _ = changes.changed().await;
    }
}

pub struct Refresher(Arc<Semaphore>);

impl Default for Refresher {
    fn default() -> Self {
        Self(Arc::new(Semaphore::new(MAX_OPEN_REFRESHES)))
    }
}

impl Refresher {
    /// Each request has a task of its own, since waiting for the client's answer could take for ever.
    fn refresh(&self, workspace: &Workspace) {
        for feature in ["inlayHint", "codeLens"] {
            if workspace.abilities().has(&format!("/workspace/{feature}/refreshSupport"))
                && let Ok(slot) = self.0.clone().try_acquire_owned()
            {
                let client = workspace.client.clone();
                tokio::spawn(async move {
                    _ = if feature == "inlayHint" {
                        client.inlay_hint_refresh().await
                    } else {
                        client.code_lens_refresh().await
                    };
                    drop(slot);
                });
            }
        }
    }
}
