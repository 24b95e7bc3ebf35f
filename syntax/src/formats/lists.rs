//! Text to nested lists, for the formats that are made of brackets.

use super::builder::{Builder, error, too_deep};
use super::text::{is_blank, is_space, lines, starts_comment};
use crate::{Code, Diagnostic, Edit, MAX_NESTING, Span};

pub(super) struct Item {
    pub span: Span,
    pub kind: ItemKind,
}

pub(super) enum ItemKind {
    Word,
    Quoted,
    /// The opening bracket and the members.
    List(char, Vec<Item>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    /// Spaces between members; `;` starts a comment too.
    Lisp,
    /// Commas between members, and strings.
    Python,
    /// Commas between members; `Pit(1,2)` and `! A` are single words.
    Sets,
}

/// Calls `each` with the span and the content of every outermost item. An error spoils that item only.
pub(super) fn read(
    builder: &mut Builder,
    dialect: Dialect,
    mut each: impl FnMut(&mut Builder, Span, Result<Item, Diagnostic>),
) {
    let tokens = tokenize(builder, dialect);
    let closers = closers(&tokens);
    let mut start = 0;
    while start < tokens.len() {
        let end = item_end(&tokens, &closers, start, dialect);
        let piece = &tokens[start..end];
        let span = piece[0].span.to(piece[piece.len() - 1].span);
        let item = parse(piece, dialect);
        if item.is_ok() && dialect != Dialect::Sets {
            warn_if_run_together(builder, piece);
        }
        each(builder, span, item);
        start = end;
    }
}

#[derive(Clone, Copy)]
struct Token {
    kind: Kind,
    span: Span,
    /// Set on the first token of a line.
    indentation: Option<u16>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Open(u8),
    Close(u8),
    Comma,
    Word,
    Quoted,
    UnclosedQuote,
}

fn tokenize(builder: &mut Builder, dialect: Dialect) -> Vec<Token> {
    let text = builder.text;
    let mut tokens = Vec::new();
    for line in lines(text) {
        let mut rest = line.text(text).trim_start_matches(is_blank);
        let margin = &text[line.start as usize..line.end as usize - rest.len()];
        let mut indentation = Some(u16::try_from(margin.chars().filter(|&c| is_space(c)).count()).unwrap_or(u16::MAX));
        while !rest.is_empty() {
            let start = line.end as usize - rest.len();
            if starts_comment(rest) || (dialect == Dialect::Lisp && rest.starts_with(';')) {
                builder.comment(Span { start: start as u32, ..line });
                break;
            }
            let (kind, length) = first_token(rest, dialect);
            tokens.push(Token { kind, span: Span::new(start, start + length), indentation: indentation.take() });
            rest = rest[length..].trim_start_matches(is_blank);
        }
    }
    tokens
}

fn first_token(rest: &str, dialect: Dialect) -> (Kind, usize) {
    match rest.as_bytes()[0] {
        bracket @ (b'(' | b'[' | b'{') => return (Kind::Open(bracket), 1),
        bracket @ (b')' | b']' | b'}') => return (Kind::Close(bracket), 1),
        b',' if dialect != Dialect::Lisp => return (Kind::Comma, 1),
        _ => {}
    }
    if dialect == Dialect::Python
        && let Some(string) = string(rest)
    {
        return string;
    }
    let signs = if dialect == Dialect::Sets {
        rest.trim_start_matches(|c| super::text::is_negation(c) || is_blank(c))
    } else {
        rest
    };
    let ends_word =
        |c: char| is_space(c) || "()[]{}#".contains(c) || c == if dialect == Dialect::Lisp { ';' } else { ',' };
    let mut after = signs.trim_start_matches(|c| !ends_word(c));
    if dialect == Dialect::Sets && after.len() < signs.len() && after.starts_with('(') {
        let close = after[1..].find(['(', ')']).filter(|&at| after[1 + at..].starts_with(')'));
        after = close.map_or(after, |at| &after[at + 2..]);
    }
    (Kind::Word, rest.len() - after.len())
}

/// Word processors curl quotes either way round, so any quote of the same family closes a string.
fn string(rest: &str) -> Option<(Kind, usize)> {
    let body = rest.strip_prefix('u').unwrap_or(rest);
    let family = ["'‘’", "\"“”„"].into_iter().find(|family| body.starts_with(|c| family.contains(c)))?;
    let mut chars = body.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        if c == '\\' {
            chars.next();
        } else if family.contains(c) {
            return Some((Kind::Quoted, rest.len() - body.len() + at + c.len_utf8()));
        }
    }
    Some((Kind::UnclosedQuote, rest.len()))
}

/// For each opening bracket, the index of the one that closes it, or zero.
fn closers(tokens: &[Token]) -> Vec<u32> {
    let mut closers = vec![0; tokens.len()];
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Open(_) => open.push(index as u32),
            Kind::Close(_) => open.pop().into_iter().for_each(|opener| closers[opener as usize] = index as u32),
            // It swallowed the rest of its line, closing brackets included.
            Kind::UnclosedQuote => open.clear(),
            _ => {}
        }
    }
    closers
}

/// An item takes the rest of its last line, unless another list may start there.
fn item_end(tokens: &[Token], closers: &[u32], start: usize, dialect: Dialect) -> usize {
    let next_line = |from: usize, deepest: u16| {
        let starts = |token: &Token| token.indentation.is_some_and(|width| width <= deepest);
        (from..tokens.len()).find(|&at| starts(&tokens[at])).unwrap_or(tokens.len())
    };
    match (tokens[start].kind, closers[start] as usize) {
        (Kind::Open(_), 0) if dialect == Dialect::Sets => {
            let starts = |token: &Token| token.indentation.is_some() && token.kind == Kind::Open(b'{');
            (start + 1..tokens.len()).find(|&at| starts(&tokens[at])).unwrap_or(tokens.len())
        }
        (Kind::Open(_), 0) => next_line(start + 1, tokens[start].indentation.unwrap_or(u16::MAX)),
        (Kind::Open(_), close) => {
            let after = close + 1 + usize::from(tokens.get(close + 1).is_some_and(|next| next.kind == Kind::Comma));
            let shares_line =
                dialect != Dialect::Python && tokens.get(after).is_some_and(|next| next.kind == tokens[start].kind);
            if shares_line { after } else { next_line(after, u16::MAX) }
        }
        _ => next_line(start + 1, u16::MAX),
    }
}

fn parse(tokens: &[Token], dialect: Dialect) -> Result<Item, Diagnostic> {
    let mut open: Vec<(Span, u8, Vec<Item>)> = Vec::new();
    let mut whole = None;
    let mut after_item = false;
    for &Token { kind, span, .. } in tokens {
        let item = match kind {
            Kind::UnclosedQuote => {
                return Err(error(span, "This string has no closing quote on its line.").help("Add the quote."));
            }
            Kind::Comma if std::mem::take(&mut after_item) => continue,
            Kind::Comma => return Err(error(span, "Nothing stands before this comma.").help("Remove it.")),
            Kind::Close(bracket) => close(open.pop(), bracket, span)?,
            _ if whole.is_some() => {
                let error = error(tokens[0].span.to(span), "This line holds more than one formula.");
                return Err(error.help("Write one formula a line, with its operator inside the brackets."));
            }
            _ if after_item && dialect != Dialect::Lisp => return Err(missing_comma(tokens, span)),
            Kind::Open(_) if open.len() >= MAX_NESTING => return Err(too_deep(span)),
            Kind::Open(bracket) => {
                open.push((span, bracket, Vec::new()));
                after_item = false;
                continue;
            }
            Kind::Word => Item { span, kind: ItemKind::Word },
            Kind::Quoted => Item { span, kind: ItemKind::Quoted },
        };
        after_item = true;
        match open.last_mut() {
            Some((_, _, members)) => members.push(item),
            None => whole = Some(item),
        }
    }
    whole.ok_or_else(|| {
        let (span, bracket) = open.last().map_or((tokens[0].span, b'('), |list| (list.0, list.1));
        let end = tokens[tokens.len() - 1].span.end;
        let closer = closer(bracket);
        error(span, format!("This `{}` is never closed.", char::from(bracket)))
            .help(format!("Add `{closer}` where its list ends."))
            .fix(format!("Add `{closer}` at the end"), [Edit::insert(end, closer)])
    })
}

fn close(list: Option<(Span, u8, Vec<Item>)>, bracket: u8, span: Span) -> Result<Item, Diagnostic> {
    let found = char::from(bracket);
    match list {
        Some((start, opener, members)) if closer(opener) == found => {
            Ok(Item { span: start.to(span), kind: ItemKind::List(opener.into(), members) })
        }
        Some((start, opener, _)) => {
            let message = format!("This `{}` is still open at the next `{found}`.", char::from(opener));
            Err(error(start, message).help(format!("Close it with `{}`.", closer(opener))))
        }
        None => Err(error(span, format!("This `{found}` closes nothing."))
            .help("Remove it, or add the bracket that opens it.")
            .fix(format!("Remove `{found}`"), [Edit::replace(span, "")])),
    }
}

fn closer(opener: u8) -> char {
    match opener {
        b'(' => ')',
        b'[' => ']',
        _ => '}',
    }
}

fn missing_comma(tokens: &[Token], span: Span) -> Diagnostic {
    let before = tokens[tokens.partition_point(|token| token.span.start < span.start) - 1].span;
    error(before, "A comma or a closing bracket is missing after this.")
        .help("The members of a list have commas between them.")
        .fix("Add a comma", [Edit::insert(before.end, ",")])
}

/// A bracket too few on one line and one too many further down would join the lines between in silence.
fn warn_if_run_together(builder: &mut Builder, tokens: &[Token]) {
    let Some(margin) = tokens[0].indentation else { return };
    let is_joined = |pair: &&[Token]| {
        let is_operator = pair[0].span.start == tokens[0].span.end;
        pair[1].indentation.is_some_and(|width| width <= margin)
            && !matches!(pair[1].kind, Kind::Close(_))
            && !matches!(pair[0].kind, Kind::Open(_) | Kind::Comma)
            && !is_operator
    };
    let first_break = tokens.windows(2).find(|pair| pair[1].indentation.is_some());
    if let Some(pair) = first_break.filter(is_joined) {
        builder.warn_once("joined", || {
            let message = "A bracket is still open here, so the lines below are part of this formula.";
            Diagnostic::warning(Code::RunTogether, pair[0].span, message)
                .help("If they are separate formulas, close it. If not, indent them.")
        });
    }
}
