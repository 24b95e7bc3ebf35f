//! Verdicts on show: inlay hints, code lenses and the `prop/verdicts` notification.

use prop_analysis::{Program, verdict_label};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{CodeLens, InlayHint, InlayHintLabel, Range, Url};

use crate::commands::command;
use crate::document::Analysed;
use crate::snapshot::Snapshot;
use crate::workspace::Workspace;

pub async fn hints(workspace: &Workspace, uri: &Url, range: Range) -> Result<Option<Vec<InlayHint>>> {
    let Some(document) = workspace.document(uri) else { return Ok(None) };
    // Nobody needs to wake for this: the next run reads it.
    document.stage.send_if_modified(|stage| {
        stage.visible = range;
        false
    });
    let is_ready =
        |result: &Analysed| questions_in(&result.program, range).all(|it| result.answers.verdict(it).is_some());
    let work = move |snapshot: &Snapshot| {
        let program = &snapshot.program;
        let positions = snapshot.positions();
        let hint = |question: usize| InlayHint {
            position: positions.position(program.statement(program.questions[question].place).span.end),
            label: InlayHintLabel::String(verdict_label(program, &snapshot.answers, question, snapshot.is_solving)),
            padding_left: Some(true),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_right: None,
            data: None,
        };
        questions_in(program, range).map(hint).collect()
    };
    workspace.answer_latest(&document, is_ready, work).await
}

pub async fn lenses(workspace: &Workspace, uri: &Url) -> Result<Option<Vec<CodeLens>>> {
    let Some(document) = workspace.document(uri) else { return Ok(None) };
    let work = |snapshot: &Snapshot| {
        let positions = snapshot.positions();
        let lens = |lens: prop_analysis::Lens| {
            let mut range = positions.range(lens.span);
            if range.end.line > range.start.line {
                // A lens should cover one line only.
                range.end = positions
                    .position(positions.offset(tower_lsp::lsp_types::Position::new(range.start.line, u32::MAX)));
            }
            let flags = lens.flags.iter().map(|&flag| (flag, Value::Bool(true)));
            let flags = flags.chain([("character", range.start.character.into())]);
            CodeLens {
                range,
                command: Some(command(lens.title, lens.command, &snapshot.uri, range.start.line, flags)),
                data: None,
            }
        };
        prop_analysis::lenses(&snapshot.program, &snapshot.answers, snapshot.is_solving).into_iter().map(lens).collect()
    };
    workspace.answer_latest(&document, |_| false, work).await
}

/// The parameters of `prop/verdicts`.
pub fn state(snapshot: &Snapshot) -> Value {
    let program = &snapshot.program;
    let answers = &snapshot.answers;
    let positions = snapshot.positions();
    let pending = if snapshot.is_solving { "checking" } else { "unchecked" };
    let questions = program.questions.iter().enumerate().map(|(index, question)| {
        json!({
            "range": positions.range(program.statement(question.place).span),
            "verdict": answers.verdict(index).map_or(pending, |verdict| verdict.name()),
            "provisional": program.scopes[question.scope].provisional,
            "label": verdict_label(program, answers, index, snapshot.is_solving),
        })
    });
    let scopes = program.scopes.iter().enumerate().map(|(index, scope)| {
        json!({
            "title": scope.title,
            "line": program.root().lines.line_of(program.scope_anchor(index).start),
            "satisfiable": answers.satisfiable(index),
            "openTasks": scope.open_tasks,
        })
    });
    let mut state = json!({
        "uri": snapshot.uri,
        "version": snapshot.version,
        "format": program.root().format.name(),
        "busy": snapshot.is_solving,
    });
    state["answers"] = questions.collect();
    state["scopes"] = scopes.collect();
    state
}

/// Those whose hint stands on one of the lines of `range`.
fn questions_in(program: &Program, range: Range) -> impl Iterator<Item = usize> {
    let line = |question: &prop_analysis::Question| {
        program.root().lines.line_of(program.statement(question.place).span.end) as u32
    };
    let before = |first: u32| program.questions.partition_point(|question| line(question) < first);
    before(range.start.line)..before(range.end.line.saturating_add(1))
}
