//! Whole forms from textbooks and Prolog, where mending one token at a time would lead to another meaning.

use super::{Stuck, error};
use crate::parser::span_of;
use crate::print::excerpt;
use crate::{Diagnostic, Edit, Gap, Span, Token, TokenKind as T};

impl Stuck<'_> {
    pub(super) fn borrowed(&self) -> Option<Diagnostic> {
        self.subscripts().or_else(|| self.prolog()).or_else(|| self.numbered_line()).or_else(|| self.prefix_call())
    }

    /// `P1,2` and `P_{1,2}`. The fix mends all of them in the statement.
    fn subscripts(&self) -> Option<Diagnostic> {
        let all: Vec<_> = (0..self.tokens.len()).filter_map(|at| self.subscripted(at)).collect();
        let here = self.span().start;
        let own = all.iter().find(|edit| edit.span.start < here && here < edit.span.end && !self.in_term)?;
        let written = excerpt(own.span.text(self.text));
        let error = error(own.span, format!("`{written}` is not one atom, since indices go in parentheses."))
            .help(format!("Write `{}`.", excerpt(&own.text)));
        Some(error.fix("Put the indices in parentheses", all))
    }

    /// The edit for the atom with subscripts that starts at token `at`.
    fn subscripted(&self, at: usize) -> Option<Edit> {
        let (name, rest) = self.tokens[at..].split_first().filter(|(name, _)| name.kind == T::Name)?;
        let word = name.span.text(self.text);
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let (last, indices) = if word.ends_with('_') && rest.first()?.kind == T::OpenBrace {
            let inside = rest[1..].iter().take_while(|it| matches!(it.kind, T::Int | T::Name | T::Comma)).count();
            let close = rest.get(inside + 1).filter(|close| close.kind == T::CloseBrace && inside > 0)?;
            (
                close,
                rest[1..=inside].iter().filter(|it| it.kind != T::Comma).map(|it| it.span.text(self.text)).collect(),
            )
        } else {
            let is_index = |pair: &&[Token]| {
                matches!(pair[0].span.text(self.text), "," | ".")
                    && pair[1].kind == T::Int
                    && pair.iter().all(|token| token.gap == Gap::None)
            };
            let more: Vec<_> = rest.chunks_exact(2).take_while(is_index).map(|pair| &pair[1]).collect();
            let first = Some(&word[stem.len()..]).filter(|first| !first.is_empty())?;
            (
                *more.last()?,
                [first].into_iter().chain(more.iter().map(|it| it.span.text(self.text))).collect::<Vec<_>>(),
            )
        };
        let predicate = Some(stem.trim_end_matches('_')).filter(|predicate| crate::is_plain_name(predicate))?;
        Some(Edit::replace(name.span.to(last.span), format!("{predicate}({})", indices.join(", "))))
    }

    /// `late :- fog, rain.` and `?- late.`
    fn prolog(&self) -> Option<Diagnostic> {
        let is_dash = |token: &Token| token.kind == T::Minus && token.gap == Gap::None;
        let (head, body) = match self.tokens {
            [mark, dash, body @ ..] if mark.span.text(self.text) == "?" && is_dash(dash) => (None, body),
            [head, colon, dash, body @ ..] if (head.kind, colon.kind) == (T::Name, T::Colon) && is_dash(dash) => {
                (Some(head.span.text(self.text)), body)
            }
            _ => return None,
        };
        let body = body.split_last().filter(|(last, _)| last.span.text(self.text) == ".").map_or(body, |split| split.1);
        let goals: Vec<_> = body.split(|token| token.kind == T::Comma).collect();
        let is_literal = |goal: &&[Token]| match goal {
            [atom] => atom.kind == T::Name,
            [not, atom] => (not.kind, atom.kind) == (T::Not, T::Name),
            _ => false,
        };
        goals.iter().all(is_literal).then(|| {
            let all = goals.iter().map(|goal| span_of(goal).text(self.text)).collect::<Vec<_>>().join(" and ");
            let meant = head.map_or_else(|| format!("? {all}"), |head| format!("{all} -> {head}"));
            let span = span_of(self.tokens);
            error(span, "This is Prolog's notation.")
                .help(format!("Write `{}`.", excerpt(&meant)))
                .fix(format!("Write `{}`", excerpt(&meant)), [Edit::replace(span, meant)])
        })
    }

    /// `1. Rain`, as premises are listed on paper.
    fn numbered_line(&self) -> Option<Diagnostic> {
        let [number, mark, next, ..] = self.tokens else { return None };
        let is_numbered = number.kind == T::Int && matches!(mark.span.text(self.text), "." | ")");
        (is_numbered && next.kind.starts_formula()).then(|| {
            let label = format!("r{}:", excerpt(number.span.text(self.text)));
            error(number.span.to(mark.span), "Only the lines of a proof have numbers.")
                .help(format!("Remove the number, or give the sentence a label such as `{label}`."))
                .fix("Remove the number", [Edit::replace(Span { end: next.span.start, ..number.span }, "")])
        })
    }

    /// `Or(A, B)`, as Python's libraries write it.
    fn prefix_call(&self) -> Option<Diagnostic> {
        let word = self.token(0).filter(|word| word.kind.connective().is_some() && !self.after_operand())?;
        let has_list =
            self.kind(1) == Some(T::OpenParen) && self.tokens[self.at..].iter().any(|it| it.kind == T::Comma);
        has_list.then(|| {
            let name = self.shown(0);
            error(word.span, format!("`{name}` goes between its formulas, not before them."))
                .help(format!("Write `{name}(A, B)` as `A {name} B`."))
        })
    }
}
