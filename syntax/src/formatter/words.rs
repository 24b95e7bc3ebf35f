//! Turns a file into the list of words that the other steps arrange: tokens, comments and whole broken statements.

use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthChar;

use super::breaks::Break;
use super::{INDENT, spelling};
use crate::lexer::is_invisible;
use crate::parser::indentation;
use crate::{Code, Gap, Span, Statement, StatementKind, Style, Token, TokenKind, Tree};

pub(super) struct Word<'a> {
    pub span: Span,
    pub text: &'a str,
    /// `Unknown` for a statement that is copied whole.
    pub kind: TokenKind,
    pub place: Place,
    /// The line breaks before this word: 2 leaves a blank line.
    pub newlines: u8,
    /// The spaces before this word, which are its indentation if it starts a line.
    pub space: u32,
    /// Whether the author's white space before this word is copied.
    pub keeps_space: bool,
    /// Whether its line was broken before this word for being too long.
    pub wrapped: bool,
    pub old_space: u32,
    pub old_column: u32,
    pub cell: Option<Cell>,
    pub break_before: Option<Break>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// The first word of a statement or a problem's header, a problem's `}`, or a `;`.
    Start {
        in_problem: bool,
        /// Whether its indentation has to stay, and so it must not move to another line either.
        pinned: bool,
    },
    Inside,
    /// Starts a line that has a warning for not being indented. Indenting it would decide for the author.
    RunTogether,
    Comment,
}

/// A word that authors line up with its like on other lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    AfterLabel,
    /// The `=` of a `let`, an atom's description, or a formula's first arrow.
    Middle,
    Expect,
    Comment,
}

pub(super) fn collect<'a>(text: &'a str, tree: &'a Tree, tokens: &[Token], style: Option<Style>) -> Vec<Word<'a>> {
    let run_together = tree.diagnostics.iter().filter(|warning| warning.code == Code::RunTogether);
    let mut collector = Collector {
        text,
        style,
        words: Vec::with_capacity(tokens.len() + tree.comments.len()),
        comments: &tree.comments,
        run_together: run_together.map(|warning| warning.span.start).collect(),
        column: 0,
        after_open_bracket: false,
    };
    let divided: FxHashSet<_> = tree.divisions.iter().map(|division| division.statement).collect();
    let mut statements = tree.statements.iter().enumerate().peekable();
    let mut rest = tokens;
    while let Some(first) = rest.first() {
        let start = first.span.start;
        let problem = tree.problems.get(tree.problems.partition_point(|problem| problem.span.end <= start));
        let problem = problem.filter(|problem| problem.span.start <= start);
        let header = problem.map(|problem| problem.header).filter(|header| header.start == start);
        let statement = statements.next_if(|(_, statement)| statement.span.start == start);
        let end = statement.map(|(_, statement)| statement.span).or(header).unwrap_or(first.span).end;
        let piece = &rest[..rest.iter().take_while(|token| token.span.start < end).count()];
        rest = &rest[piece.len()..];

        let is_broken = match statement {
            Some((index, statement)) => matches!(statement.kind, StatementKind::Broken(_)) || divided.contains(&index),
            None if header.is_some() => {
                !piece.iter().map(|token| token.kind).eq([TokenKind::Problem, TokenKind::Text, TokenKind::OpenBrace])
            }
            None => first.kind == TokenKind::CloseBrace && problem.is_none(),
        };
        collector.after_open_bracket &= !(first.kind.starts_statement() && first.gap >= Gap::Line);
        // A problem without its `}` takes in the rest of the file, which the author hardly wants indented.
        let pinned = is_broken || collector.after_open_bracket || problem.is_some_and(|problem| !problem.intact);
        let in_problem = problem.is_some() && header.is_none() && first.kind != TokenKind::CloseBrace;
        let place = Place::Start { in_problem, pinned };
        if is_broken {
            collector.copy_whole(piece, place);
        } else {
            collector.piece(piece, statement.map(|(_, statement)| statement), place, pinned);
        }
    }
    collector.comments_before(u32::MAX);
    collector.words
}

struct Collector<'a> {
    text: &'a str,
    style: Option<Style>,
    words: Vec<Word<'a>>,
    /// Those not yet taken.
    comments: &'a [crate::Comment],
    /// The start of each line's last token that has that warning.
    run_together: FxHashSet<u32>,
    /// Where the last word ended in the source.
    column: u32,
    /// Below a bracket that is never closed, indentation decides what belongs to its statement.
    after_open_bracket: bool,
}

impl<'a> Collector<'a> {
    fn copy_whole(&mut self, tokens: &[Token], place: Place) {
        let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
        self.comments_before(span.start);
        self.push(span, TokenKind::Unknown, place, 1, true);
        self.comments = &self.comments[self.comments.partition_point(|comment| comment.span.start < span.end)..];
        let open = tokens.iter().fold(0usize, |open, token| match token.kind {
            TokenKind::OpenParen | TokenKind::OpenBrace => open + 1,
            TokenKind::CloseParen | TokenKind::CloseBrace => open.saturating_sub(1),
            _ => open,
        });
        self.after_open_bracket |= open > 0;
    }

    /// A well-formed statement, a problem's header, a `}` or a `;`.
    fn piece(&mut self, tokens: &[Token], statement: Option<&Statement>, start: Place, pinned: bool) {
        let negations = self.style.and(statement).map(spelling::negations).unwrap_or_default();
        let kind = statement.map(|statement| &statement.kind);
        let is_labelled = statement.is_some_and(|statement| statement.label.is_some());
        let label_end = tokens.iter().position(|token| token.kind == TokenKind::Colon).filter(|_| is_labelled);
        let middle = match kind {
            Some(StatementKind::Let(_)) => Some(2),
            Some(StatementKind::Atom(atom)) => atom.description.as_ref().map(|_| tokens.len() - 1),
            _ => tokens.iter().position(|token| matches!(token.kind, TokenKind::Implies | TokenKind::Iff)),
        };
        for (index, token) in tokens.iter().enumerate() {
            self.comments_before(token.span.start);
            let previous = self.words.last();
            let (place, spaced) = match index.checked_sub(1).map(|before| &tokens[before]) {
                None => {
                    let is_empty_problem = token.kind == TokenKind::CloseBrace
                        && previous.is_some_and(|word| word.kind == TokenKind::OpenBrace);
                    (start, token.kind != TokenKind::Semicolon && !is_empty_problem)
                }
                Some(before) if self.run_together.contains(&before.span.start) => (Place::RunTogether, true),
                Some(_) => {
                    let is_task_option = index == 2 && token.kind == TokenKind::OpenParen && is_labelled;
                    let before = previous.map_or("", |word| word.text);
                    (Place::Inside, is_task_option || spelling::is_spaced(tokens, index, before))
                }
            };
            let style = self.style;
            let word = self.push(token.span, token.kind, place, spaced.into(), pinned);
            let is_negation = negations.binary_search(&token.span.start).is_ok();
            word.text = style.and_then(|style| spelling::respell(token.kind, is_negation, style)).unwrap_or(word.text);
            word.cell = match index {
                _ if label_end.is_some_and(|colon| index == colon + 1) => Some(Cell::AfterLabel),
                _ if middle == Some(index) => Some(Cell::Middle),
                1.. if token.kind == TokenKind::Expect => Some(Cell::Expect),
                _ => None,
            };
        }
    }

    fn comments_before(&mut self, offset: u32) {
        while let Some((comment, rest)) = self.comments.split_first().filter(|(next, _)| next.span.start < offset) {
            self.comments = rest;
            let follows_broken = self.words.last().is_some_and(|word| word.kind == TokenKind::Unknown);
            let word = self.push(comment.span, TokenKind::Comment, Place::Comment, 1, false);
            word.text = word.text.trim_end_matches(|c: char| c.is_whitespace() || is_invisible(c));
            if word.newlines == 0 && follows_broken {
                word.space = word.old_space;
                word.keeps_space = true;
            } else if word.newlines == 0 {
                word.space = word.old_space.clamp(1, 2);
                word.cell = Some(Cell::Comment);
            }
        }
    }

    /// Adds the text at `span`, with `space` before it unless it starts a line.
    fn push(&mut self, span: Span, kind: TokenKind, place: Place, space: u32, pinned: bool) -> &mut Word<'a> {
        let gap = &self.text[self.words.last().map_or(0, |word| word.span.end as usize)..span.start as usize];
        let breaks = gap.matches(['\r', '\n']).count() - gap.matches("\r\n").count();
        let newlines = if self.words.is_empty() { 1 } else { breaks.min(2) as u8 };
        let (old_column, old_space) = if newlines > 0 {
            let width = indentation(self.text, span.start).unwrap_or(0) as u32;
            (width, width)
        } else {
            let column = advance(self.column, gap);
            (column, column - self.column)
        };
        let keeps_space = pinned && newlines > 0;
        let space = match place {
            _ if keeps_space => old_space,
            Place::Start { in_problem, .. } if newlines > 0 => INDENT * u32::from(in_problem),
            _ => space,
        };
        let text = span.text(self.text);
        self.column = advance(old_column, text);
        let cell = None;
        let break_before = None;
        let wrapped = false;
        self.words.push_mut(Word {
            span,
            text,
            kind,
            place,
            newlines,
            space,
            keeps_space,
            wrapped,
            old_space,
            old_column,
            cell,
            break_before,
        })
    }
}

impl Word<'_> {
    pub fn starts_line(&self) -> bool {
        self.newlines > 0
    }

    pub fn is_opener(&self) -> bool {
        matches!(self.kind, TokenKind::OpenParen | TokenKind::OpenBrace)
    }

    pub fn is_closer(&self) -> bool {
        matches!(self.kind, TokenKind::CloseParen | TokenKind::CloseBrace)
    }

    /// Where this word starts if the one before it ends at `column`.
    pub fn start_after(&self, column: u32) -> u32 {
        self.space + if self.starts_line() { 0 } else { column }
    }

    pub fn end_after(&self, column: u32) -> u32 {
        advance(self.start_after(column), self.text)
    }
}

/// The column on screen after `text`, if that starts at `column`.
fn advance(column: u32, text: &str) -> u32 {
    text.chars().fold(column, |column, c| match c {
        '\r' | '\n' => 0,
        '\t' => (column + 1).next_multiple_of(4),
        _ if is_invisible(c) => column,
        _ => column + c.width().unwrap_or(1) as u32,
    })
}
