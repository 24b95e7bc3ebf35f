//! `clauses`: one clause a line, its literals between spaces.

use super::atoms::{is_connective_word, literal};
use super::builder::{Builder, chain, error, reading};
use super::text::{clean, is_negation, is_number, lines, split_comment, words};
use crate::tree::*;
use crate::{Diagnostic, Span, excerpt};

pub(super) fn read(builder: &mut Builder) {
    let text = builder.text;
    let ends_in_zero = every_line_ends_in_zero(text);
    for line in lines(text) {
        let (content, comment) = split_comment(text, line);
        if content.start < content.end {
            let mut literals = literal_spans(text, content);
            if let Some(zero) = literals.pop_if(|_| ends_in_zero) {
                builder.warn_once("zero", || {
                    reading(zero, "This `0` is read as the end of the clause, as in DIMACS, and not as an atom.")
                        .help("Remove it. If it is an atom, give it another name.")
                });
            }
            let literals = literals.into_iter().map(|span| {
                literal(text, span, &mut builder.tree.names).map_err(|error| separator(text, span).unwrap_or(error))
            });
            let clause = literals.collect::<Result<_, _>>().map(|literals| chain(content, Connective::Or, literals));
            builder.sentence(content, clause);
        }
        if let Some(comment) = comment {
            builder.comment(comment);
        }
    }
    warn_about_missing_spaces(builder);
}

/// Read as an atom, such a `0` would make every clause true.
fn every_line_ends_in_zero(text: &str) -> bool {
    let mut contents = lines(text).map(|line| split_comment(text, line).0).filter(|span| span.start < span.end);
    let mut has_name = false;
    contents.all(|content| {
        has_name |= words(text, content).any(|word| !is_number(word.text(text).trim_start_matches(is_negation)));
        words(text, content).skip(1).last().is_some_and(|word| word.text(text) == "0")
    }) && has_name
}

/// The words of a line, where `Pit(1, 2)` is one.
fn literal_spans(text: &str, content: Span) -> Vec<Span> {
    let (mut spans, mut in_indices) = (Vec::<Span>::new(), false);
    for span in words(text, content) {
        let word = span.text(text);
        match spans.last_mut() {
            Some(last) if in_indices => last.end = span.end,
            _ => spans.push(span),
        }
        in_indices = word.ends_with(',') && (in_indices || word.contains(['(', '['])) && !word.contains([')', ']']);
    }
    spans
}

fn separator(text: &str, span: Span) -> Option<Diagnostic> {
    let word = clean(span.text(text));
    let is_connective = is_connective_word(&word) || word.contains(['>', '|', '&', '^', '∧', '∨', '→', '↔']);
    (is_connective || word.ends_with([',', ';'])).then(|| {
        error(
            span,
            format!("`{}` does not fit in a clause, which has only spaces between its literals.", excerpt(&word)),
        )
        .help("Write a clause like `-P -Q R`. For formulas with connectives, use `--from prop`.")
    })
}

/// `-A-B` is one atom, like `on-table`. That is suspect if `A` and `B` are atoms too.
fn warn_about_missing_spaces(builder: &mut Builder) {
    let tree = &builder.tree;
    let is_suspect = |name: &str| {
        name.contains('-') && name.trim_matches('"').split('-').all(|part| tree.names.find(part).is_some())
    };
    if !tree.names.iter().any(|(_, name)| is_suspect(name)) {
        return;
    }
    let mut suspects = Vec::new();
    for formula in tree.statements.iter().filter_map(Statement::formula) {
        formula.walk(&mut |expr| match expr.kind {
            ExprKind::Atom { name, .. } if is_suspect(&tree.names[name]) => suspects.push(expr.span),
            _ => {}
        });
    }
    for span in suspects {
        let word = span.text(builder.text);
        builder.warn_once("hyphen", || {
            reading(span, format!("`{}` is read as one atom.", excerpt(word)))
                .help(format!("For separate literals, write `{}`.", excerpt(&clean(word).replace('-', " -"))))
        });
    }
}
