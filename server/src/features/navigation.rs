//! Definition, references, highlights and links.

use std::sync::Arc;

use prop_analysis::ide::{Project, needed_by, question_keyword_at};
use prop_analysis::{Place, ROOT};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::library::has_import;
use super::{Ranges, View};
use crate::document::{Analysed, Stage};
use crate::text::Text;
use crate::workspace::Workspace;

pub fn definition(view: &View, position: Position) -> Option<GotoDefinitionResponse> {
    let project = view.project();
    let (origin, targets) = project.definition(view.offset(position))?;
    let targets = view.locations(&project, &targets);
    if !view.abilities.has("/textDocument/definition/linkSupport") {
        return Some(targets.into());
    }
    let origin_selection_range = Some(view.ranges().of(origin));
    let link = |Location { uri, range }| LocationLink {
        origin_selection_range,
        target_uri: uri,
        target_range: range,
        target_selection_range: range,
    };
    Some(targets.into_iter().map(link).collect::<Vec<_>>().into())
}

pub fn references(view: &View, params: &ReferenceParams) -> Vec<Location> {
    let project = Project::with_workspace(view.source.clone(), &view.shelf, view.shelf.search(has_import).sources);
    let found = project.references(view.offset(params.text_document_position.position));
    let wanted = found.iter().filter(|it| params.context.include_declaration || !it.is_declaration);
    view.locations(&project, &wanted.map(|it| it.location).collect::<Vec<_>>())
}

pub async fn highlights(
    workspace: &Workspace,
    uri: &Url,
    position: Position,
) -> Result<Option<Vec<DocumentHighlight>>> {
    let look = move |view: &View| {
        let offset = view.offset(position);
        let question = question_keyword_at(&view.source, offset).map(|statement| (view.text.clone(), statement));
        Ok(Some((occurrences(view, offset), question)))
    };
    match workspace.view(uri, look).await? {
        Some((_, Some((text, statement)))) => needed(workspace, text, statement).await,
        found => Ok(found.map(|(occurrences, _)| occurrences)),
    }
}

pub fn links(view: &View) -> Vec<DocumentLink> {
    let project = view.project();
    let mut ranges = view.ranges();
    let link = |&(path, file)| {
        let target = Some(view.uri_of(&project, file)?);
        Some(DocumentLink { range: ranges.of(path), target, tooltip: None, data: None })
    };
    project.links().iter().filter_map(link).collect()
}

fn occurrences(view: &View, offset: u32) -> Vec<DocumentHighlight> {
    let mut found = view.project().references(offset);
    let mut ranges = view.ranges();
    found.retain(|reference| reference.location.file == ROOT);
    let kind = |is_declaration| if is_declaration { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ };
    found
        .iter()
        .map(|it| DocumentHighlight { range: ranges.of(it.location.span), kind: Some(kind(it.is_declaration)) })
        .collect()
}

/// Waits for the verdict that the document shows, so the two agree, and so that `check` decides when to solve.
async fn needed(workspace: &Workspace, text: Arc<Text>, statement: usize) -> Result<Option<Vec<DocumentHighlight>>> {
    let Some(document) = workspace.document(&text.uri) else { return Ok(None) };
    let is_current = |stage: &Stage| Arc::ptr_eq(&stage.text, &text);
    let is_answered = |result: &Analysed| {
        let question = result.program.question_at(Place { file: ROOT, statement });
        question.is_none_or(|question| result.answers.verdict(question).is_some())
    };
    let is_ready = |stage: &Stage| stage.result.as_ref().is_some_and(|it| !stage.is_solving() || is_answered(it));
    let stage = document.reach(|stage| !is_current(stage) || is_ready(stage)).await;
    let snapshot = workspace.snapshot(&stage).filter(|_| is_current(&stage)).ok_or_else(Error::content_modified)?;
    let work = move |it: &crate::snapshot::Snapshot| {
        let spans = needed_by(&it.program, &it.answers, statement, &it.budget(it.settings.timeout));
        let mut ranges = Ranges::new(it.program.root(), it.abilities.encoding);
        let kind = Some(DocumentHighlightKind::TEXT);
        Ok(Some(spans.into_iter().map(|span| DocumentHighlight { range: ranges.of(span), kind }).collect()))
    };
    workspace.off_thread(snapshot, work).await
}
