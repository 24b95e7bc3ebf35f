//! The outline of a file, and the search for a name in many files.

use std::sync::Arc;

use prop_syntax::{Broken, Span, Statement, StatementKind, TermKind, excerpt};
use rustc_hash::FxHashSet;

use super::match_rank;
use crate::program::Source;
use crate::program::resolve::Role;

/// More would not be read, and the search runs again at each key.
const MOST_RESULTS: usize = 500;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Never blank.
    pub name: String,
    pub kind: EntryKind,
    pub detail: String,
    pub span: Span,
    /// The part of `span` to put the cursor on.
    pub focus: Span,
    /// The statements of a problem.
    pub children: Vec<Entry>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    Problem,
    Set,
    Number,
    Atom,
    Predicate,
    Sentence,
    Task,
    Question,
}

/// Problems, `let`s, declarations, questions and whatever has a label, in source order.
pub fn outline(source: &Source) -> Vec<Entry> {
    let problems = source.tree.problems.iter().map(|problem| {
        let name = Some(excerpt(&problem.title)).filter(|title| !title.is_empty()).unwrap_or("problem".to_owned());
        Entry::new(name, EntryKind::Problem, String::new(), problem.span, problem.header)
    });
    let mut problems: Vec<_> = problems.collect();
    let mut entries = Vec::new();
    for statement in &source.tree.statements {
        let list = statement.problem.map_or(&mut entries, |problem| &mut problems[problem as usize].children);
        list.extend(entry(source, statement));
    }
    entries.append(&mut problems);
    entries.sort_by_key(|entry| entry.span);
    entries
}

/// The best matches for `query` among the outlines and the atoms of `sources`: each with the position of its source,
/// and the title of its problem.
pub fn search(sources: &[Arc<Source>], query: &str) -> Vec<(usize, Option<String>, Entry)> {
    let mut by_rank: [Vec<_>; 3] = Default::default();
    for (file, source) in sources.iter().enumerate() {
        let mut offer = |problem: Option<&str>, entry: Entry| {
            let list = match_rank(query, &entry.name).map(|rank| &mut by_rank[rank as usize]);
            if let Some(list) = list.filter(|list| list.len() < MOST_RESULTS) {
                list.push((file, problem.map(str::to_owned), entry));
            }
        };
        for mut entry in outline(source) {
            let children = std::mem::take(&mut entry.children);
            let title = entry.name.clone();
            offer(None, entry);
            children.into_iter().for_each(|child| offer(Some(&title), child));
        }
        undeclared_atoms(source, query).for_each(|entry| offer(None, entry));
    }
    by_rank.into_iter().flatten().take(MOST_RESULTS).collect()
}

fn entry(source: &Source, statement: &Statement) -> Option<Entry> {
    let shown = |span: Span| excerpt(span.text(&source.text));
    let formula = || statement.formula().map(|formula| shown(formula.span)).unwrap_or_default();
    let (ident, kind, detail) = match &statement.kind {
        StatementKind::Let(definition) => {
            let is_set = matches!(definition.value.kind, TermKind::Set(_) | TermKind::Range(_));
            (definition.name, if is_set { EntryKind::Set } else { EntryKind::Number }, shown(definition.value.span))
        }
        StatementKind::Broken(Broken::Let(name)) => ((*name)?, EntryKind::Set, String::new()),
        StatementKind::Atom(atom) => {
            let kind = if atom.parameters.is_empty() { EntryKind::Atom } else { EntryKind::Predicate };
            (atom.name, kind, excerpt(atom.description.as_deref().unwrap_or_default()))
        }
        StatementKind::Question(question) if statement.label.is_none() => {
            let name = format!("{} {}", question.kind.name(), formula());
            return Some(Entry::new(name, EntryKind::Question, String::new(), statement.span, statement.span));
        }
        StatementKind::Question(_) | StatementKind::Broken(Broken::Question) => {
            (statement.label?, EntryKind::Question, formula())
        }
        StatementKind::Task(_) | StatementKind::Broken(Broken::Task) => (statement.label?, EntryKind::Task, formula()),
        _ => (statement.label?, EntryKind::Sentence, formula()),
    };
    Some(Entry::new(source.tree.names[ident.name].to_owned(), kind, detail, statement.span, ident.span))
}

/// The first use of each, if it matches `query`.
fn undeclared_atoms<'a>(source: &'a Source, query: &'a str) -> impl Iterator<Item = Entry> + 'a {
    let atoms = source.index().mentions.iter().filter_map(|mention| match mention.role {
        Role::Formula | Role::Atom => Some((mention, false)),
        Role::Predicate(_) => Some((mention, true)),
        _ => None,
    });
    let mut seen: FxHashSet<_> = atoms.clone().filter(|it| it.0.declares).map(|it| (it.0.name, it.1)).collect();
    atoms.filter(move |it| seen.insert((it.0.name, it.1))).filter_map(move |(mention, has_indices)| {
        let name = &source.tree.names[mention.name];
        let kind = if has_indices { EntryKind::Predicate } else { EntryKind::Atom };
        match_rank(query, name).map(|_| Entry::new(name.to_owned(), kind, String::new(), mention.span, mention.span))
    })
}

impl Entry {
    /// A course format may have a title or a label outside what it names, so `span` grows to hold `focus`.
    fn new(name: String, kind: EntryKind, detail: String, span: Span, focus: Span) -> Self {
        let span = Span { start: span.start.min(focus.start), end: span.end.max(focus.end) };
        Self { name, kind, detail, span, focus, children: Vec::new() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    fn show(entries: &[Entry]) -> String {
        let one = |it: &Entry| format!("{:?} {} ({})[{}]", it.kind, it.name, it.detail, show(&it.children));
        entries.iter().map(one).collect::<Vec<_>>().join(", ").replace("[]", "").replace(" ()", "")
    }

    #[test]
    fn problems_hold_their_statements() {
        let text = "let S = 1..3\natom P(x) \"p\"\nA\nproblem \" \" {\n r: A or\n  B\n ? A\n task t: ...\n}\nbad: A or";
        assert_eq!(
            show(&outline(Fixture::new(text).project.file(0))),
            "Set S (1..3), Predicate P (p), Problem problem[Sentence r (A or B), Question query A, Task t], Sentence bad"
        );
    }

    #[test]
    fn a_search_puts_the_closest_first_and_finds_undeclared_atoms() {
        let project =
            Fixture::new("Train; atom Train; Dry\n--- b.prop\nproblem \"P\" { r_a_i_n: Rain or Rain }").project;
        let found = search(&project.resolution.files, "rain");
        let found: Vec<_> = found.iter().map(|(file, problem, it)| (*file, problem.as_deref(), &*it.name)).collect();
        assert_eq!(found, [(1, None, "Rain"), (0, None, "Train"), (1, Some("P"), "r_a_i_n")]);
    }
}
