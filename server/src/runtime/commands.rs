//! `workspace/executeCommand`: runs a command with the long budget, and stops it when its text changes.

use std::sync::Arc;

use lsp_types::ExecuteCommandParams;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};

use super::document::Document;
use super::pool::Lane;
use super::progress::Running;
use super::reports::Reports;
use super::workspace::Workspace;
use crate::features::actions::OfferedEdit;
use crate::features::commands::{Call, Report};
use crate::files::lock;
use crate::snapshot::Snapshot;

#[derive(Default)]
pub struct Commands {
    pub running: Arc<Running>,
    pub reports: Reports,
}

impl Commands {
    pub async fn execute(&self, workspace: &Workspace, params: ExecuteCommandParams) -> Result<Value> {
        let call = Call::new(&params.command, &params.arguments)?;
        let document = workspace.document(call.uri());
        let revision = document.as_ref().map(|document| document.stage.borrow().revision);

        let mut progress = self.running.begin(workspace, params.work_done_progress_params.work_done_token);
        let outdated = async {
            let Some(document) = &document else { return std::future::pending().await };
            document.reach(|stage| Some(stage.revision) != revision).await;
        };
        let modified =
            Error { message: "The text changed, so the search was stopped.".into(), ..Error::content_modified() };
        let (result, report) = tokio::select! {
            biased;
            () = outdated => return Err(modified),
            () = progress.cancelled() => return Err(Error::request_cancelled()),
            finished = run(workspace, document.as_deref(), call) => finished?,
        };
        if !workspace.capabilities().shows_reports {
            self.reports.show(workspace, &report, &result);
        }
        Ok(result)
    }
}

pub fn apply_edit(workspace: &Workspace, arguments: &[Value]) -> Result<()> {
    let offered = OfferedEdit::new(arguments)?;
    let version = workspace.document(&offered.uri).map(|document| document.text().version);
    let edit = offered.for_version(version)?;
    // The answer is not awaited here: it would hold a request's slot for as long as the client likes.
    let client = workspace.client.clone();
    tokio::spawn(async move { client.apply_edit(edit).await });
    Ok(())
}

async fn run(workspace: &Workspace, document: Option<&Document>, call: Call) -> Result<(Value, Report)> {
    let Some(document) = document else {
        let work = move |context| call.run(&Snapshot::of_closed_file(context, call.uri().clone())?);
        return Ok(workspace.in_context(Lane::Command, work).await??);
    };
    let stage = document.reach(|stage| stage.result.is_some()).await;
    let (result, mut report) = workspace.on_stage(Lane::Command, &stage, move |it| call.run(it)).await??;
    if let Some((analysis, answers)) = stage.result.zip(report.answers.take()) {
        // The next run reads the remembered answers, and so the hints come to agree with the report.
        lock(&document.learned).push((analysis.program, answers));
        let timeout = document.stage.borrow().timeout;
        document.solve(timeout);
    }
    Ok((result, report))
}
