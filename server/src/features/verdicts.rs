//! Verdicts on show: inlay hints, code lenses and the `prop/verdicts` notification.

use lsp_types::{CodeLens, Diagnostic, DiagnosticSeverity, InlayHint, InlayHintLabel, NumberOrString, Position, Range};
use prop_analysis::{Lens, Program, verdict_label};
use prop_syntax::{Span, Verdict};
use serde_json::{Value, json};

use super::commands::command;
use crate::analysis::Analysis;
use crate::capabilities::HintUpdates;
use crate::settings::Check;
use crate::snapshot::Snapshot;

/// Whether each hint in `range` has its verdict.
pub fn are_known(analysis: &Analysis, range: Range) -> bool {
    questions_in(&analysis.program, range).all(|question| analysis.answers.verdict(question).is_some())
}

/// `None` if the client would keep a hint that is not final. It must then get the verdicts as diagnostics.
pub fn hints(snapshot: &Snapshot, range: Range) -> Option<Vec<InlayHint>> {
    let is_final = |question| snapshot.answers.verdict(question).is_some_and(|it| it != Verdict::Unknown);
    if are_pushed(snapshot) {
        return Some(Vec::new());
    }
    if snapshot.capabilities.hints != HintUpdates::OnRefresh && !questions_in(&snapshot.program, range).all(is_final) {
        return None;
    }
    let positions = snapshot.positions();
    let hint = |(span, label): (Span, String)| InlayHint {
        position: positions.position(span.end),
        label: InlayHintLabel::String(label),
        padding_left: Some(true),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_right: None,
        data: None,
    };
    Some(labels(snapshot, range).into_iter().map(hint).collect())
}

/// Takes the place of hints that could go stale, since the server can replace diagnostics at any time.
pub fn as_diagnostics(snapshot: &Snapshot) -> Vec<Diagnostic> {
    if !are_pushed(snapshot) {
        return Vec::new();
    }
    let positions = snapshot.positions();
    let diagnostic = |(span, message): (Span, String)| {
        // Editors underline the range, so it is kept short.
        let first_word = span.text(&snapshot.program.root().text).split_whitespace().next().unwrap_or_default();
        Diagnostic {
            range: positions.range(Span { end: span.start + first_word.len() as u32, ..span }),
            severity: Some(DiagnosticSeverity::INFORMATION),
            code: Some(NumberOrString::String("verdict".to_owned())),
            source: Some("prop".to_owned()),
            message,
            ..Diagnostic::default()
        }
    };
    labels(snapshot, Range::new(Position::new(0, 0), Position::new(u32::MAX, 0))).into_iter().map(diagnostic).collect()
}

/// Whether a verdict can change at a time when the client will not ask for it.
fn are_pushed(snapshot: &Snapshot) -> bool {
    match snapshot.capabilities.hints {
        HintUpdates::OnRefresh => false,
        HintUpdates::BelowEdit => true,
        HintUpdates::OnEdit => {
            let has_imports = !snapshot.program.dependencies.is_empty();
            has_imports || snapshot.settings.check != Check::OnType || snapshot.is_owed_verdicts
        }
    }
}

/// The texts that stand at the ends of the lines of `range`, each with what it is about.
fn labels(snapshot: &Snapshot, range: Range) -> Vec<(Span, String)> {
    let program = &snapshot.program;
    let label = |question: usize| {
        let span = program.statement(program.questions[question].place).span;
        (span, verdict_label(program, &snapshot.answers, question, snapshot.is_solving))
    };
    questions_in(program, range).map(label).collect()
}

pub fn lenses(snapshot: &Snapshot) -> Vec<CodeLens> {
    code_lenses(snapshot, |_| true)
}

pub fn code_lenses(snapshot: &Snapshot, is_wanted: impl Fn(&Lens) -> bool) -> Vec<CodeLens> {
    let positions = snapshot.positions();
    let convert = |lens: Lens| {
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
    let lenses = prop_analysis::lenses(&snapshot.program, &snapshot.answers, snapshot.is_solving);
    lenses.into_iter().filter(is_wanted).map(convert).collect()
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
