//! The `.prop` parser. It always returns a tree: a statement with an error becomes [`StatementKind::Broken`].

mod divisions;
mod grammar;
mod mistakes;
mod nesting;
mod split;
mod surprises;
#[cfg(test)]
mod tests;

pub use self::nesting::MAX_NESTING;
pub(crate) use self::split::indentation;
use crate::lexer::{is_invisible, lex};
use crate::names::unquote;
use crate::tree::*;
use crate::{Code, Diagnostic, Edit, Gap, Names, Span, Token, TokenKind};

/// Only the first few hundred are ever shown, and one for each line of a large file would take gigabytes.
pub(crate) const MAX_DIAGNOSTICS: usize = 10_000;

/// Parses `text`, which must be no larger than [`crate::MAX_FILE_SIZE`].
pub fn parse(text: &str) -> Tree {
    let mut tree = Tree::default();
    let mut lexed = lex(text, &mut tree.names);
    let pieces = split::split(text, &mut lexed.tokens);
    tree.comments = lexed.comments;
    tree.statements.reserve(pieces.len());

    let grammar = grammar::statement(text);
    let mut builder = Builder { text, tree, open_problem: None, nested: 0, errors: 0 };
    for piece in pieces {
        let tokens = &lexed.tokens[piece];
        match tokens[0].kind {
            TokenKind::Problem => builder.open_problem(tokens),
            TokenKind::CloseBrace => builder.close_problem(tokens[0].span),
            _ => builder.statement(tokens, &grammar),
        }
    }
    builder.abandon_problem();
    builder.tree
}

/// The tokens of `text` as the parser sees them, without comments. Their names are those of `parse(text).names`.
pub fn tokenize(text: &str) -> Vec<Token> {
    let mut tokens = lex(text, &mut Names::default()).tokens;
    split::split(text, &mut tokens);
    tokens
}

/// Adds one statement to `tree` for each piece, for the formats that cut their tokens into statements themselves.
pub(crate) fn parse_statements<'a>(text: &'a str, tree: &mut Tree, pieces: impl Iterator<Item = &'a [Token]>) {
    let grammar = grammar::statement(text);
    let mut builder = Builder { text, tree: std::mem::take(tree), open_problem: None, nested: 0, errors: 0 };
    pieces.for_each(|tokens| builder.statement(tokens, &grammar));
    *tree = builder.tree;
}

struct Builder<'a> {
    text: &'a str,
    tree: Tree,
    open_problem: Option<usize>,
    /// Problems whose `}` was missing when the next began. A later stray `}` is theirs, and is not reported again.
    nested: usize,
    errors: usize,
}

impl<'a> Builder<'a> {
    fn statement(&mut self, tokens: &'a [Token], grammar: &impl grammar::Rule<'a, (Option<Ident>, StatementKind)>) {
        let span = span_of(tokens);
        let parsed = nesting::check(tokens).and_then(|()| {
            grammar.parse(tokens).into_result().map_err(|errors| {
                let stuck_at = errors.first().map_or(0, |error| error.span().start);
                divisions::explain(self.text, &self.tree, tokens)
                    .unwrap_or_else(|| mistakes::explain(self.text, tokens, stuck_at))
            })
        });
        let (label, kind) = parsed.unwrap_or_else(|error| {
            self.errors += 1;
            self.tree.diagnostics.extend((self.errors <= MAX_DIAGNOSTICS).then_some(error));
            broken(self.text, tokens)
        });
        let statement = Statement { span, label, problem: self.open_problem.map(|index| index as u32), kind };
        if self.tree.diagnostics.len() < MAX_DIAGNOSTICS {
            surprises::check(self.text, tokens, &statement, &mut self.tree.diagnostics);
        }
        divisions::collect(self.text, &statement, &mut self.tree);
        self.tree.statements.push(statement);
        if let Some(index) = self.open_problem {
            self.tree.problems[index].span.end = span.end;
        }
    }

    fn open_problem(&mut self, tokens: &[Token]) {
        let header = span_of(tokens);
        let kinds: Vec<_> = tokens.iter().map(|token| token.kind).collect();
        let intact = kinds == [TokenKind::Problem, TokenKind::Text, TokenKind::OpenBrace];
        let title = tokens.get(1).filter(|token| token.kind == TokenKind::Text);
        if !intact {
            self.tree.diagnostics.push(mistakes::explain_header(self.text, tokens));
        }
        if title.is_none() && !kinds.contains(&TokenKind::OpenBrace) && !kinds.contains(&TokenKind::UnclosedText) {
            // More likely a sentence that uses `problem` as an atom.
            let problem = self.open_problem.map(|index| index as u32);
            let kind = StatementKind::Broken(Broken::Sentence);
            self.tree.statements.push(Statement { span: header, label: None, problem, kind });
            return;
        }
        self.nested += usize::from(self.open_problem.is_some());
        self.abandon_problem();
        let title = title.map_or_else(String::new, |token| unquote(token.span.text(self.text)));
        self.open_problem = Some(self.tree.problems.len());
        self.tree.problems.push(Problem { title, header, span: header, intact });
    }

    fn close_problem(&mut self, brace: Span) {
        if let Some(index) = self.open_problem.take() {
            self.tree.problems[index].span.end = brace.end;
        } else if self.nested > 0 {
            self.nested -= 1;
        } else {
            let error = Diagnostic::error(Code::Syntax, brace, "This `}` closes nothing.")
                .help("Remove it, or start a problem above with `problem \"title\" {`.")
                .fix("Remove `}`", [Edit::replace(brace, "")]);
            self.tree.diagnostics.push(error);
            // The lines above were perhaps meant to be in a problem, so the verdicts cannot be final.
            let kind = StatementKind::Broken(Broken::Sentence);
            self.tree.statements.push(Statement { span: brace, label: None, problem: None, kind });
        }
    }

    fn abandon_problem(&mut self) {
        let Some(problem) = self.open_problem.take().map(|index| &mut self.tree.problems[index]) else { return };
        if std::mem::replace(&mut problem.intact, false) {
            let brace = Span { start: problem.header.end - 1, end: problem.header.end };
            let error = Diagnostic::error(Code::Syntax, brace, "This problem's `{` is never closed.")
                .help("Add `}` after its last statement. A problem cannot hold another problem.");
            self.tree.diagnostics.push(error.fix("Close the problem", [Edit::insert(problem.span.end, "\n}")]));
        }
    }
}

/// What can still be told about a statement with an error: its label and its kind.
fn broken(text: &str, tokens: &[Token]) -> (Option<Ident>, StatementKind) {
    let ident = |index: usize| {
        let token = tokens.get(index).filter(|token| token.kind == TokenKind::Name)?;
        Some(Ident { name: token.name?, span: token.span })
    };
    if split::starts_task(text, tokens) {
        return (ident(1), StatementKind::Broken(Broken::Task));
    }
    let label = ident(0).filter(|_| tokens.get(1).is_some_and(|token| token.kind == TokenKind::Colon));
    let first = if label.is_some() { 2 } else { 0 };
    // A keyword before a connective was meant as an atom, and so this is a sentence.
    let is_operand = tokens.get(first + 1).is_some_and(|token| token.kind.connective().is_some());
    let kind = match tokens.get(first).map(|token| token.kind) {
        _ if is_operand => Broken::Sentence,
        Some(TokenKind::Query | TokenKind::Suppose) => Broken::Question,
        Some(TokenKind::Expect) => Broken::Expect,
        Some(TokenKind::Let) => Broken::Let(ident(first + 1)),
        Some(TokenKind::Atom) => Broken::Atom,
        Some(TokenKind::Import) => Broken::Import,
        _ => Broken::Sentence,
    };
    (label, StatementKind::Broken(kind))
}

fn span_of(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}

fn is_word(text: &str, token: &Token, word: &str) -> bool {
    token.kind == TokenKind::Name && token.span.text(text).chars().filter(|&c| !is_invisible(c)).eq(word.chars())
}

fn starts_line(token: &Token) -> bool {
    token.gap >= Gap::Line
}
