//! Indents the lines that continue a statement, and breaks those that are too long.

use rustc_hash::FxHashMap;

use super::INDENT;
use super::breaks::{Break, LAST_RESORT};
use super::words::{Place, Word};

/// An author's line may be this long, not counting its comment.
const LONGEST_LINE: u32 = 120;
/// A longer one is broken into lines of this length, which leaves them room to be edited.
const WRAPPED_LINE: u32 = 100;
/// Breaking off less than this gains nothing.
const SHORTEST_LINE: u32 = 8;
/// A line that is indented further is not broken: too little would fit on each piece.
const DEEPEST_INDENT: u32 = 60;

pub(super) fn arrange(words: &mut [Word]) {
    let mut layout = Layout::default();
    let mut next_break = None;
    for index in 0..words.len() {
        let is_authors_line = words[index].starts_line();
        if next_break == Some(index) {
            layout.wrap(&mut words[index]);
        } else if is_authors_line {
            layout.indent(words, index);
        }
        layout.pass(words, index);
        if words[index].wrapped || (is_authors_line && layout.is_too_long(&words[index + 1..])) {
            next_break = layout.choose_break(words, index);
        }
    }
}

/// The state after some word.
#[derive(Default)]
struct Layout {
    column: u32,
    line: Indents,
    /// Those of the line where the current statement starts.
    statement: Indents,
    statement_starts_line: bool,
    /// The old and the new column of each word of the statement that is not in `moved` yet.
    placed: Vec<(u32, u32)>,
    moved: FxHashMap<u32, u32>,
    brackets: Vec<Bracket>,
    /// The depth and indentation of the breaks that the current line hangs under, outermost first.
    levels: Vec<(u16, u32)>,
}

#[derive(Clone, Copy, Default)]
struct Indents {
    old: u32,
    new: u32,
}

struct Bracket {
    line_indent: u32,
    index: usize,
}

impl Layout {
    fn indent(&mut self, words: &mut [Word], index: usize) {
        let word = &words[index];
        let space = match word.place {
            Place::Comment => return,
            Place::Inside if !word.keeps_space => self.continuation(words, word),
            Place::RunTogether if !word.keeps_space => self.statement.new * u32::from(self.statement_starts_line),
            _ => word.space,
        };
        self.line = Indents { old: word.old_column, new: space };
        self.levels = vec![(word.break_before.map_or(0, |at| at.depth), space)];
        words[index].space = space;
    }

    /// An indented line keeps its offset, or stays under the word that its author put it under.
    fn continuation(&mut self, words: &[Word], word: &Word) -> u32 {
        let offset = word.old_column.saturating_sub(self.statement.old);
        match self.brackets.last().filter(|bracket| !opens_block(words, bracket.index)) {
            Some(open) if word.is_closer() && (offset == 0 || ends_line(words, open.index)) => open.line_indent,
            Some(open) if offset == 0 => open.line_indent + INDENT,
            _ if offset == 0 || offset == INDENT => self.statement.new + INDENT,
            _ => {
                for (old, new) in self.placed.drain(..) {
                    self.moved.entry(old).or_insert(new);
                }
                let under = self.moved.get(&word.old_column).copied().filter(|&column| column > self.statement.new);
                under.unwrap_or(self.statement.new + offset)
            }
        }
    }

    fn wrap(&mut self, word: &mut Word) {
        let Some(Break { depth, parens }) = word.break_before else { return };
        while self.levels.pop_if(|level| level.0 > depth).is_some() {}
        let sibling = self.levels.pop_if(|level| level.0 == depth).map(|level| level.1);
        word.space = match (word.place, self.brackets.last()) {
            (Place::Start { depth, .. }, _) => INDENT * depth,
            (_, Some(open)) if word.is_closer() => open.line_indent,
            _ => {
                let parent = self.levels.last().map_or(0, |level| level.1);
                let least = self.statement.new + INDENT * (1 + u32::from(parens));
                sibling.unwrap_or(parent + INDENT).max(least).min(DEEPEST_INDENT + INDENT)
            }
        };
        self.levels.push((depth, word.space));
        word.newlines = 1;
        word.wrapped = true;
        self.line.new = word.space;
    }

    fn pass(&mut self, words: &[Word], index: usize) {
        let word = &words[index];
        if matches!(word.place, Place::Start { .. }) {
            self.statement = self.line;
            self.statement_starts_line = word.starts_line();
            self.moved = FxHashMap::default();
            self.placed.clear();
        }
        if word.place != Place::Comment {
            self.placed.push((word.old_column, word.start_after(self.column)));
        }
        self.column = word.end_after(self.column);
        if word.is_opener() {
            self.brackets.push(Bracket { line_indent: self.line.new, index });
        } else if word.is_closer() {
            self.brackets.pop();
        }
        // The members of a list that starts on a line of its own are siblings of the first.
        if word.starts_line()
            && index > 0
            && words[index - 1].is_opener()
            && let Some(level) = self.levels.last_mut()
        {
            level.0 = level.0.saturating_add(1);
        }
    }

    fn is_too_long(&self, after: &[Word]) -> bool {
        let end = rest_of_line(after).fold(self.column, |column, word| word.end_after(column));
        end > LONGEST_LINE && self.line.new.max(self.statement.new) <= DEEPEST_INDENT
    }

    /// Where to end the line that starts with word `first`: at the last of the shallowest breaks that fit.
    fn choose_break(&self, words: &[Word], first: usize) -> Option<usize> {
        let own_depth = words[first].break_before.filter(|_| words[first].wrapped).map_or(0, |at| at.depth);
        let mut column = self.column;
        let mut opened = 0;
        let mut outer = self.brackets.iter().rev();
        let mut best: Option<(u16, usize)> = None;
        for (index, word) in (first + 1..).zip(rest_of_line(&words[first + 1..])) {
            let mut closes_block = false;
            if word.is_closer() && opened > 0 {
                opened -= 1;
            } else if word.is_closer() {
                closes_block = outer.next().is_some_and(|open| ends_line(words, open.index));
            }
            opened += usize::from(word.is_opener());
            if let Some(at) = word.break_before.filter(|_| closes_block || !word.is_closer()) {
                // What follows a broken operand starts a line, or it would look like a part of that operand.
                if closes_block || at.depth < own_depth {
                    return Some(index);
                }
                let is_stub = column < self.line.new + SHORTEST_LINE && !words[index - 1].is_opener();
                let depth = if is_stub { at.depth.max(LAST_RESORT) } else { at.depth };
                best = best.filter(|best| best.0 < depth).or(Some((depth, index)));
            }
            column = word.end_after(column);
            if let Some((_, index)) = best.filter(|_| column > WRAPPED_LINE) {
                return Some(index);
            }
        }
        None
    }
}

fn rest_of_line<'w, 'a>(words: &'w [Word<'a>]) -> impl Iterator<Item = &'w Word<'a>> {
    words.iter().take_while(|word| !word.starts_line() && word.place != Place::Comment)
}

fn ends_line(words: &[Word], index: usize) -> bool {
    rest_of_line(&words[index + 1..]).next().is_none()
}

/// Whether statements or lines of work follow the bracket, and not the members of a set.
fn opens_block(words: &[Word], bracket: usize) -> bool {
    let next = words[bracket + 1..].iter().find(|word| word.place != Place::Comment);
    next.is_some_and(|word| matches!(word.place, Place::Start { .. }))
}
