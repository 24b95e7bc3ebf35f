//! Works on a document's latest text. Versions that come in between are skipped.

use std::sync::Arc;

use prop_analysis::Memo;
use prop_logic::Cancel;

use super::document::{Document, Stage};
use super::pool::Lane;
use super::workspace::Workspace;
use crate::analysis::{Analysis, Run};
use crate::files::lock;
use crate::positions::Positions;

pub async fn run(workspace: Arc<Workspace>, document: Arc<Document>) {
    let mut done = None;
    let mut memo = Memo::default();
    loop {
        let stage = document.reach(|stage| Some(stage.run) != done).await;
        if stage.is_closed {
            return;
        }
        let run = stage.run;
        let cancel = stage.cancel.clone();
        let job = {
            let workspace = workspace.clone();
            let document = document.clone();
            move |cancel| {
                analyse(&workspace, &document, &stage, &cancel, &mut memo);
                memo
            }
        };
        memo = workspace.pool.run(Lane::Document, cancel, job).await.unwrap_or_else(|_| {
            // After a panic, so that no request waits for a result that will never come.
            document.finish(run, Analysis::failed(document.text().key.clone()));
            Memo::default()
        });
        done = Some(run);
    }
}

fn analyse(workspace: &Workspace, document: &Document, stage: &Stage, cancel: &Cancel, memo: &mut Memo) {
    let _span = tracing::debug_span!("analyse", uri = %stage.text.uri, version = stage.text.version).entered();
    for (program, answers) in std::mem::take(&mut *lock(&document.learned)) {
        memo.learn(&program, &answers);
    }
    let mut show = |analysis: &Analysis| document.advance(stage.run, |stage| stage.result = Some(analysis.clone()));
    let analysis = stage.result.clone().unwrap_or_else(|| {
        let analysis = Analysis::expand(stage.text.source(), &workspace.files(), &stage.cancel);
        tracing::debug!(after = ?stage.started.elapsed(), "expanded");
        show(&analysis);
        analysis
    });
    if stage.cancel.is_cancelled() {
        return;
    }
    let visible = Positions::new(analysis.program.root(), workspace.capabilities().encoding).span(stage.visible);
    let run = Run { timeout: stage.timeout, visible, started: stage.started.into_std(), cancel, memo };
    if let Some(analysis) = analysis.complete(run, &mut show) {
        tracing::debug!(after = ?stage.started.elapsed(), "solved");
        document.finish(stage.run, analysis);
    }
}
