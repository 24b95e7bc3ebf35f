//! Verdicts on show: inlay hints, code lenses and the `prop/verdicts` notification.

use lsp_types::{CodeLens, InlayHint, InlayHintLabel, Position, Range};
use prop_analysis::{Program, verdict_label};
use serde_json::{Value, json};

use super::commands::command;
use crate::analysis::Analysis;
use crate::snapshot::Snapshot;

/// Whether each hint in `range` has its verdict.
pub fn are_known(analysis: &Analysis, range: Range) -> bool {
    questions_in(&analysis.program, range).all(|question| analysis.answers.verdict(question).is_some())
}

pub fn hints(snapshot: &Snapshot, range: Range) -> Vec<InlayHint> {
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
}

pub fn lenses(snapshot: &Snapshot) -> Vec<CodeLens> {
    let positions = snapshot.positions();
    let lens = |lens: prop_analysis::Lens| {
        let mut range = positions.range(lens.span);
        if range.end.line > range.start.line {
            // A lens should cover one line only.
            range.end = positions.position(positions.offset(Position::new(range.start.line, u32::MAX)));
        }
        let flags = lens.flags.iter().map(|&flag| (flag, Value::Bool(true)));
        let flags = flags.chain([("character", range.start.character.into())]);
        let command = command(lens.title, lens.command, &snapshot.uri, range.start.line, flags);
        CodeLens { range, command: Some(command), data: None }
    };
    prop_analysis::lenses(&snapshot.program, &snapshot.answers, snapshot.is_solving).into_iter().map(lens).collect()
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
