//! Fits text and tables to a width, without parting `not` from its atom or an atom from its indices.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::layout::branches;
use super::{Block, Row, Text, printable};

/// A column is not squeezed below this, even if the table then does not fit.
const NARROWEST_COLUMN: usize = 12;
/// Longer indices may be broken after a comma.
const LONGEST_INDICES: usize = 30;
/// These words stay on the line of the next one.
const LEADERS: [&str; 7] = ["not", "NOT", "¬", "~", "line", "step", "="];
/// These stay on the line of the word before them.
const FOLLOWERS: [&str; 3] = [" = ", " (step ", " (line "];

/// The same blocks with each line that is wider than `width` broken into several. Grids stay as they are.
pub fn narrowed(blocks: &[Block], width: usize) -> Vec<Block> {
    let narrow = |block: &Block| match block {
        Block::Table { header, rows } => narrow_table(header, rows, width),
        Block::Tree(nodes) => narrow_table(&[], &branches(nodes), width),
        Block::Code(lines) => Block::Code(lines.iter().flat_map(|line| hanging(line, width)).collect()),
        _ => block.clone(),
    };
    blocks.iter().map(narrow).collect()
}

/// The lines of a paragraph. `marks` gives the room that the marks around a piece take.
pub(super) fn paragraph_lines(text: &Text, width: usize, marks: usize) -> Vec<Text> {
    let pieces: Vec<_> = text.0.iter().map(|(emphasis, piece)| (*emphasis, printable(piece))).collect();
    let whole: String = pieces.iter().map(|(_, piece)| &**piece).collect();
    let marked = pieces.iter().filter(|(emphasis, _)| *emphasis != super::Emphasis::Plain).count();
    let room = width.saturating_sub((marks * marked).min(width / 3));
    let line = |range: Range<usize>| {
        let slices = slices(pieces.iter().map(|(_, piece)| &**piece), range);
        Text(slices.map(|(index, slice)| (pieces[index].0, slice.to_owned())).collect())
    };
    line_ranges(&whole, room, room, &[]).into_iter().map(line).collect()
}

/// The part of each piece that lies in `range` of their concatenation, with the piece's position.
pub(crate) fn slices<'a>(
    pieces: impl Iterator<Item = &'a str>,
    range: Range<usize>,
) -> impl Iterator<Item = (usize, &'a str)> {
    let mut end = 0;
    pieces.enumerate().filter_map(move |(index, piece)| {
        let start = end;
        end += piece.len();
        let from = range.start.max(start);
        let to = range.end.min(end);
        (from < to).then(|| (index, &piece[from - start..to - start]))
    })
}

/// Where the lines of `text` lie, without the spaces between them. No line ends inside one of `unbroken`.
pub(crate) fn line_ranges(text: &str, first: usize, later: usize, unbroken: &[Range<usize>]) -> Vec<Range<usize>> {
    let mut lines = Vec::new();
    let mut start = 0;
    let mut end = 0;
    let mut used = 0;
    for next in word_ends(text).filter(|&at| !unbroken.iter().any(|range| range.start < at && at < range.end)) {
        let word = &text[end..next];
        if end > start && used + word.width() > if lines.is_empty() { first } else { later } {
            lines.push(start..end);
            start = next - word.trim_start().len();
            used = word.trim_start().width();
        } else {
            used += word.width();
        }
        end = next;
    }
    lines.push(start..end);
    lines
}

/// The places where a line may end, and the end of the text.
fn word_ends(text: &str) -> impl Iterator<Item = usize> {
    let margin = margin(text).len();
    let mut indices_end = 0;
    let breaks = text.char_indices().filter(move |&(at, c)| {
        let before = &text[..at];
        if c == '(' && before.ends_with(|c: char| c.is_alphanumeric() || c == '_') {
            let close = text[at..].bytes().take(LONGEST_INDICES).position(|byte| byte == b')');
            indices_end = close.map_or(indices_end, |close| at + close);
        }
        let is_followed = || FOLLOWERS.iter().any(|follower| text[at..].starts_with(follower));
        if c != ' ' || at <= margin || at < indices_end || before.ends_with(' ') || is_followed() {
            return false;
        }
        !LEADERS.contains(&before.rsplit([' ', '(', '[']).next().unwrap_or_default())
    });
    breaks.map(|(at, _)| at).chain([text.len()])
}

/// The indentation and the branches of a tree that `text` starts with.
fn margin(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches([' ', '│', '├', '└', '─', '…']).len()]
}

/// Later lines keep the margin of the first, and stand a little further in.
fn hanging(text: &str, width: usize) -> Vec<String> {
    let mut text = printable(text).into_owned();
    // The branches of a deep tree would leave no room for its leaves.
    let excess = margin(&text).chars().count().saturating_sub(width / 2);
    if let Some((end, _)) = text.char_indices().nth(excess).filter(|_| excess > 1) {
        text.replace_range(..end, "…");
    }
    let continued = |c: char| if matches!(c, '│' | '├') { '│' } else { ' ' };
    let indent: String = margin(&text).chars().map(continued).chain([' '; 2]).collect();
    let ranges = line_ranges(&text, width, width.saturating_sub(indent.width()), &[]).into_iter().enumerate();
    ranges.map(|(line, range)| format!("{}{}", if line > 0 { &indent } else { "" }, &text[range])).collect()
}

fn narrow_table(header: &[String], rows: &[Row], width: usize) -> Block {
    let mut widths: Vec<usize> = Vec::new();
    for (column, cell) in rows.iter().map(|row| &row.cells[..]).chain([header]).flat_map(|it| it.iter().enumerate()) {
        widths.resize(widths.len().max(column + 1), 0);
        widths[column] = widths[column].max(cell.width());
    }
    let total = |cap: usize| widths.iter().map(|&it| it.min(cap) + 2).sum::<usize>().saturating_sub(2);
    let cap = (NARROWEST_COLUMN..=width).rev().find(|&cap| total(cap) <= width).unwrap_or(NARROWEST_COLUMN);
    let broken = |row: &Row| {
        let cells: Vec<Vec<String>> = row.cells.iter().map(|cell| hanging(cell, cap)).collect();
        let height = cells.iter().map(Vec::len).max().unwrap_or(1);
        let line = |line: usize| cells.iter().map(|cell| cell.get(line).cloned().unwrap_or_default()).collect();
        (0..height).map(|it| Row { cells: line(it), source: row.source }).collect::<Vec<_>>()
    };
    let mut rows: Vec<Row> =
        broken(&Row::new(header.to_vec())).into_iter().chain(rows.iter().flat_map(broken)).collect();
    Block::Table { header: rows.remove(0).cells, rows }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::{lines_of, markdown_within};

    #[test]
    fn a_literal_stays_whole_at_any_width() {
        let clause = "not Pit(1, 2) or (not Wumpus(2, 2) and not 名前) or not Breeze(3, 1)";
        let rows = vec![Row::new(["12".into(), clause.into(), "line 11, breeze with x = 1, y = 2".into()])];
        let table = [Block::Table { header: vec!["#".into(), "clause".into(), "from".into()], rows }];
        for width in 48..130 {
            let lines: Vec<String> = lines_of(&narrowed(&table, width)[0]).into_iter().map(|it| it.text).collect();
            assert!(lines.iter().all(|line| line.width() <= width), "{width} {lines:#?}");
            for unit in ["not Pit(1, 2)", "not Wumpus(2, 2)", "not 名前", "not Breeze(3, 1)", "line 11", "y = 2"] {
                assert!(lines.iter().any(|line| line.contains(unit)), "{width} {lines:#?}");
            }
            let page =
                markdown_within(&[Text::from("It follows from ".to_owned()).code(clause).into()], width / 2).text;
            assert!(page.lines().all(|line| line.width() <= width / 2 && !line.ends_with("not`")), "{page}");
        }
    }
}
