//! Hover, as Markdown or as plain text.

use std::time::Duration;

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};
use prop_analysis::report;

use crate::snapshot::Snapshot;

pub fn at(snapshot: &Snapshot, position: Position) -> Option<Hover> {
    let positions = snapshot.positions();
    let budget = snapshot.budget(Duration::MAX);
    let hover = prop_analysis::hover(
        &snapshot.program,
        &snapshot.answers,
        positions.offset(position),
        snapshot.style(),
        &budget,
    )?;
    let content = match snapshot.capabilities.plain_text_hover {
        true => MarkupContent { kind: MarkupKind::PlainText, value: report::terminal(&hover.blocks, 0, false) },
        false => MarkupContent { kind: MarkupKind::Markdown, value: report::markdown(&hover.blocks).text },
    };
    Some(Hover { contents: HoverContents::Markup(content), range: Some(positions.range(hover.span)) })
}
