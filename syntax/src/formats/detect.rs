//! Decides a file's format from its content, and says so where another reading would differ.

use super::text::{clean, is_dash, is_negation, is_number, lines, split_comment, words};
use super::{ReadOptions, dimacs, formula, read_as, therefore};
use crate::tree::*;
use crate::{Code, Diagnostic, Format, Lines, Severity, Span, excerpt, parse};

/// How much of a file is read in every format to see which fits best.
const SAMPLE: usize = 32 << 10;

pub(super) fn read(text: &str, options: ReadOptions) -> (Format, Tree) {
    if let Some(format) = marked(text).or_else(|| numbered(text)) {
        return (format, read_as(format, text, options));
    }
    let mut start = sample(text, 0);
    let mut as_prop = None;
    if start.len() == text.len() || closest(start) == Format::Prop {
        let mut tree = parse(text);
        let errors = tree.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        let Some(first_error) = errors.map(|error| error.span.start as usize).min() else {
            if is_facts_with_query(text, &tree) {
                return (Format::Clauses, read_as(Format::Clauses, text, options));
            }
            tree.diagnostics.extend(vee_in_word(text).or_else(|| vee_as_atom(text)));
            return (Format::Prop, tree);
        };
        // A long run of plain facts fits every format, so look where they end.
        if first_error > SAMPLE / 2 {
            start = sample(text, first_error - SAMPLE / 2);
        }
        as_prop = Some(tree);
    }
    let format = match closest(start) {
        Format::Braces if options.colours.is_some() => Format::Edges,
        format => format,
    };
    let mut tree = as_prop.filter(|_| format == Format::Prop).unwrap_or_else(|| read_as(format, text, options));
    let note = match format {
        Format::Prop => unmarked_therefore(text, &tree),
        Format::Clauses => vee_between_literals(text),
        Format::Braces => pairs_only(&tree),
        _ => None,
    };
    tree.diagnostics.extend(note);
    (format, tree)
}

pub(super) fn recognise(text: &str) -> Option<Format> {
    if let Some(format) = marked(text).or_else(|| numbered(text)) {
        return Some(format);
    }
    let text = sample(text, 0);
    let is_section = |line: &str| {
        let name = line.strip_prefix('[').and_then(|line| line.strip_suffix(']'));
        name.is_some_and(|name| {
            name.trim_start().starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || " _-.".contains(c))
        })
    };
    let (format, tree) = read(text, ReadOptions::default());
    let is_sound = |statement: &&Statement| {
        !matches!(statement.kind, StatementKind::Broken(_)) || looks_like(statement.span.text(text)) == Some(format)
    };
    let sound = tree.statements.iter().filter(is_sound).count();
    let is_settings = contents(text).any(|content| is_section(content.text(text)));
    let fits_another = tree.diagnostics.iter().any(|diagnostic| diagnostic.code == Code::AmbiguousFormat);
    (!is_settings && (2 * sound > tree.statements.len() || fits_another)).then_some(format)
}

pub(super) fn has_errors(tree: &Tree) -> bool {
    tree.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}

/// The lines that hold more than a comment.
fn contents(text: &str) -> impl Iterator<Item = Span> {
    lines(text).map(|line| split_comment(text, line).0).filter(|content| content.start < content.end)
}

/// The format whose own marker comes first in the file.
fn marked(text: &str) -> Option<Format> {
    let mut has_lower_case_tell = false;
    contents(text).find_map(|content| {
        let line = content.text(text);
        if !line.starts_with(['p', 'P', 't', 'T', 'a', 'A', '∴']) {
            return None;
        }
        let line = clean(line);
        let (word, rest) =
            line.split_at(line.find(|c: char| !c.is_alphanumeric() && c != '∴' && c != '_').unwrap_or(line.len()));
        let rest = rest.trim_start();
        let is_alone = matches!(rest, "" | ":");
        let is_operand = rest.starts_with(['&', '|', '^', '=', '<', '∧', '∨', '→', '↔']) || rest.starts_with("->");
        has_lower_case_tell |= is_alone && word.eq_ignore_ascii_case("tell");
        if word.eq_ignore_ascii_case("p") {
            let mut fields = rest.split_whitespace();
            let kind = fields.next()?.to_lowercase();
            let count = fields.next();
            match kind.as_str() {
                "cnf" => Some(Format::Dimacs),
                "wcnf" | "dnf" | "sat" if count.is_some_and(is_number) => Some(Format::Dimacs),
                "edge" | "edges" | "col" if count.is_some_and(is_number) => Some(Format::Edges),
                _ => None,
            }
        } else if (word == "TELL" && !is_operand)
            || (is_alone && (word == "ASK" || (has_lower_case_tell && word.eq_ignore_ascii_case("ask"))))
        {
            Some(Format::TellAsk)
        } else {
            let is_marker = word.starts_with('∴') || therefore::is_marker(word);
            (is_marker && !is_operand).then_some(Format::Therefore)
        }
    })
}

/// DIMACS that has lost its header: most lines are numbers that end in `0`, or edges.
fn numbered(text: &str) -> Option<Format> {
    let mut ended = 0;
    let mut open = 0;
    let mut edges = 0;
    let mut others = 0;
    for content in contents(text).filter(|content| !dimacs::is_comment(content.text(text))).take(1_000) {
        let line = clean(content.text(text));
        let fields: Vec<_> = line.split_whitespace().collect();
        match fields[..] {
            ["e", from, to] if is_number(from) && is_number(to) => edges += 1,
            _ if !fields.iter().all(|field| is_number(field.trim_start_matches('-'))) => others += 1,
            // Here `0` is an atom.
            _ if fields.contains(&"-0") => return None,
            [.., "0"] => ended += 1,
            _ => open += 1,
        }
    }
    if ended > 0 && ended + open > others + edges {
        Some(Format::Dimacs)
    } else {
        (edges > ended + open + others).then_some(Format::Edges)
    }
}

/// Whole lines from about `offset` on.
fn sample(text: &str, offset: usize) -> &str {
    let start = text[..text.floor_char_boundary(offset)].rfind(['\n', '\r']).unwrap_or(0);
    let end = text.ceil_char_boundary(offset + SAMPLE);
    &text[start..text[end..].find(['\n', '\r']).map_or(text.len(), |length| end + length)]
}

/// The format in which the fewest lines have an error. `prop` wins a tie, unless the text looks like another.
fn closest(text: &str) -> Format {
    let first = contents(text).next().map_or("", |content| content.text(text));
    let is_quote = |c: char| "'‘’\"“”".contains(c);
    if first.starts_with('{') && !first.trim_start_matches(['{', '(', '[', ' ']).starts_with(is_quote) {
        return Format::Braces;
    }
    let lines = Lines::new(text);
    let candidates = [Format::Prop, Format::Clauses, Format::Sexpr, Format::Python];
    let score = |&format: &Format| {
        let tree = read_as(format, text, ReadOptions::default());
        let broken = tree.statements.iter().filter(|statement| matches!(statement.kind, StatementKind::Broken(_)));
        let mut faults: usize =
            broken.map(|statement| 1 + lines.line_of(statement.span.end) - lines.line_of(statement.span.start)).sum();
        if format == Format::Clauses {
            faults += contents(text).filter(|content| starts_with_keyword(content.text(text))).count();
            faults += infix_vees(text).len();
        }
        let lookalikes = contents(text).filter(|content| looks_like(content.text(text)) == Some(format)).count();
        (faults, std::cmp::Reverse(lookalikes))
    };
    candidates.into_iter().min_by_key(score).unwrap_or(Format::Prop)
}

fn starts_with_keyword(line: &str) -> bool {
    line.split_once(' ').is_some_and(|(word, _)| matches!(word, "query" | "suppose" | "expect" | "atom" | "import"))
}

/// What a line was meant to be, even if it has an error.
fn looks_like(line: &str) -> Option<Format> {
    let inside = line.trim_start_matches(['(', '[', ' ']);
    let word = inside.split([' ', '\t', '(']).next().unwrap_or_default().to_lowercase();
    if inside.starts_with(['\'', '‘']) || (line.starts_with(['(', '[']) && inside.contains("\",")) {
        Some(Format::Python)
    } else if line.starts_with('(') && matches!(&*word, "and" | "or" | "implies" | "if" | "iff" | "xor" | "->" | "<->")
    {
        Some(Format::Sexpr)
    } else {
        None
    }
}

/// The first `v` of each line that has one between two literals. None at all if `v` is plainly an atom somewhere.
fn infix_vees(text: &str) -> Vec<Span> {
    let mut found = Vec::new();
    for content in contents(text).filter(|content| content.text(text).contains(['v', 'V'])) {
        let is_vee = |word: &Span| matches!(word.text(text).trim_start_matches(is_negation), "v" | "V");
        let mut vees = words(text, content).filter(is_vee).peekable();
        found.extend(vees.peek().copied());
        if vees.any(|vee| vee.end - vee.start > 1 || vee.start == content.start) {
            return Vec::new();
        }
    }
    found.retain(|vee| !text[vee.end as usize..].trim_start_matches([' ', '\t']).starts_with(['\n', '\r']));
    found
}

/// Facts alone mean the same as `prop` and as `clauses`, but only `clauses` has queries in comments.
fn is_facts_with_query(text: &str, tree: &Tree) -> bool {
    tree.comments.iter().any(|comment| formula::comment_query(text, comment.span).is_some())
        && contents(text).all(|content| words(text, content).count() == 1)
        && !has_errors(&read_as(Format::Clauses, text, ReadOptions::default()))
}

fn ambiguous(severity: Severity, span: Span, message: String, help: &str) -> Option<Diagnostic> {
    Some(Diagnostic::new(severity, Code::AmbiguousFormat, span, message).help(help))
}

/// `BvC` is one atom in `prop` and two in `therefore`. A word such as `Alive` is not suspect.
fn vee_in_word(text: &str) -> Option<Diagnostic> {
    let span = therefore::glued_vees(text).next()?;
    if has_errors(&read_as(Format::Therefore, text, ReadOptions::default())) {
        return None;
    }
    let word = span.text(text);
    let message = format!("This file is read as `prop`, where `{}` is one atom.", excerpt(word));
    let help = format!("To read it as `{}`, use `--from therefore`.", therefore::split(word));
    ambiguous(Severity::Warning, span, message, &help)
}

/// `a v b` could also be a clause of three atoms.
fn vee_as_atom(text: &str) -> Option<Diagnostic> {
    let mut all = contents(text).flat_map(|content| words(text, content));
    let span = all.find(|word| matches!(word.text(text), "v" | "V"))?;
    let is_literal =
        |word: Span| word.text(text).trim_start_matches(is_dash).chars().all(|c| c.is_alphanumeric() || c == '_');
    if !contents(text).flat_map(|content| words(text, content)).all(is_literal)
        || has_errors(&read_as(Format::Clauses, text, ReadOptions::default()))
    {
        return None;
    }
    let message = format!("This file is read as `prop`, where `{}` means or.", span.text(text));
    ambiguous(Severity::Hint, span, message, "If it is an atom of a clause, use `--from clauses`.")
}

fn unmarked_therefore(text: &str, tree: &Tree) -> Option<Diagnostic> {
    let span = tree.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error)?.span;
    therefore::words_with_vee(text).find(|word| word.text(text) != "v")?;
    if has_errors(&read_as(Format::Therefore, text, ReadOptions::default())) {
        return None;
    }
    let message = "This file is read as `prop`, where `v` needs spaces around it to mean or.".to_owned();
    ambiguous(Severity::Warning, span, message, "With `--from therefore` it has no error.")
}

fn vee_between_literals(text: &str) -> Option<Diagnostic> {
    let span = *infix_vees(text).first()?;
    let message = format!("This file is read as `clauses`, where `{}` is an atom.", span.text(text));
    ambiguous(
        Severity::Warning,
        span,
        message,
        "If it means or, remove it. If it is an atom, `--from clauses` says so.",
    )
}

/// A set of pairs without negations is also how a graph is written.
fn pairs_only(tree: &Tree) -> Option<Diagnostic> {
    let is_pair = |statement: &Statement| match statement.formula().map(|formula| &formula.kind) {
        Some(ExprKind::Chain(_, ends)) => ends.len() == 2 && ends.iter().all(|end| end.operands().is_empty()),
        _ => false,
    };
    let span = tree.statements.first().filter(|_| tree.statements.iter().all(is_pair))?.span;
    let message = "This file is read as `braces`, where each pair is a clause.".to_owned();
    ambiguous(
        Severity::Warning,
        span,
        message,
        "If the pairs are the edges of a graph, use `--from edges`. If not, `--from braces` says so.",
    )
}
