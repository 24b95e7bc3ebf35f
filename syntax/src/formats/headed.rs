//! `headed`: lists of the names in use, then `Clauses:` and a clause a line.

use rustc_hash::FxHashSet;

use super::builder::{Builder, error};
use super::clauses::{self, Separator};
use super::refusal;
use super::text::{clean, contents, trim};
use crate::Span;

const HEADINGS: [&str; 5] = ["predicates", "variables", "constants", "functions", "clauses"];

pub(super) fn fits(text: &str) -> bool {
    let mut headings = contents(text).map_while(|line| heading(text, line));
    headings.next().is_some_and(|first| first.0 != "clauses") && headings.any(|next| next.0 == "clauses")
}

pub(super) fn read(builder: &mut Builder) {
    let text = builder.text;
    let mut variables = FxHashSet::default();
    let mut in_clauses = false;
    for mut line in builder.content_lines() {
        if let Some((name, rest)) = heading(text, line) {
            in_clauses = name == "clauses";
            if name == "variables" {
                variables.extend(rest.text(text).split(is_boundary).filter(|name| !name.is_empty()));
            }
            if !in_clauses || rest.start == rest.end {
                continue;
            }
            line = rest;
        }
        let clause = if !in_clauses {
            Err(error(line, "This line is neither a heading nor below `Clauses:`.").help("Put each list on one line."))
        } else if let Some(variable) = variable_in(text, line, &variables) {
            Err(refusal::first_order(variable))
        } else {
            clauses::clause(builder, line, Separator::Space)
        };
        builder.sentence(line, clause);
    }
}

/// The heading that starts `line`, and what follows its colon.
fn heading(text: &str, line: Span) -> Option<(&'static str, Span)> {
    let (word, rest) = line.text(text).split_once(':')?;
    let word = clean(word);
    let name = HEADINGS.into_iter().find(|name| word.trim_end().eq_ignore_ascii_case(name))?;
    Some((name, trim(text, Span { start: line.end - rest.len() as u32, ..line })))
}

/// The first argument in `line` that is one of `variables`.
fn variable_in(text: &str, line: Span, variables: &FxHashSet<&str>) -> Option<Span> {
    let mut start = line.start as usize;
    let mut depth = 0usize;
    for piece in line.text(text).split_inclusive(is_boundary) {
        let word = piece.trim_end_matches(is_boundary);
        if depth > 0 && variables.contains(word) {
            return Some(Span::new(start, start + word.len()));
        }
        depth = (depth + usize::from(piece.ends_with('('))).saturating_sub(usize::from(piece.ends_with(')')));
        start += piece.len();
    }
    None
}

fn is_boundary(c: char) -> bool {
    !c.is_alphanumeric() && c != '_'
}
