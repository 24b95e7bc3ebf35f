//! What a request works on: one version of a document, away from the runtime's thread.

use std::sync::Arc;
use std::time::Duration;

use prop_analysis::{Answers, Finding, Location, Program, ROOT, all_findings};
use prop_logic::{Budget, Cancel};
use prop_syntax::{Edit, Style};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{self as lsp, TextEdit, Url};

use crate::capabilities::Abilities;
use crate::document::{Analysed, Document, Stage};
use crate::positions::Positions;
use crate::settings::Settings;
use crate::text::Overlay;
use crate::workspace::Workspace;

/// How long after an edit a request may wait for verdicts. It saves a flash of `checking…` on every keystroke.
const PATIENCE: Duration = Duration::from_millis(250);
const REQUEST_FAILED: i64 = -32803;

pub struct Snapshot {
    pub uri: Url,
    /// `None` for a file that is not open.
    pub version: Option<i32>,
    pub program: Arc<Program>,
    pub answers: Arc<Answers>,
    pub lints: Arc<Vec<Finding>>,
    pub is_solving: bool,
    pub files: Overlay,
    pub abilities: Arc<Abilities>,
    pub settings: Settings,
    /// Raised when the request is cancelled.
    pub cancel: Cancel,
}

/// What a request needs before it can be answered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Program,
    /// The verdicts too, if they come soon.
    Verdicts,
}

impl Workspace {
    /// Answers a request about the text as it is now. `None` if the document is not open.
    pub async fn answer<T: Send + 'static>(
        &self,
        uri: &Url,
        needs: Needs,
        work: impl FnOnce(&Snapshot) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(document) = self.document(uri) else { return Ok(None) };
        let text = document.text();
        let stage = settle(&document, |_| needs == Needs::Program).await;
        // The request's positions mean nothing in a later text.
        let snapshot = self.snapshot(&stage).filter(|_| Arc::ptr_eq(&stage.text, &text));
        self.off_thread(snapshot.ok_or_else(Error::content_modified)?, work).await
    }

    /// Answers a request that shows verdicts, from the newest text. It waits a little for `is_ready`.
    pub async fn answer_latest<T: Send + 'static>(
        &self,
        document: &Document,
        is_ready: impl Fn(&Analysed) -> bool,
        work: impl Fn(&Snapshot) -> T + Send + Clone + 'static,
    ) -> Result<Option<T>> {
        loop {
            let stage = settle(document, &is_ready).await;
            let (Some(snapshot), work) = (self.snapshot(&stage), work.clone()) else { return Ok(None) };
            let answer = self.off_thread(snapshot, move |snapshot| Ok(Some(work(snapshot)))).await;
            if document.stage.borrow().revision == stage.revision {
                return answer;
            }
        }
    }

    /// `None` until the text has been expanded.
    pub fn snapshot(&self, stage: &Stage) -> Option<Snapshot> {
        let Analysed { program, answers, lints, .. } = stage.result.clone()?;
        let version = Some(stage.text.version);
        let is_solving = stage.is_solving();
        Some(Snapshot { version, answers, lints, is_solving, ..self.snapshot_of(stage.text.uri.clone(), program) })
    }

    /// For a program with no answers yet, such as that of a file that is not open.
    pub fn snapshot_of(&self, uri: Url, program: Arc<Program>) -> Snapshot {
        let settings = self.settings();
        let answers = Arc::new(Answers::pending(&program, Duration::ZERO));
        let files = self.overlay();
        let abilities = self.abilities();
        let cancel = Cancel::default();
        Snapshot {
            uri,
            version: None,
            program,
            answers,
            lints: Arc::default(),
            is_solving: false,
            files,
            abilities,
            settings,
            cancel,
        }
    }

    pub async fn off_thread<T: Send + 'static>(
        &self,
        snapshot: Snapshot,
        work: impl FnOnce(&Snapshot) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let slot = self.request_slots.clone().acquire_owned().await;
        blocking(snapshot.cancel.clone(), move || (work(&snapshot), slot).0).await
    }
}

/// Runs `work` on another thread. Cancelling a request only drops its future, so the drop raises `cancel`.
pub async fn blocking<T: Send + 'static>(
    cancel: Cancel,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    struct CancelOnDrop(Cancel);

    impl Drop for CancelOnDrop {
        fn drop(&mut self) {
            self.0.cancel();
        }
    }

    let _guard = CancelOnDrop(cancel);
    tokio::task::spawn_blocking(work).await.unwrap_or_else(|_| Err(Error::internal_error()))
}

/// A request that makes no sense here. The message is meant for the user.
pub fn refusal(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: message.into().into(), data: None }
}

async fn settle(document: &Document, is_ready: impl Fn(&Analysed) -> bool) -> Stage {
    let deadline = document.stage.borrow().started + PATIENCE;
    let ready = document.reach(|stage| stage.result.as_ref().is_some_and(|result| !stage.is_busy || is_ready(result)));
    match tokio::time::timeout_at(deadline, ready).await {
        Ok(stage) => stage,
        Err(_) => document.reach(|stage| stage.result.is_some()).await,
    }
}

impl Snapshot {
    /// For the document itself.
    pub fn positions(&self) -> Positions<'_> {
        self.positions_in(ROOT)
    }

    pub fn positions_in(&self, file: usize) -> Positions<'_> {
        Positions::new(&self.program.files[file], self.abilities.encoding)
    }

    pub fn uri_of(&self, file: usize) -> Url {
        let imported = (file != ROOT).then(|| self.files.uri_of(&self.program.files[file].path));
        imported.flatten().unwrap_or_else(|| self.uri.clone())
    }

    pub fn location(&self, location: Location) -> lsp::Location {
        lsp::Location::new(self.uri_of(location.file), self.positions_in(location.file).range(location.span))
    }

    /// Line breaks in the new text become the document's own.
    pub fn text_edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        let root = self.program.root();
        let positions = self.positions();
        let new_text = |edit: &Edit| edit.text.replace("\r\n", "\n").replace('\n', root.lines.ending(&root.text));
        edits.iter().map(|edit| TextEdit::new(positions.range(edit.span), new_text(edit))).collect()
    }

    pub fn findings(&self) -> Vec<Finding> {
        all_findings(&self.program, self.answers.findings(&self.program).into_iter().chain(self.lints.iter().cloned()))
    }

    pub fn style(&self) -> Style {
        self.settings.style.unwrap_or_else(|| Style::of_text(&self.program.root().text))
    }

    pub fn budget(&self, time: Duration) -> Budget {
        Budget::new(time, &self.cancel)
    }
}
