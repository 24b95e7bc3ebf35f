//! The ways to run a feature: what it waits for, and what happens if the text changes meanwhile.

use std::sync::Arc;
use std::time::Duration;

use lsp_types::Url;
use tower_lsp::jsonrpc::{Error, Result};

use super::document::{Document, Stage};
use super::pool::Lane;
use super::workspace::Workspace;
use crate::analysis::Analysis;
use crate::snapshot::{Context, Snapshot, TextSnapshot};
use crate::text::Text;

/// How long after an edit a request may wait for verdicts. It saves a flash of `checking…` on every keystroke.
const PATIENCE: Duration = Duration::from_millis(250);

/// Each of these gives `None` if the document is not open.
impl Workspace {
    /// Answers from the text as it is now, without waiting.
    pub async fn on_text<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(&TextSnapshot) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(text) = self.document(uri).map(|document| document.text()) else { return Ok(None) };
        self.in_context(Lane::Text, move |context| work(&TextSnapshot::new(context, text))).await
    }

    /// Answers about the text as it is now, with its verdicts if they come soon.
    pub async fn on_program<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(&Snapshot) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(document) = self.document(uri) else { return Ok(None) };
        let text = document.text();
        let stage = settle(&document, |_| false).await;
        // The request's positions mean nothing in a later text.
        if !Arc::ptr_eq(&stage.text, &text) {
            return Err(Error::content_modified());
        }
        self.on_stage(Lane::Program, &stage, work).await
    }

    /// Answers about `text` once `is_ready`, however long that takes, or once nothing more is being solved.
    pub async fn on_verdict<T: Send + 'static>(
        &self,
        text: &Arc<Text>,
        is_ready: impl Fn(&Analysis) -> bool,
        work: impl FnOnce(&Snapshot) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(document) = self.document(&text.uri) else { return Ok(None) };
        let is_current = |stage: &Stage| Arc::ptr_eq(&stage.text, text);
        let is_due = |stage: &Stage| stage.result.as_ref().is_some_and(|it| !stage.is_solving() || is_ready(it));
        let stage = document.reach(|stage| !is_current(stage) || is_due(stage)).await;
        if !is_current(&stage) {
            return Err(Error::content_modified());
        }
        self.on_stage(Lane::Program, &stage, work).await
    }

    /// Answers a request that shows verdicts, from the newest text. It waits a little for `is_ready`.
    pub async fn on_latest<T: Send + 'static>(
        &self,
        uri: &Url,
        is_ready: impl Fn(&Analysis) -> bool,
        work: impl Fn(&Snapshot) -> T + Send + Clone + 'static,
    ) -> Result<Option<T>> {
        let Some(document) = self.document(uri) else { return Ok(None) };
        loop {
            let stage = settle(&document, &is_ready).await;
            if stage.is_closed {
                return Ok(None);
            }
            let answer = self.on_stage(Lane::Program, &stage, work.clone()).await;
            if document.stage.borrow().revision == stage.revision {
                return answer.map(Some);
            }
        }
    }

    /// Fails if the text has not been expanded.
    pub async fn on_stage<T: Send + 'static>(
        &self,
        lane: Lane,
        stage: &Stage,
        work: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<T> {
        let analysis = stage.result.clone().ok_or_else(Error::content_modified)?;
        let uri = stage.text.uri.clone();
        let version = Some(stage.text.version);
        let is_solving = stage.is_solving();
        let is_owed_verdicts = stage.is_owed_verdicts;
        let snapshot =
            move |context| Snapshot { version, is_solving, is_owed_verdicts, ..Snapshot::new(context, uri, analysis) };
        self.in_context(lane, move |context| work(&snapshot(context))).await
    }

    pub async fn in_context<T: Send + 'static>(
        &self,
        lane: Lane,
        work: impl FnOnce(Context) -> T + Send + 'static,
    ) -> Result<T> {
        let context = self.context();
        self.pool.run(lane, context.cancel.clone(), move |cancel| work(Context { cancel, ..context })).await
    }
}

pub async fn settle(document: &Document, is_ready: impl Fn(&Analysis) -> bool) -> Stage {
    let deadline = document.stage.borrow().started + PATIENCE;
    let ready = document.reach(|stage| stage.result.as_ref().is_some_and(|result| !stage.is_busy || is_ready(result)));
    match tokio::time::timeout_at(deadline, ready).await {
        Ok(stage) => stage,
        Err(_) => document.reach(|stage| stage.result.is_some()).await,
    }
}
