//! Lays tables, grids and trees out for a fixed-width font.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use super::{Block, Row, TreeNode};
use crate::program::Location;

/// One very wide cell should not push the rest of every row off the screen.
const MAX_PADDED_WIDTH: usize = 80;

pub struct Line {
    pub text: String,
    pub source: Option<Location>,
}

/// The lines of any block, without emphasis and with nothing that a terminal would act on.
pub fn lines_of(block: &Block) -> Vec<Line> {
    let line = |text: &str| Line { text: printable(text).into_owned(), source: None };
    match block {
        Block::Heading(text) => vec![line(text)],
        Block::Paragraph(text) => vec![line(&text.unmarked())],
        Block::Code(lines) => lines.iter().map(|text| line(text)).collect(),
        Block::Table { header, rows } => {
            let header = (!header.is_empty()).then(|| Row::new(header.clone()));
            table(&header.iter().chain(rows).collect::<Vec<_>>())
        }
        Block::Grid { title, columns, rows } => {
            [title.clone()].into_iter().chain(grid(columns, rows)).map(|text| line(&text)).collect()
        }
        Block::Tree(nodes) => table(&branches(nodes).iter().collect::<Vec<_>>()),
    }
}

/// `text` with each control character, line break and change of writing direction made visible.
pub fn printable(text: &str) -> Cow<'_, str> {
    let acts = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) || !text.contains(acts) {
        return Cow::Borrowed(text);
    }
    let visible = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if acts(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    Cow::Owned(text.chars().map(visible).collect())
}

fn table(rows: &[&Row]) -> Vec<Line> {
    let mut widths: Vec<usize> = Vec::new();
    // A last cell needs no padding, and so has no say in it.
    for (column, cell) in rows.iter().flat_map(|row| row.cells.iter().enumerate().rev().skip(1)) {
        widths.resize(widths.len().max(column + 1), 0);
        widths[column] = widths[column].max(printable(cell).width().min(MAX_PADDED_WIDTH));
    }
    let line = |row: &&Row| {
        let mut text = String::new();
        for (column, cell) in row.cells.iter().map(|cell| printable(cell)).enumerate() {
            let padding = widths.get(column).map_or(0, |width| width.saturating_sub(cell.width()));
            text.extend([&*cell, &" ".repeat(padding + 2)]);
        }
        text.truncate(text.trim_end().len());
        Line { text, source: row.source }
    };
    rows.iter().map(line).collect()
}

fn grid(columns: &[String], rows: &[(String, Vec<String>)]) -> Vec<String> {
    let width = columns.iter().chain(rows.iter().flat_map(|row| &row.1)).map(|cell| cell.width()).max().unwrap_or(0);
    let label_width = rows.iter().map(|row| row.0.width()).max().unwrap_or(0);
    let right = |text: &str, width: usize| " ".repeat(width - text.width()) + text;
    let line = |label: &str, edge: &str, cells: &[String]| {
        let cells: Vec<_> = cells.iter().map(|cell| right(cell, width)).collect();
        format!("{} {edge} {}", right(label, label_width), cells.join(" ")).trim_end().to_owned()
    };
    [line("", " ", columns)].into_iter().chain(rows.iter().map(|(label, cells)| line(label, "│", cells))).collect()
}

pub(super) fn branches(nodes: &[TreeNode]) -> Vec<Row> {
    // Going upwards, `continues[d]` says whether a later node at depth `d` hangs from the same parent.
    let mut continues: Vec<bool> = Vec::new();
    let mut rows = Vec::new();
    for node in nodes.iter().rev() {
        continues.resize(node.depth + 1, false);
        let piece = |depth: usize| match (depth == node.depth, continues[depth]) {
            (true, true) => "├─ ",
            (true, false) => "└─ ",
            (false, true) => "│  ",
            (false, false) => "   ",
        };
        let text = (1..=node.depth).map(piece).collect::<String>() + &node.text;
        rows.push(Row { cells: vec![text, node.note.clone()], source: node.source });
        continues[node.depth] = true;
    }
    rows.reverse();
    rows
}
