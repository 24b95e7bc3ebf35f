//! Folding and selection ranges.

use std::cmp::Reverse;

use lsp_types::{FoldingRange, FoldingRangeKind, Position, SelectionRange};
use prop_analysis::ide::{Fold, FoldKind, folds, selections};

use crate::snapshot::TextSnapshot;

/// Each range holds the next in JSON, and clients limit how deep that may go.
const MOST_SELECTIONS: usize = 100;

/// Whole lines, which suits the clients that fold nothing else and all others too.
pub fn folding(snapshot: &TextSnapshot) -> Vec<FoldingRange> {
    let mut folds = folds(&snapshot.source);
    if let Some(limit) = snapshot.capabilities.folding_limit {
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

pub fn selection(snapshot: &TextSnapshot, asked: &[Position]) -> Vec<SelectionRange> {
    let positions = snapshot.positions();
    let around = |&position: &Position| {
        let mut spans = selections(&snapshot.source, positions.offset(position));
        if spans.len() > MOST_SELECTIONS {
            spans.drain(MOST_SELECTIONS / 2..spans.len() - MOST_SELECTIONS / 2);
        }
        let inside = |parent: Option<_>, &span| {
            Some(SelectionRange { range: positions.range(span), parent: parent.map(Box::new) })
        };
        spans.iter().rfold(None, inside)
    };
    asked.iter().filter_map(around).collect()
}
