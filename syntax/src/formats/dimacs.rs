//! `dimacs`: numbered variables, each clause ended by `0`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::atoms::{atom, is_numbered};
use super::builder::{Builder, chain, error, not, reading};
use super::text::{clean, is_dash, is_number, lines, starts_comment, trim, words};
use crate::names::unquote;
use crate::tree::*;
use crate::{Code, Diagnostic, Edit, Name, Span, atom_spelling, excerpt};

pub(super) fn read(builder: &mut Builder) {
    let text = builder.text;
    let mut reader = Reader { builder, state: State::default() };
    let mut lines = lines(text).map(|line| trim(text, line)).filter(|line| line.start < line.end);
    for line in lines.by_ref() {
        match line.text(text).as_bytes() {
            b"%" => break,
            [b'p' | b'P', ..] => reader.header(line),
            _ if is_comment(line.text(text)) => reader.comment(line),
            _ => reader.clauses(line),
        }
    }
    reader.finish();
    if let Some(line) = lines.find(|line| line.text(text) != "0" && !is_comment(line.text(text))) {
        let warning = reading(line, "A line with only `%` ends the file, so everything from here on is ignored.");
        builder.warn(warning.help("Remove the `%` above if this is part of the problem."));
    }
}

pub(super) fn is_comment(line: &str) -> bool {
    line.starts_with(['c', 'C', '%']) || starts_comment(line)
}

struct Reader<'a, 'b> {
    builder: &'b mut Builder<'a>,
    state: State,
}

#[derive(Default)]
struct State {
    header: Option<Header>,
    /// The clause so far.
    literals: Vec<Expr>,
    largest: u64,
    /// Indexed by variable. A hash lookup for each literal would double the time to read a large file.
    numbered: Vec<Option<Name>>,
    /// What the `c atom` comments say.
    named: FxHashMap<u64, String>,
    taken: FxHashSet<String>,
}

struct Header {
    span: Span,
    /// Variables and clauses.
    counts: Option<(u64, u64)>,
}

impl Reader<'_, '_> {
    fn header(&mut self, line: Span) {
        let text = self.builder.text;
        let span = words(text, line).nth(3).map_or(line, |last| line.to(last));
        let fields: Vec<_> = words(text, span).take(4).map(|word| clean(word.text(text)).to_lowercase()).collect();
        if fields.len() < 2 || fields[0] != "p" || fields[1] != "cnf" {
            let error = error(span, format!("`{}` is not the header of a CNF problem.", excerpt(span.text(text))));
            self.spoil_clause(span, error.help("Only `p cnf VARIABLES CLAUSES` can be read as `dimacs`."));
        } else if self.state.header.is_some() {
            self.builder.warn_once("header", || {
                Diagnostic::warning(Code::Header, span, "This is a second header. All clauses are read as one problem.")
                    .help("Put each problem in a file of its own.")
            });
        } else {
            let count = |index: usize| fields.get(index)?.parse().ok();
            self.state.header = Some(Header { span, counts: count(2).zip(count(3)) });
            if let Some(first) = words(text, line).nth(4) {
                self.clauses(first.to(line));
            }
        }
    }

    /// `c atom 3 Rain` names a variable.
    fn comment(&mut self, span: Span) {
        self.builder.comment(span);
        let text = self.builder.text;
        let fields: Vec<_> = words(text, span).take(4).collect();
        let &[_, keyword, number, name] = &fields[..] else { return };
        let (Ok(variable), "atom") = (number.text(text).parse::<u64>(), keyword.text(text)) else { return };
        let name = name.to(span).text(text);
        let is_quoted = name.len() > 1 && name.starts_with(['"', '“']) && name.ends_with(['"', '”']);
        let printed = match is_quoted.then(|| unquote(name)) {
            Some(inner) if is_numbered(&inner) => inner,
            Some(inner) => atom_spelling(&inner),
            None if name.contains(char::is_whitespace) => return,
            None => {
                let mut names = crate::Names::default();
                match atom(&clean(name), span, &mut names).kind {
                    ExprKind::Atom { name, .. } => names[name].to_owned(),
                    _ => crate::names::normalise(&clean(name)).into_owned(),
                }
            }
        };
        let state = &mut self.state;
        if state.largest == 0 && !state.named.contains_key(&variable) && state.taken.insert(printed.clone()) {
            state.named.insert(variable, printed);
        } else {
            self.builder.warn_once("name", || {
                reading(span, "This name is ignored.")
                    .help("Name each variable once, above the first clause, and give each a different name.")
            });
        }
    }

    fn clauses(&mut self, line: Span) {
        let text = self.builder.text;
        for span in words(text, line) {
            let word = span.text(text);
            let digits = word.strip_prefix(is_dash).unwrap_or(word);
            let negated = digits.len() < word.len();
            match digits.parse().or_else(|_| clean(digits).parse::<u64>()) {
                Ok(0) if !negated => self.end_clause(span),
                Ok(variable) if variable > 0 => {
                    let atom = self.variable(variable, Span { start: span.end - digits.len() as u32, ..span });
                    self.state.literals.push(if negated { not(span, atom) } else { atom });
                }
                _ if word == "c" || word.starts_with('%') || starts_comment(word) => {
                    return self.builder.comment(span.to(line));
                }
                _ => {
                    let problem = if is_number(digits) { "is out of range for a literal" } else { "is not a number" };
                    let error = error(span, format!("`{}` {problem}.", excerpt(word)))
                        .help("A clause is whole numbers and then `0`, as in `1 -3 0`. A comment starts with `c`.");
                    return self.spoil_clause(span.to(line), error);
                }
            }
        }
    }

    /// The clause so far and `span` become one broken statement.
    fn spoil_clause(&mut self, span: Span, error: Diagnostic) {
        let start = self.state.literals.drain(..).next().map_or(span, |first| first.span);
        self.builder.sentence(start.to(span), Err(error));
    }

    fn variable(&mut self, variable: u64, span: Span) -> Expr {
        let (state, names) = (&mut self.state, &mut self.builder.tree.names);
        state.largest = state.largest.max(variable);
        let known = |name| Expr { span, kind: ExprKind::Atom { name, quoted: false } };
        // A file cannot use more variables than it has bytes, so larger numbers are rare and need no slot.
        let slot = usize::try_from(variable).ok().filter(|&slot| slot <= self.builder.text.len());
        if let Some(&Some(name)) = slot.and_then(|slot| state.numbered.get(slot)) {
            return known(name);
        }
        let expr = match state.named.get(&variable) {
            Some(printed) if printed.starts_with('"') => known(names.intern(printed)),
            Some(printed) => atom(printed, span, names),
            None => {
                let mut name = variable.to_string();
                while state.taken.contains(&name) {
                    name.push('_');
                }
                known(names.intern(&name))
            }
        };
        if let (Some(slot), ExprKind::Atom { name, .. }) = (slot, &expr.kind) {
            state.numbered.resize(state.numbered.len().max(slot + 1), None);
            state.numbered[slot] = Some(*name);
        }
        expr
    }

    fn end_clause(&mut self, end: Span) {
        let literals = &mut self.state.literals;
        let span = literals.first().map_or(end, |first| first.span.to(end));
        // An exact copy, so that the buffer keeps its room for the next clause.
        let mut clause = Vec::with_capacity(literals.len());
        clause.append(literals);
        self.builder.sentence(span, Ok(chain(span, Connective::Or, clause)));
    }

    fn finish(mut self) {
        if let Some(last) = self.state.literals.last().map(|literal| literal.span) {
            self.end_clause(last);
            let warning = Diagnostic::warning(Code::Header, last, "The last clause does not end in `0`.");
            self.builder.warn(warning.help("It is read as if it did.").fix("Add `0`", [Edit::insert(last.end, " 0")]));
        }
        self.last_lone_zero();
        self.check_header();
    }

    /// SATLIB's files end in `%` and `0`, and people delete only the `%`.
    fn last_lone_zero(&mut self) {
        let statements = &mut self.builder.tree.statements;
        let Some(&Expr { span, kind: ExprKind::Const(false) }) = statements.last().and_then(Statement::formula) else {
            return;
        };
        let warning = match self.state.header.as_ref().and_then(|header| header.counts) {
            Some((_, clauses)) if statements.len() as u64 <= clauses => return,
            Some(_) => {
                statements.pop();
                reading(span, "This `0` is past the header's count of clauses, so it is read as an end mark.")
                    .help("If it is meant as the empty clause, count it in the header.")
            }
            None => reading(span, "This `0` is read as the empty clause, which nothing satisfies.")
                .help("If it only marks the end of the file, remove it."),
        };
        self.builder.warn(warning.fix("Remove `0`", [Edit::replace(span, "")]));
    }

    fn check_header(&mut self) {
        let statements = &self.builder.tree.statements;
        if statements.iter().any(|statement| statement.formula().is_none()) {
            return;
        }
        let (largest, clauses) = (self.state.largest, statements.len() as u64);
        let declared = self.state.header.as_ref().and_then(|header| header.counts).map_or(0, |counts| counts.0);
        let right = format!("p cnf {} {clauses}", largest.max(declared));
        let warning = match self.state.header {
            Some(Header { counts: Some(counts), .. }) if counts.0 >= largest && counts.1 == clauses => return,
            Some(Header { span, .. }) => {
                let message = format!(
                    "The header does not match the file, which has {clauses} clauses and variables up to {largest}."
                );
                Diagnostic::warning(Code::Header, span, message)
                    .help(format!("Check that no clause or final `0` is missing, then write `{right}`."))
                    .fix(format!("Write `{right}`"), [Edit::replace(span, &right)])
            }
            None => {
                let Some(span) = statements.first().map(|first| first.span) else { return };
                Diagnostic::warning(Code::Header, span, "This is read as `dimacs`, but it has no header.")
                    .help(format!("Add `{right}` above the clauses. If `0` is an atom here, use `--from clauses`."))
                    .fix(format!("Add `{right}`"), [Edit::insert(span.start, format!("{right}\n"))])
            }
        };
        self.builder.warn(warning);
    }
}
