//! Cuts the tokens into statements before any is parsed, so that an error spoils one statement only.

use std::ops::Range;

use crate::lexer::is_invisible;
use crate::{Gap, Token, TokenKind};

/// The tokens of each statement, problem header and closing brace. Also marks each `v` that means or.
pub(super) fn split(text: &str, tokens: &mut [Token]) -> Vec<Range<usize>> {
    let mut splitter = Splitter { text, tokens, open: Vec::new(), unclosed: Vec::new() };
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut scanned = 0;
    while start < splitter.tokens.len() {
        if splitter.tokens[start].kind == TokenKind::Semicolon {
            start += 1;
            continue;
        }
        let mut end = splitter.statement_end(start);
        if !splitter.open.is_empty() && end > scanned {
            // These brackets never close, so they must not hold the lines below together. Cut again without them.
            splitter.unclosed = std::mem::take(&mut splitter.open);
            scanned = end;
            end = splitter.statement_end(start);
        }
        pieces.push(start..end);
        start = end;
    }
    pieces
}

/// The width of the white space that starts the line of `offset`, if nothing else comes before `offset` there.
pub(crate) fn indentation(text: &str, offset: u32) -> Option<usize> {
    let mut width = 0;
    for c in text[..offset as usize].chars().rev().filter(|&c| !is_invisible(c)) {
        match c {
            '\r' | '\n' => break,
            '\t' => width += 4,
            _ if c.is_whitespace() => width += 1,
            _ => return None,
        }
    }
    Some(width)
}

/// Whether `tokens` begin with `task NAME`. Elsewhere `task` is an ordinary name, as in `task v chore`.
pub(super) fn starts_task(text: &str, tokens: &[Token]) -> bool {
    let kind = |index: usize| tokens.get(index).map(|token| token.kind);
    let [first, name, ..] = tokens else { return false };
    first.kind == TokenKind::Name
        && name.kind == TokenKind::Name
        && name.gap == Gap::Space
        && super::is_word(text, first, "task")
        && (!is_vee(text, name)
            || kind(2) == Some(TokenKind::Colon)
            || (kind(2), kind(3)) == (Some(TokenKind::OpenParen), Some(TokenKind::Int)))
}

pub(super) fn is_vee(text: &str, token: &Token) -> bool {
    matches!(token.kind, TokenKind::Name | TokenKind::Vee) && matches!(token.span.text(text), "v" | "V")
}

struct Splitter<'a> {
    text: &'a str,
    tokens: &'a mut [Token],
    /// The brackets that are open in the current statement.
    open: Vec<usize>,
    /// Brackets known never to close, in ascending order.
    unclosed: Vec<usize>,
}

/// What the tokens of a statement so far leave pending.
#[derive(Default)]
struct Pending {
    /// Quantifiers that have not reached their `:` or `of`.
    heads: usize,
    /// A count that has not reached its `in` or `of`: there one operand may follow another, as in `exactly k x`.
    count: bool,
    braces: usize,
    unclosed: bool,
}

impl Splitter<'_> {
    fn statement_end(&mut self, start: usize) -> usize {
        use TokenKind::*;
        self.open.clear();
        let mut pending = Pending::default();
        let is_header = self.tokens[start].kind == Problem;
        let is_task = starts_task(self.text, &self.tokens[start..]);
        for at in start..self.tokens.len() {
            if self.tokens[at].kind == Vee {
                self.tokens[at].kind = Name;
            }
            let token = self.tokens[at];
            if is_header && token.kind == OpenBrace {
                return at + 1;
            }
            if at > start && token.gap >= Gap::Line && !self.continues(start, at, &pending) {
                return at;
            }
            match token.kind {
                Semicolon => return at,
                CloseBrace if pending.braces == 0 => return at.max(start + 1),
                OpenParen | OpenBrace if self.unclosed.binary_search(&at).is_ok() => pending.unclosed = true,
                OpenParen | OpenBrace => {
                    pending.braces += usize::from(token.kind == OpenBrace);
                    self.open.push(at);
                }
                CloseParen | CloseBrace => {
                    let opener = self.open.pop();
                    pending.braces -= usize::from(opener.is_some_and(|opener| self.tokens[opener].kind == OpenBrace));
                }
                Colon | Of => {
                    pending.heads = pending.heads.saturating_sub(1);
                    pending.count = false;
                }
                In => pending.count = false,
                Name if at > start + usize::from(is_task) && !pending.count && self.is_or(at) => {
                    self.tokens[at].kind = Vee
                }
                kind if kind.is_quantifier() => {
                    pending.heads += 1;
                    pending.count = kind.is_count();
                }
                _ => {}
            }
        }
        self.tokens.len()
    }

    fn is_or(&self, at: usize) -> bool {
        self.tokens[at - 1].kind.ends_operand() && is_vee(self.text, &self.tokens[at])
    }

    /// Whether the line that begins with token `at` belongs to the statement that began at `start`.
    fn continues(&self, start: usize, at: usize, pending: &Pending) -> bool {
        use TokenKind::*;
        let previous = self.tokens[at - 1].kind;
        let token = self.tokens[at];
        if token.kind.starts_statement() || starts_task(self.text, &self.tokens[at..]) {
            return false;
        }
        let is_label = token.kind == Name && self.tokens.get(at + 1).is_some_and(|next| next.kind == Colon);
        let indented = || {
            let first = indentation(self.text, self.tokens[start].span.start).unwrap_or(0);
            indentation(self.text, token.span.start).is_some_and(|width| width > first)
        };
        if !self.open.is_empty() {
            // Two operands in a row are an error either way. It is more likely a bracket that was left open.
            let two_operands = previous.ends_operand()
                && token.kind.starts_formula()
                && token.kind != Minus
                && !pending.count
                && !is_vee(self.text, &token);
            return !(is_label && pending.heads == 0) && (!two_operands || indented());
        }
        if token.gap == Gap::BlankLine || is_label {
            false
        } else if token.kind.connective().is_some() {
            true
        } else if pending.unclosed {
            indented()
        } else {
            previous.connective().is_some() || matches!(previous, Comma | Colon)
        }
    }
}
