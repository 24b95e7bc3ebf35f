//! Says, in a student's words, why a statement does not parse.
//!
//! The grammar only reports the token at which it got stuck. The rules here look around that token for the cause,
//! the most specific rule first.

use super::split::{is_vee, starts_task};
use super::{is_word, span_of, starts_line};
use crate::print::excerpt;
use crate::{Code, Diagnostic, Edit, Gap, QuestionKind, Span, Token, TokenKind as T, quote};

pub(super) fn explain(text: &str, tokens: &[Token], stuck_at: usize) -> Diagnostic {
    let stuck = Stuck::new(text, tokens, stuck_at.min(tokens.len()));
    (stuck.unclosed_text())
        .or_else(|| stuck.near_miss())
        .or_else(|| stuck.strange_character())
        .or_else(|| stuck.unbalanced())
        .or_else(|| stuck.reserved_word())
        .or_else(|| stuck.statement_shape())
        .or_else(|| stuck.quantifier_shape())
        .or_else(|| stuck.term_shape())
        .unwrap_or_else(|| stuck.formula_shape())
}

pub(super) fn explain_header(text: &str, tokens: &[Token]) -> Diagnostic {
    let stuck = Stuck::new(text, tokens, 1.min(tokens.len()));
    stuck.unclosed_text().or_else(|| stuck.reserved_word()).unwrap_or_else(|| {
        error(span_of(tokens), "A problem starts with its title in quotes and an opening brace.")
            .help("Write it like this: `problem \"The unicorn\" {`.")
    })
}

fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::Syntax, span, message)
}

fn replace(error: Diagnostic, span: Span, with: &str) -> Diagnostic {
    error.fix(format!("Write `{}`", with.trim()), [Edit::replace(span, with)])
}

struct Stuck<'a> {
    text: &'a str,
    tokens: &'a [Token],
    /// The first token that does not fit, or the number of tokens if the statement ends too early.
    at: usize,
    /// The quantifier whose `:` or `of` has not come yet.
    head: Option<usize>,
    in_term: bool,
    /// Whether the innermost bracket holds a list of formulas.
    in_count_list: bool,
}

impl<'a> Stuck<'a> {
    fn new(text: &'a str, tokens: &'a [Token], at: usize) -> Self {
        let (mut head, mut brackets) = (None, Vec::new());
        for (index, token) in tokens[..at].iter().enumerate() {
            let previous = index.checked_sub(1).map(|previous| tokens[previous].kind);
            match token.kind {
                T::OpenParen | T::OpenBrace => {
                    let indices = previous == Some(T::Name) && token.gap == Gap::None;
                    let inherited = brackets.last().is_some_and(|&(holds_terms, _)| holds_terms);
                    brackets.push((indices || inherited || token.kind == T::OpenBrace, previous == Some(T::Of)));
                }
                T::CloseParen | T::CloseBrace => _ = brackets.pop(),
                T::Colon | T::Of => head = None,
                kind if kind.is_quantifier() => head = Some(index),
                _ => {}
            }
        }
        let (holds_terms, in_count_list) = brackets.last().copied().unwrap_or_default();
        let in_term = holds_terms || head.is_some() || tokens[0].kind == T::Let;
        Self { text, tokens, at, head, in_term, in_count_list }
    }

    fn token(&self, offset: isize) -> Option<Token> {
        self.tokens.get(self.at.checked_add_signed(offset)?).copied()
    }

    fn kind(&self, offset: isize) -> Option<T> {
        self.token(offset).map(|token| token.kind)
    }

    fn shown(&self, offset: isize) -> String {
        self.token(offset).map_or_else(String::new, |token| excerpt(token.span.text(self.text)))
    }

    /// The token that does not fit, or the last one.
    fn span(&self) -> Span {
        self.tokens[self.at.min(self.tokens.len() - 1)].span
    }

    fn after_operand(&self) -> bool {
        self.kind(-1).is_some_and(T::ends_operand)
    }

    fn unclosed_text(&self) -> Option<Diagnostic> {
        let token = self.tokens.iter().find(|token| token.kind == T::UnclosedText)?;
        let error = error(token.span, "This quoted text has no closing quote on its line.").help("End it with `\"`.");
        Some(error.fix("Close the quote", [Edit::insert(token.span.end, "\"")]))
    }

    /// Notation from other books and languages.
    fn near_miss(&self) -> Option<Diagnostic> {
        let token = self.token(0).filter(|_| !self.in_term)?;
        let (symbol, span) = (self.symbol_run(), self.symbol_run_span());
        let compact: String = symbol.split_whitespace().collect();
        let instead = |span: Span, meaning: &str, spelling: &str| {
            let message = format!("`{}` is not a connective here.", span.text(self.text));
            Some(replace(error(span, message).help(format!("For \"{meaning}\", write `{spelling}`.")), span, spelling))
        };
        if matches!(token.span.text(self.text), "[" | "]") {
            return Some(self.square_brackets());
        }
        if token.span.text(self.text) == "." && self.at + 1 == self.tokens.len() {
            let error = error(token.span, "A statement does not end in a full stop.").help("Remove the `.`.");
            return Some(error.fix("Remove the full stop", [Edit::replace(token.span, "")]));
        }
        if !self.after_operand() {
            return None;
        }
        match (compact.as_str(), token.kind) {
            ("<->" | "<=>" | "<-->" | "<===>" | "⟷", _) => instead(span, "if and only if", "<->"),
            ("->" | "=>" | ">" | ">>" | "⟶" | "--->" | "===>", _) => instead(span, "if … then", "->"),
            ("<-" | "<=" | "<--" | "<==" | "←" | "⇐" | "⟸" | ":-" | "<<", _) => Some(self.reversed_arrow(span)),
            (_, T::Less) if self.kind(1) == Some(T::Minus) => {
                Some(self.reversed_arrow(token.span.to(self.token(1)?.span)))
            }
            (_, T::Equal) => instead(token.span, "if and only if", "<->"),
            (_, T::NotEqual) => instead(token.span, "one or the other, but not both", "xor"),
            (_, T::Plus) => instead(token.span, "or", "or"),
            ("·" | "⋅" | "•" | "×" | "." | "*", _) if self.kind(1).is_some() => instead(span, "and", "and"),
            (_, T::Comma) if !self.in_count_list => {
                let error = error(token.span, "A comma does not join formulas.")
                    .help("Write `and` or `or` between them, or put each on its own line.");
                let space = if self.token(1).is_some_and(|next| next.gap == Gap::None) { " " } else { "" };
                let [and, or] = ["and", "or"].map(|word| format!(" {word}{space}"));
                Some(replace(replace(error, token.span, &and), token.span, &or))
            }
            _ => None,
        }
    }

    fn symbol_run(&self) -> &str {
        self.symbol_run_span().text(self.text)
    }

    /// The symbols from the stuck token on that could be pieces of one arrow, such as `= >`.
    fn symbol_run_span(&self) -> Span {
        use T::*;
        let is_piece = |token: &&Token| matches!(token.kind, Less | LessOrEqual | Greater | Equal | Minus | Implies);
        let rest = self.tokens.get(self.at + 1..).unwrap_or_default();
        rest.iter().take(3).take_while(is_piece).last().map_or(self.span(), |last| self.span().to(last.span))
    }

    fn reversed_arrow(&self, arrow: Span) -> Diagnostic {
        let error = error(arrow, "Arrows point to the right here.");
        let is_plain = |token: &Token| {
            !matches!(token.kind, T::Implies | T::Iff | T::Colon | T::Expect | T::Comma) && !token.kind.is_quantifier()
        };
        let labelled = self.tokens.get(1).is_some_and(|token| token.kind == T::Colon && token.span.start < arrow.start);
        let start = if labelled { 2 } else { usize::from(self.tokens[0].kind.starts_statement()) };
        let left = self.tokens.get(start..self.at).unwrap_or_default();
        let right = &self.tokens[self.tokens.partition_point(|token| token.span.start < arrow.end)..];
        let count = |kind: T| left.iter().filter(|token| token.kind == kind).count();
        let can_swap = left.iter().chain(right).all(is_plain) && count(T::OpenParen) == count(T::CloseParen);
        if left.is_empty() || right.is_empty() || !can_swap {
            return error.help("Swap the two sides: `A <- B` is written `B -> A`.");
        }
        let (left, right) = (span_of(left), span_of(right));
        let swapped = format!("{} -> {}", right.text(self.text), left.text(self.text));
        error
            .help(format!("Swap the two sides: `{}`.", excerpt(&swapped)))
            .fix("Turn the implication round", [Edit::replace(left.to(right), swapped)])
    }

    fn square_brackets(&self) -> Diagnostic {
        let edits = self.tokens.iter().filter_map(|token| match token.span.text(self.text) {
            "[" => Some(Edit::replace(token.span, "(")),
            "]" => Some(Edit::replace(token.span, ")")),
            _ => None,
        });
        error(self.span(), "Square brackets do not group formulas or hold indices.")
            .help("Use round ones, as in `(A or B)` and `Pit(1, 2)`.")
            .fix("Use round brackets", edits)
    }

    fn strange_character(&self) -> Option<Diagnostic> {
        let token = self.token(0).filter(|token| token.kind == T::Unknown)?;
        let c = token.span.text(self.text).chars().next()?;
        let help = match c {
            '[' | ']' => "Write a set in braces, as in `{red, green}`, or as a range, as in `1..3`.",
            '.' if self.head.is_some() => "Put a colon before the body, as in `forall x in S: P(x)`.",
            '.' if self.in_term => "Numbers are whole here, and a range has two dots, as in `1..3`.",
            '\'' | '‘' | '’' | '`' => "Quote an atom with double quotes, as in `\"it rains\"`. Negate with `not`.",
            '⊨' | '⊢' | '∴' => "To ask whether a formula follows, put `query` before it, on a line of its own.",
            '\\' => "Write connectives as words or symbols, such as `and`, `not` or `->`.",
            _ => "Remove it, or put the whole atom in double quotes.",
        };
        let shown = if c.is_control() { format!("U+{:04X}", u32::from(c)) } else { format!("`{c}`") };
        Some(error(token.span, format!("The character {shown} has no meaning here.")).help(help))
    }

    fn unbalanced(&self) -> Option<Diagnostic> {
        let mut open: Vec<&Token> = Vec::new();
        for token in self.tokens {
            match (token.kind, open.last().map(|opener| opener.kind)) {
                (T::OpenParen | T::OpenBrace, _) => open.push(token),
                (T::CloseParen, Some(T::OpenParen)) | (T::CloseBrace, Some(T::OpenBrace)) => _ = open.pop(),
                (T::CloseParen | T::CloseBrace, Some(_)) => break,
                (T::CloseParen, None) => {
                    let error =
                        error(token.span, "This `)` closes nothing.").help("Remove it, or add the missing `(`.");
                    return Some(error.fix("Remove `)`", [Edit::replace(token.span, "")]));
                }
                _ => {}
            }
        }
        let opener = open.last()?;
        let closer = if opener.kind == T::OpenParen { ")" } else { "}" };
        let error = error(opener.span, format!("This `{}` is never closed.", opener.span.text(self.text)))
            .help(format!("Add the missing `{closer}`."));
        let closes_at_end = self.after_operand() && matches!(self.kind(0), None | Some(T::Expect));
        Some(match self.token(-1).filter(|_| closes_at_end) {
            Some(last) => error.fix(format!("Add `{closer}`"), [Edit::insert(last.span.end, closer)]),
            None => error,
        })
    }

    /// A keyword where a name belongs.
    fn reserved_word(&self) -> Option<Diagnostic> {
        let is_keyword = |token: &Token| {
            token.kind != T::Name && token.kind != T::Vee && token.span.text(self.text).starts_with(char::is_alphabetic)
        };
        let is_structural = |token: &Token| token.kind.connective().is_none() && token.kind != T::Not;
        let ends_name = |kind: Option<T>| {
            kind.is_some_and(|kind| {
                kind.connective().is_some() || matches!(kind, T::CloseParen | T::CloseBrace | T::Comma)
            })
        };
        let here = self.token(0).filter(|token| {
            let is_name = is_structural(token) && (ends_name(self.kind(1)) || (self.kind(1).is_none() && self.at > 0));
            !self.after_operand() && (is_name || matches!(self.kind(-1), Some(T::Let | T::Atom)))
        });
        let before = self
            .token(-1)
            .filter(|token| is_structural(token) && !token.kind.ends_operand() && ends_name(self.kind(0)));
        let token = here
            .filter(is_keyword)
            .or(before.filter(is_keyword).filter(|token| !matches!(token.kind, T::In | T::Where)))?;
        let word = token.span.text(self.text);
        let error = error(token.span, format!("`{word}` is a reserved word, so it cannot be a name."));
        if self.in_term && self.head.is_none_or(|head| self.tokens[head] != token) {
            return Some(error.help("Choose another name."));
        }
        let error = error.help(format!("Choose another name, or put it in quotes: `{}`.", quote(word)));
        Some(replace(error, token.span, &quote(word)))
    }

    fn statement_shape(&self) -> Option<Diagnostic> {
        let shape = |message: &str, help: &str| Some(error(self.span(), message).help(help));
        let has_colon = self.tokens[..self.at].iter().any(|token| token.kind == T::Colon);
        match self.tokens[0].kind {
            T::Let if self.at <= 2 => shape(
                "A `let` needs a name, `=` and a value.",
                "Write it like `let n = 8` or `let Hue = {red, green}`.",
            ),
            T::Atom => shape(
                "An `atom` line declares one atom, with its description in quotes.",
                "Write it like `atom Rain \"it is raining\"` or `atom Pit(x, y) \"a pit at x, y\"`.",
            ),
            T::Import => shape("An `import` takes one path, in quotes.", "Write it like `import \"rules.prop\"`."),
            T::Expect => shape(
                "On a line of its own, `expect` takes a number of models, as in `expect models 3`.",
                "To expect a verdict, put it at the end of the query's line: `query Wet expect entailed`.",
            ),
            _ if starts_task(self.text, self.tokens) && !has_colon => shape(
                "A task needs a name and a colon before its formula, and may give whole points.",
                "Write it like `task rule: …`, `task rule (2 points): …` or `task rule (2 points, cnf): …`.",
            ),
            _ => self.question_shape(),
        }
    }

    fn question_shape(&self) -> Option<Diagnostic> {
        let keyword = self.tokens[..self.at].iter().take(3).find(|token| matches!(token.kind, T::Query | T::Suppose));
        let expect = self.tokens.iter().take(self.at + 1).position(|token| token.kind == T::Expect);
        match (keyword, expect) {
            (Some(keyword), None) if self.token(-1) == Some(*keyword) && self.kind(0) == Some(T::Colon) => {
                let error = error(self.span(), format!("`{}` takes no colon.", self.shown(-1))).help("Remove the `:`.");
                Some(error.fix("Remove the colon", [Edit::replace(self.span(), " ")]))
            }
            (Some(keyword), Some(expect)) if expect < self.at => {
                let kind = if keyword.kind == T::Query { QuestionKind::Query } else { QuestionKind::Suppose };
                let names: Vec<_> = kind.verdicts().iter().map(|verdict| verdict.name()).collect();
                if self.at > expect + 1 {
                    return Some(
                        error(self.span(), "Nothing may follow the expected verdict.").help("Start a new line here."),
                    );
                }
                let error = error(self.span(), format!("`expect` needs a verdict that a `{}` can have.", kind.name()))
                    .help(format!("The verdicts are {}.", names.join(", ")));
                let written = self.shown(0).to_lowercase();
                let close = names.iter().find(|name| written.get(..3).is_some_and(|start| name.starts_with(start)));
                Some(close.into_iter().fold(error, |error, name| replace(error, self.span(), name)))
            }
            (None, Some(_)) if self.after_operand() => {
                let error = error(self.span(), "Only a `query` or a `suppose` can expect a verdict.")
                    .help("Put `query` before the formula to ask whether it follows.");
                let start = if self.tokens[1].kind == T::Colon { 2 } else { 0 };
                Some(error.fix("Make it a query", [Edit::insert(self.tokens[start].span.start, "query ")]))
            }
            _ => None,
        }
    }

    fn quantifier_shape(&self) -> Option<Diagnostic> {
        let example = |word: &str| match word {
            "forall" | "exists" | "∀" | "∃" => format!("Write it like `{word} x in 1..3, y in Hue: P(x, y)`."),
            _ => format!("Write it like `{word} 1 x in Hue: P(x)` or `{word} 1 of (A, B, C)`."),
        };
        if self.kind(-1) == Some(T::Of) {
            return Some(error(self.span(), "The formulas after `of` go in parentheses.").help(example("exactly")));
        }
        let head = self.head?;
        let word = self.tokens[head].span.text(self.text);
        let since_binder = self.tokens[head..self.at].iter().rev().take_while(|token| token.kind != T::Comma);
        let has_set = since_binder.clone().any(|token| matches!(token.kind, T::In | T::Where | T::CloseBrace));
        let count =
            |kinds: [T; 2]| self.tokens[head..self.at].iter().filter(|token| kinds.contains(&token.kind)).count();
        if count([T::OpenParen, T::OpenBrace]) > count([T::CloseParen, T::CloseBrace]) && count([T::In; 2]) > 0 {
            return None;
        }
        let is_count = self.tokens[head].kind.is_count();
        let message = if is_count && (self.at == head + 1 || self.kind(0) == Some(T::In)) {
            format!("`{word}` needs a number first.")
        } else if !has_set {
            format!("Each variable of `{word}` needs `in` and a set to range over.")
        } else if self.after_operand() && self.kind(0).is_none_or(T::starts_formula) && !self.is_not_in() {
            let error = error(self.span(), format!("`{word}` needs a colon before its body.")).help(example(word));
            return Some(error.fix("Add the colon", [Edit::insert(self.token(-1)?.span.end, ":")]));
        } else {
            return None;
        };
        Some(error(self.span(), message).help(example(word)))
    }

    fn is_not_in(&self) -> bool {
        (self.kind(0), self.kind(1)) == (Some(T::Not), Some(T::In))
    }

    fn term_shape(&self) -> Option<Diagnostic> {
        use T::*;
        let (here, before) = (self.shown(0), self.shown(-1));
        let shape = |message: String, help: &str| Some(error(self.span(), message).help(help));
        match self.kind(0) {
            _ if !self.in_term => None,
            Some(Hole) => Some(replace(
                error(self.span(), "A range has two dots.").help("Write it like `1..3`."),
                self.span(),
                "..",
            )),
            Some(Text) => {
                shape("An index or a set member cannot be quoted.".into(), "Use a plain name, such as `new_york`.")
            }
            _ if self.is_not_in() => shape("`not` goes before the whole test.".into(), "Write it like `not x in S`."),
            _ if !self.after_operand() => shape(
                format!("A number, a name or a set is missing after `{before}`."),
                "Add one, such as `3`, `red`, `1..n` or `{red, green}`.",
            ),
            Some(Less | LessOrEqual | Greater | GreaterOrEqual | Equal | NotEqual | Implies) if self.head.is_some() => {
                shape(
                    format!("`{here}` cannot stand here."),
                    "Put a condition after `where`, and compare two things at a time: `where 1 <= i and i < n`.",
                )
            }
            Some(Name | Int | OpenParen) => shape(
                format!("Something is missing between `{before}` and `{here}`."),
                "Separate indices and members with commas, and multiply with `*`.",
            ),
            _ => shape(
                format!("`{here}` cannot be part of a number, a name or a set."),
                "Terms are built with `+ - * / %` and `abs( )`. To name a formula, use an atom and `<->`.",
            ),
        }
    }

    fn formula_shape(&self) -> Diagnostic {
        let (here, before, span) = (self.shown(0), self.shown(-1), self.span());
        match self.kind(0) {
            Some(_) if self.kind(-1) == Some(T::Hole) => {
                let hole = self.tokens[self.at - 1].span;
                error(hole, "The `...` is still in front of the formula.")
                    .help("Remove it: it only marks where the answer goes.")
                    .fix("Remove `...`", [Edit::replace(Span { start: hole.start, end: span.start }, "")])
            }
            Some(T::Hole) => {
                error(span, "`...` can only stand for the whole formula of a task.").help("Write the formula out.")
            }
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
        let (previous, token) = (self.tokens[self.at - 1], self.tokens[self.at]);
        let gap = Span { start: previous.span.end, end: token.span.start };
        let (before, here) = (self.shown(-1), self.shown(0));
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
