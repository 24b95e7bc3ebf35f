//! The words and signs of exercises where they do not belong, and what people try next with sets.

use super::{Stuck, error};
use crate::parser::is_word;
use crate::{Diagnostic, Edit, TokenKind as T};

impl Stuck<'_> {
    pub(super) fn coursework(&self) -> Option<Diagnostic> {
        self.comprehension().or_else(|| self.misplaced_word())
    }

    /// `{x for x in 1..3}`, `{x | x in S}` and `{x in S: x > 1}`.
    fn comprehension(&self) -> Option<Diagnostic> {
        let brace =
            self.tokens[..self.at].iter().rposition(|token| matches!(token.kind, T::OpenBrace | T::CloseBrace))?;
        let here = self.token(0).filter(|_| self.tokens[brace].kind == T::OpenBrace && self.in_term)?;
        let has_in = self.tokens[brace..].iter().take_while(|it| it.kind != T::CloseBrace).any(|it| it.kind == T::In);
        (has_in && (is_word(self.text, &here, "for") || matches!(here.kind, T::Colon | T::Where))).then(|| {
            error(here.span, "A set cannot be built from a rule.").help(
                "Combine sets with `+`, `-` and `*`, as in `X * Y - Wall`, or pick members where you use them: \
                 `forall x in 1..9 where x % 2 == 0: …`.",
            )
        })
    }

    fn misplaced_word(&self) -> Option<Diagnostic> {
        let here = self.token(0).filter(|_| !self.in_term)?;
        let shown = self.shown(0);
        let misplaced = |message: &str, help: &str| Some(error(here.span, format!("`{shown}` {message}.")).help(help));
        let is_argument = self.tokens[self.at..].iter().any(|token| token.kind == T::Turnstile);
        match here.kind {
            T::Turnstile | T::Comma if is_argument && !self.in_count_list => self.unasked_argument(),
            T::By => misplaced(
                "starts work, which only a question can have",
                "Write it like `query Wet by resolution { … }`. To convert a formula, write `rewrite F { … }`.",
            ),
            T::From => misplaced("belongs in a resolution proof", "Start one with `query Wet by resolution {`."),
            T::Else => misplaced(
                "gives a task's solution a second reading, and has no other use",
                "Write \"if A then B, else C\" as `(A -> B) and (not A -> C)`.",
            ),
            T::Over => misplaced("belongs after a count of models", "Write it like `expect models 4 over A, B`."),
            T::EmptyClause => misplaced("is the empty clause of a resolution proof", "Elsewhere, write `false`."),
            _ => None,
        }
    }

    fn unasked_argument(&self) -> Option<Diagnostic> {
        let turnstile = self.tokens[self.at..].iter().find(|token| token.kind == T::Turnstile)?;
        let error = error(
            turnstile.span,
            format!("`{}` is not a connective: it asks a question.", turnstile.span.text(self.text)),
        )
        .help("An argument is a `query` with one such sign, outside all brackets: `query P -> Q, P |= Q`.");
        let start = if self.tokens.get(1).is_some_and(|token| token.kind == T::Colon) { 2 } else { 0 };
        let before = self.text[..self.tokens[0].span.start as usize].trim_end_matches([' ', '\t']).chars().next_back();
        let is_sentence =
            matches!(before, None | Some('\n' | '\r' | ';')) && !self.tokens[start].kind.starts_statement();
        let asked = [Edit::insert(self.tokens[start].span.start, "query ")];
        Some(if is_sentence { error.fix("Ask whether the argument is valid", asked) } else { error })
    }
}
