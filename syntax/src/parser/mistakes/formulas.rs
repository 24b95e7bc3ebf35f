//! A formula that lacks an operand or a connective.

use super::{Stuck, error, replace};
use crate::parser::split::is_vee;
use crate::parser::{is_word, starts_line};
use crate::print::excerpt;
use crate::{Diagnostic, Edit, Gap, Span, Token, TokenKind as T};

impl Stuck<'_> {
    pub(super) fn formula_shape(&self) -> Diagnostic {
        let here = self.shown(0);
        let before = self.shown(-1);
        let span = self.span();
        match self.kind(0) {
            Some(T::Hole) => error(span, "`...` can only stand for a whole answer, or for a whole line of work.")
                .help("Write the formula out."),
            Some(T::Int) if self.kind(1) == Some(T::Colon) && self.at == 0 => {
                error(span, "A label must start with a letter.").help(format!("Write it like `r{here}:`."))
            }
            Some(T::Int) if !self.after_operand() => error(span, format!("The number `{here}` is not a formula."))
                .help("An atom starts with a letter or is quoted. The constants are `true` and `false`."),
            Some(T::OpenBrace) => error(span, "Braces hold sets, not formulas.").help("Group formulas with `( )`."),
            Some(kind) if kind.starts_statement() => error(span, format!("`{here}` must start a statement."))
                .help("Put it at the start of a line, or after a `;`."),
            Some(T::Colon) => error(span, "A colon belongs after a label or a quantifier.")
                .help("A label is one plain name at the start of a statement, as in `rule1: A -> B`."),
            Some(kind) if self.after_operand() && (kind.starts_formula() || kind == T::Int) => {
                self.missing_connective()
            }
            Some(_) if self.after_operand() => error(span, format!("`{here}` cannot follow a formula."))
                .help("Join formulas with `and`, `or`, `xor`, `->` or `<->`."),
            Some(kind)
                if kind.connective().is_some() && self.kind(-1).is_none_or(|kind| kind.connective().is_none()) =>
            {
                error(span, format!("`{here}` needs a formula on its left.")).help("Add one, or remove the connective.")
            }
            Some(_) if self.at == 0 => error(span, format!("A statement cannot start with `{here}`."))
                .help("Write a formula such as `Rain -> Wet`, or start a comment with `#`."),
            _ => {
                let span = self.token(-1).map_or(span, |token| token.span);
                error(span, format!("A formula is missing after `{before}`.")).help("Add one, such as an atom.")
            }
        }
    }

    fn missing_connective(&self) -> Diagnostic {
        let previous = self.tokens[self.at - 1];
        let token = self.tokens[self.at];
        let gap = Span { start: previous.span.end, end: token.span.start };
        let before = self.shown(-1);
        let here = self.shown(0);
        if self.at == 1 && is_vee(self.text, &previous) {
            let error =
                error(previous.span, format!("At the start of a line, `{before}` is an atom and does not mean or."));
            return replace(error.help("To continue the line above, write `or`."), previous.span, "or");
        }
        if let Some(keyword) = self.miscased_keyword() {
            let word = keyword.span.text(self.text).to_lowercase();
            let error = error(keyword.span, format!("`{word}` must be written in lower case."))
                .help(format!("Write `{word}`."));
            return replace(error, keyword.span, &word);
        }
        if let Some((word, apart)) = self.joined_v(previous, token) {
            let error =
                error(word, format!("The `v` in `{}` is read as part of a name.", excerpt(word.text(self.text))));
            return replace(error.help("For \"or\", put spaces around the `v`."), word, &apart);
        }
        let error = error(token.span, format!("A connective is missing between `{before}` and `{here}`."));
        let inside = self.tokens[self.at + 1..].iter().take_while(|token| token.kind != T::CloseParen);
        let holds_terms = inside.clone().all(|token| token.kind.connective().is_none() && token.kind != T::Not);
        if (previous.kind, token.kind) == (T::Name, T::OpenParen) && holds_terms && !starts_line(&token) {
            return error
                .help(format!("If these are indices, the `(` must touch the name: `{before}(…)`."))
                .fix("Remove the space", [Edit::replace(gap, "")]);
        }
        if is_word(self.text, &self.tokens[0], "if") || is_word(self.text, &self.tokens[0], "If") {
            return error.help("Write \"if A then B\" as `A -> B`.");
        }
        if let Some(negated) = ["and", "or"].iter().find(|word| here.eq_ignore_ascii_case(&format!("n{word}"))) {
            return self::error(token.span, format!("`{here}` is not a connective here."))
                .help(format!("Write `A {here} B` as `not (A {negated} B)`."));
        }
        let help = "Join them with `and`, `or` or `->`. An atom of several words goes in quotes: `\"it rains\"`.";
        let space = if token.gap == Gap::None { " " } else { "" };
        ["and", "or"].iter().fold(error.help(help), |error, word| {
            error.fix(format!("Insert `{word}`"), [Edit::insert(gap.start, format!(" {word}{space}"))])
        })
    }

    /// The name in `Av~B` or `(A)vB` that has swallowed a `v`, and that name with the `v` set apart.
    fn joined_v(&self, previous: Token, token: Token) -> Option<(Span, String)> {
        let name = |token: Token| (token.kind == T::Name).then(|| token.span.text(self.text));
        let space = if token.gap == Gap::None { " " } else { "" };
        let is_tag = |c: char| c.is_uppercase() || c.is_ascii_digit();
        let after = name(token).and_then(|name| name.strip_prefix('v')).filter(|rest| crate::is_plain_name(rest));
        if let Some(rest) = after.filter(|rest| token.gap == Gap::None || rest.starts_with(is_tag)) {
            return Some((token.span, format!("{space}v {rest}")));
        }
        let rest = name(previous)?.strip_suffix('v').filter(|rest| crate::is_plain_name(rest))?;
        let is_likely = rest.ends_with(is_tag) || (token.gap == Gap::None && token.kind != T::OpenParen);
        is_likely.then(|| (previous.span, format!("{rest} v{space}")))
    }

    /// `Query Wet`, `FORALL x in …` or `A Expect entailed`.
    fn miscased_keyword(&self) -> Option<Token> {
        let is_miscased = |token: &Token| {
            let word = token.span.text(self.text).to_lowercase();
            token.kind == T::Name && !crate::is_plain_name(&word) && word.is_ascii()
        };
        self.token(-1).filter(is_miscased).or(self.token(0).filter(is_miscased))
    }
}
