//! Lines, words and characters as people save them: any line end, any space, any dash.

use std::borrow::Cow;

use crate::Span;
use crate::lexer::is_invisible;

/// The span of each line, without its ending. CRLF yields an extra empty line, which no reader minds.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Span> {
    let mut start = 0;
    let ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]);
    ends.map(move |end| Span::new(std::mem::replace(&mut start, end + 1), end))
}

/// The lines that hold more than a comment, without it.
pub(super) fn contents(text: &str) -> impl Iterator<Item = Span> {
    lines(text).map(|line| split_comment(text, line).0).filter(|content| content.start < content.end)
}

/// The runs of characters between the spaces of `span`.
pub(super) fn words(text: &str, mut span: Span) -> impl Iterator<Item = Span> {
    std::iter::from_fn(move || {
        let rest = span.text(text).trim_start_matches(is_blank);
        let start = span.end as usize - rest.len();
        let word = Span::new(start, start + rest.find(is_space).unwrap_or(rest.len()));
        span.start = word.end;
        (!rest.is_empty()).then_some(word)
    })
}

pub(super) fn trim(text: &str, span: Span) -> Span {
    let rest = span.text(text).trim_start_matches(is_blank);
    let start = span.end as usize - rest.len();
    Span::new(start, start + rest.trim_end_matches(is_blank).len())
}

/// A line's content, trimmed, and its `#` or `//` comment.
pub(super) fn split_comment(text: &str, line: Span) -> (Span, Option<Span>) {
    let content = line.text(text);
    let mut marks = memchr::memchr2_iter(b'#', b'/', content.as_bytes());
    match marks.find(|&at| starts_comment(&content[at..])).map(|at| line.start + at as u32) {
        Some(at) => (trim(text, Span { end: at, ..line }), Some(Span { start: at, ..line })),
        None => (trim(text, line), None),
    }
}

pub(super) fn starts_comment(text: &str) -> bool {
    text.starts_with('#') || text.starts_with("//")
}

/// `word` without invisible characters, and with `-` for every dash.
pub(super) fn clean(word: &str) -> Cow<'_, str> {
    if word.is_ascii() {
        return Cow::Borrowed(word);
    }
    word.chars().filter(|&c| !is_invisible(c)).map(|c| if is_dash(c) { '-' } else { c }).collect()
}

pub(super) fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// DOS editors end a file with control-Z.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\x1a'
}

pub(super) fn is_blank(c: char) -> bool {
    is_space(c) || is_invisible(c)
}

pub(super) fn is_dash(c: char) -> bool {
    matches!(c, '-' | '−' | '–' | '—' | '‐' | '‑' | '‒')
}

pub(super) fn is_negation(c: char) -> bool {
    is_dash(c) || matches!(c, '!' | '~' | '¬' | '∼' | '˜')
}
