//! `workspace/executeCommand`: runs a command with the long budget, and stops it when its text changes.

use std::sync::Arc;

use lsp_types::ExecuteCommandParams;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};

use super::progress::Running;
use super::reports::Reports;
use super::workspace::Workspace;
use crate::features::actions::OfferedEdit;
use crate::features::commands::Call;
use crate::features::slow::SlowRequest;

pub struct Commands {
    pub running: Arc<Running>,
    pub reports: Reports,
}

impl Commands {
    pub async fn execute(&self, workspace: &Workspace, params: ExecuteCommandParams) -> Result<Value> {
        let call = Call::new(&params.command, &params.arguments)?;
        let request = SlowRequest::Command { name: params.command, arguments: params.arguments };
        let mut progress = self.running.begin(workspace, params.work_done_progress_params.work_done_token);
        let reply = tokio::select! {
            biased;
            () = progress.cancelled() => return Err(Error::request_cancelled()),
            reply = workspace.on_slow(call.uri(), request) => reply?,
        };
        if !workspace.capabilities().shows_reports {
            self.reports.show(workspace, &reply);
        }
        Ok(reply.result)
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
