//! Keeps the columns that the author lined up, and indents comments that have a line to themselves.

use super::INDENT;
use super::words::{Cell, Place, Word};
use crate::TokenKind;

/// How many cells back one may be to share a column, so that an odd line does not cut a table in two.
const REACH: usize = 3;

/// Cells that stood in one column.
struct Column {
    old: u32,
    /// Each cell's word, and where it starts without padding.
    cells: Vec<(usize, u32)>,
    /// The old column, moved along with the indentation.
    wanted: u32,
}

/// Pads the cells of this kind that shared a column, if it took padding to put them there.
pub(super) fn restore(words: &mut [Word], kind: Cell) {
    let mut columns = Vec::<Column>::new();
    let mut column_of_cell = Vec::<Option<usize>>::new();
    let mut first = 0;
    for line in words.chunk_by(|_, next| !next.starts_line()) {
        let mut column = 0;
        for (index, word) in line.iter().enumerate() {
            let start = word.start_after(column);
            column = word.end_after(column);
            if word.cell != Some(kind) {
                continue;
            }
            if index == 0 || line[0].wrapped || !can_pad(line, index, kind, &words[first + line.len()..]) {
                column_of_cell.push(None);
                continue;
            }
            let mut recent = column_of_cell.iter().rev().take(REACH).flatten().copied();
            let shared = recent.find(|&recent| columns[recent].old == word.old_column).unwrap_or_else(|| {
                columns.push(Column { old: word.old_column, cells: Vec::new(), wanted: u32::MAX });
                columns.len() - 1
            });
            column_of_cell.push(Some(shared));
            let shared = &mut columns[shared];
            shared.cells.push((first + index, start - word.space + 1));
            shared.wanted = shared.wanted.min((word.old_column + line[0].space).saturating_sub(line[0].old_column));
        }
        first += line.len();
    }
    for Column { cells, wanted, .. } in columns {
        if cells.len() > 1 && cells.iter().any(|&(index, _)| words[index].old_space > 1) {
            let target = cells.iter().fold(wanted, |target, &(_, start)| target.max(start));
            cells.iter().for_each(|&(index, start)| words[index].space = 1 + target - start);
        }
    }
}

/// Padding must not shift a word that a line below, already indented, may stand under.
fn can_pad(line: &[Word], index: usize, kind: Cell, below: &[Word]) -> bool {
    let starts_statement = |word: &Word| matches!(word.place, Place::Start { .. });
    let is_in_first = || starts_statement(&line[0]) && !line[1..index].iter().any(starts_statement);
    match kind {
        Cell::Comment => true,
        Cell::AfterLabel => is_in_first(),
        Cell::Middle | Cell::Expect => {
            is_in_first() && below.iter().find(|word| word.place != Place::Comment).is_none_or(starts_statement)
        }
    }
}

/// A comment is indented like the code below it, unless it carries on a comment at the end of the line above.
pub(super) fn place_comment_lines(words: &mut [Word]) {
    let mut indent = 0;
    for word in words.iter_mut().rev().filter(|word| word.starts_line()) {
        match word.kind {
            TokenKind::Comment => word.space = indent,
            _ => indent = word.space + INDENT * u32::from(word.is_closer()),
        }
    }
    // The old and the new column of a comment that the next line may carry on.
    let mut above = None;
    let mut column = 0;
    for word in words {
        let under = above.filter(|&(old, _)| word.newlines == 1 && old == word.old_column);
        above = match under {
            _ if word.kind != TokenKind::Comment => None,
            _ if !word.starts_line() => Some((word.old_column, word.start_after(column))),
            Some((_, new)) => {
                word.space = new;
                under
            }
            None => None,
        };
        column = word.end_after(column);
    }
}
