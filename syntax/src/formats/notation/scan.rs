//! Text to the tokens of a notation.

use unicode_normalization::char::is_combining_mark;

use super::{Notation, Operator};
use crate::Span;
use crate::formats::builder::Builder;
use crate::formats::text::{clean, is_blank, is_dash, lines};
use crate::lexer::is_invisible;

#[derive(Clone, Copy)]
pub(in crate::formats) struct Token {
    pub kind: Kind,
    pub span: Span,
    pub starts_line: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats) enum Kind {
    Name,
    Quoted,
    Const(bool),
    Not,
    /// With its level in the notation.
    Binary(usize, Operator),
    Open,
    Close,
    /// One character that is none of these.
    Other,
}

impl Kind {
    pub fn ends_operand(self) -> bool {
        matches!(self, Self::Name | Self::Quoted | Self::Const(_) | Self::Close)
    }
}

impl Token {
    pub fn is(self, text: &str, spelling: &str) -> bool {
        clean(self.span.text(text)) == spelling
    }

    /// Whether this is the `(` of `name(…)`.
    pub fn opens_arguments_of(self, name: Token) -> bool {
        self.kind == Kind::Open && matches!(name.kind, Kind::Name | Kind::Quoted) && name.span.end == self.span.start
    }
}

pub(in crate::formats) fn span_of(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}

impl Notation {
    /// The tokens in `span` of the builder's text. The builder gets the comments, one for each line.
    pub fn tokens(&self, builder: &mut Builder, span: Span) -> Vec<Token> {
        let text = builder.text;
        let mut tokens = Vec::<Token>::new();
        let mut in_block = false;
        for line in lines(span.text(text)) {
            let end = (span.start + line.end) as usize;
            let first = tokens.len();
            let mut rest = line.text(span.text(text)).trim_start_matches(is_blank);
            while !rest.is_empty() {
                let start = end - rest.len();
                let mark = self.comments.iter().find(|mark| rest.starts_with(**mark));
                let length = if in_block || mark == Some(&"/*") {
                    let opening = if in_block { 0 } else { 2 };
                    let close = rest[opening..].find("*/").map(|at| opening + at + 2);
                    // A comment that never closes must not swallow the file in silence.
                    if close.is_none() && !in_block && !text[end..span.end as usize].contains("*/") {
                        tokens.push(Token { kind: Kind::Other, span: Span::new(start, end), starts_line: true });
                        return tokens;
                    }
                    in_block = close.is_none();
                    let length = close.unwrap_or(rest.len());
                    builder.comment(Span::new(start, start + length));
                    length
                } else if mark.is_some() {
                    builder.comment(Span::new(start, end));
                    rest.len()
                } else {
                    let follows_operand = tokens[first..].last().is_some_and(|last| last.kind.ends_operand());
                    let (kind, length) = self.first_token(rest, follows_operand);
                    let starts_line = tokens.len() == first;
                    tokens.push(Token { kind, span: Span::new(start, start + length), starts_line });
                    length
                };
                rest = rest[length..].trim_start_matches(is_blank);
            }
        }
        tokens
    }

    fn first_token(&self, rest: &str, follows_operand: bool) -> (Kind, usize) {
        let name = self.name_at(rest);
        if !name.is_empty() {
            let word = clean(name);
            let known = self.spellings().find(|(spelling, _)| word.eq_ignore_ascii_case(spelling));
            // As in `.prop`, a `v` means or only after an operand.
            let kind = known.filter(|_| follows_operand || word.len() > 1).map_or(Kind::Name, |known| known.1);
            return (kind, name.len());
        }
        if let Some(length) = quoted_length(rest).filter(|_| self.has_quotes) {
            return (Kind::Quoted, length);
        }
        let symbols = self.spellings().filter_map(|(spelling, kind)| Some((kind, length_of(spelling, rest)?)));
        symbols.max_by_key(|symbol| symbol.1).unwrap_or_else(|| match rest.as_bytes()[0] {
            b'(' => (Kind::Open, 1),
            b')' => (Kind::Close, 1),
            _ => (Kind::Other, rest.ceil_char_boundary(1)),
        })
    }

    fn name_at<'a>(&self, rest: &'a str) -> &'a str {
        // LaTeX prints `^` as `ˆ`, which Unicode counts as a letter.
        let is_letter = |c: char| (c.is_alphanumeric() && c != 'ˆ') || c == '_';
        let is_mark = |c: char| self.name_marks.contains(if is_dash(c) { '-' } else { c });
        if !rest.starts_with(|c| is_letter(c) || (is_mark(c) && !is_dash(c) && c != '\'')) {
            return "";
        }
        let is_inside = |c: char| is_letter(c) || is_mark(c) || is_combining_mark(c) || is_invisible(c);
        rest[..rest.find(|c| !is_inside(c)).unwrap_or(rest.len())].trim_end_matches(|c| is_dash(c) || is_invisible(c))
    }

    fn spellings(&self) -> impl Iterator<Item = (&'static str, Kind)> {
        let binary = self.levels.iter().enumerate().flat_map(|(level, operators)| {
            operators.iter().flat_map(move |&(operator, spellings)| {
                spellings.iter().map(move |&spelling| (spelling, Kind::Binary(level, operator)))
            })
        });
        let negations = self.negations.iter().map(|&spelling| (spelling, Kind::Not));
        let constants = self.constants.iter().map(|&(spelling, value)| (spelling, Kind::Const(value)));
        binary.chain(negations).chain(constants)
    }

    /// The token that `v` is where it means or.
    pub fn vee(&self) -> Kind {
        self.first_token("v", true).0
    }
}

/// How many bytes `symbol` takes at the start of `rest`, where any dash will do for `-`.
fn length_of(symbol: &str, rest: &str) -> Option<usize> {
    let mut found = rest.char_indices().filter(|&(_, c)| !is_invisible(c));
    let mut end = 0;
    for wanted in symbol.chars() {
        let (at, c) = found.next().filter(|&(_, c)| c == wanted || (wanted == '-' && is_dash(c)))?;
        end = at + c.len_utf8();
    }
    Some(end)
}

/// A quote inside is escaped with a backslash, or doubled.
fn quoted_length(rest: &str) -> Option<usize> {
    let mut chars = rest.char_indices().peekable();
    let quotes = match chars.next()?.1 {
        '\'' => "'",
        '"' => "\"",
        '‘' | '’' => "‘’'",
        _ => return None,
    };
    while let Some((at, c)) = chars.next() {
        if c == '\\' {
            chars.next();
        } else if quotes.contains(c) && chars.next_if(|next| next.1 == c).is_none() {
            return Some(at + c.len_utf8());
        }
    }
    None
}
