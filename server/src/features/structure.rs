//! Folding and selection ranges.

use std::cmp::Reverse;

use prop_analysis::ide::{Fold, FoldKind, folds, selections};
use serde_json::Value;
use tower_lsp::lsp_types::{FoldingRange, FoldingRangeKind, Position, SelectionRange};

use super::View;

/// Each range holds the next in JSON, and clients limit how deep that may go.
const MOST_SELECTIONS: usize = 100;

/// Whole lines, which suits the clients that fold nothing else and all others too.
pub fn folding(view: &View) -> Vec<FoldingRange> {
    let mut folds = folds(&view.source);
    if let Some(limit) = view.abilities.get("/textDocument/foldingRange/rangeLimit").and_then(Value::as_u64) {
        folds.sort_by_key(|fold| Reverse(fold.last_line - fold.first_line));
        folds.truncate(limit as usize);
        folds.sort_by_key(|fold| fold.first_line);
    }
    let convert = |fold: Fold| FoldingRange {
        start_line: fold.first_line as u32,
        end_line: fold.last_line as u32,
        kind: match fold.kind {
            FoldKind::Code => None,
            FoldKind::Comment => Some(FoldingRangeKind::Comment),
            FoldKind::Imports => Some(FoldingRangeKind::Imports),
        },
        ..Default::default()
    };
    folds.into_iter().map(convert).collect()
}

pub fn selection(view: &View, positions: &[Position]) -> Vec<SelectionRange> {
    let mut ranges = view.ranges();
    let around = |&position: &Position| {
        let mut spans = selections(&view.source, view.offset(position));
        if spans.len() > MOST_SELECTIONS {
            spans.drain(MOST_SELECTIONS / 2..spans.len() - MOST_SELECTIONS / 2);
        }
        let inside =
            |parent: Option<_>, &span| Some(SelectionRange { range: ranges.of(span), parent: parent.map(Box::new) });
        spans.iter().rfold(None, inside)
    };
    positions.iter().filter_map(around).collect()
}
