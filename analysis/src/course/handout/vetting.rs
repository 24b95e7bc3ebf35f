//! What makes a solution unfit to hand out or to grade against.

use prop_syntax::{Code, Diagnostic, Severity, StatementKind, TermKind, atom_spelling, excerpt};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Assignment;
use super::captures::Captures;
use super::outline::{Entry, Item};
use crate::lints::{all_findings, empty_file_finding, wrong_shape};
use crate::program::{Finding, Location, ROOT};

pub(super) fn findings(assignment: &Assignment, mut more: Vec<Finding>) -> Vec<Finding> {
    let program = assignment.program;
    let at = |place, scope, location: Location, mut diagnostic: Diagnostic| {
        if location.file == ROOT {
            return Finding::new(ROOT, diagnostic);
        }
        diagnostic.span = program.shown_at(place, scope).span;
        Finding::new(ROOT, diagnostic).related(location, "here")
    };
    let formulas: FxHashMap<_, _> = program.sentences.iter().map(|it| (it.place, it.formula)).collect();
    for task in &assignment.tasks {
        let StatementKind::Task(written) = &program.statement(task.place).kind else { continue };
        let label = &task.label;
        let span = written.body;
        let diagnostic = if written.formula.is_none() {
            Diagnostic::error(Code::OpenTask, span, format!("The task `{label}` has no solution yet."))
                .help("Write its sentence in place of `...`. Handouts and marks come from the finished solution.")
        } else if let Some(warning) =
            program.exercise_at(task.place).and_then(|it| wrong_shape(program, &program.exercises[it]))
        {
            warning
        } else {
            continue;
        };
        more.push(at(task.place, task.scope, Location { file: task.place.file, span }, diagnostic));
    }

    let shown = shown_words(assignment);
    for task in &assignment.tasks {
        let atoms = formulas.get(&task.place).map_or(Vec::new(), |&it| program.formulas.atoms_in(&[it]));
        let mut names = atoms.iter().map(|&atom| &program.atoms.names[program.atoms.predicate(atom)]);
        let Some(name) = names.find(|name| !shown.contains(*name)) else { continue };
        let location = program.location(task.place);
        let name = excerpt(name);
        let message = format!("The task `{}` uses the atom `{name}`, which the handout never names.", task.label);
        let warning = Diagnostic::warning(Code::HiddenAtom, location.span, message)
            .help("Students would have to guess its spelling. Declare it with `atom`, or name it in a `##` line.");
        more.push(at(task.place, task.scope, location, warning));
    }

    let captures = Captures::new(program);
    for item in &assignment.items {
        let Item::Statement(entry) = item else { continue };
        let Some((name, definition)) = captures.of(entry).in_terms else { continue };
        let location = Location { file: entry.place.file, span: name.span };
        let shown = &program.atoms.names[definition.name];
        let there = program.location(definition.place);
        let message = format!(
            "`{shown}` is a plain name at {}, but has a `let` at {}. A starter is one file, and cannot have both.",
            program.where_is(location),
            program.where_is(there),
        );
        let error = Diagnostic::error(Code::DuplicateName, name.span, message).help("Rename that `let`.");
        more.push(at(entry.place, entry.scope, location, error));
    }

    more.extend(empty_file_finding(program));
    let mut findings = all_findings(program, more);
    findings.retain(|finding| finding.diagnostic.severity != Severity::Hint);
    findings
}

/// The names and the words of descriptions that students get to see, spelt as atoms.
fn shown_words(assignment: &Assignment) -> FxHashSet<String> {
    let program = assignment.program;
    let mut shown = FxHashSet::default();
    for item in &assignment.items {
        let description = match item {
            Item::Note(note) => Some(note),
            Item::Open { description, .. } | Item::Statement(Entry { description, .. }) => description.as_ref(),
            Item::Close { .. } => None,
        };
        if let Some(text) = description {
            let words = text.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c));
            shown.extend(words.chain(text.split('"').skip(1).step_by(2)).map(atom_spelling));
        }
        let Item::Statement(entry) = item else { continue };
        let statement = program.statement(entry.place);
        let mut names = Vec::new();
        match &statement.kind {
            StatementKind::Atom(declaration) => names.push(declaration.name.name),
            StatementKind::Let(definition) => definition.value.walk(&mut |term| {
                if let TermKind::Name(name) = term.kind {
                    names.push(name);
                }
            }),
            _ => {}
        }
        shown.extend(names.into_iter().map(|name| program.files[entry.place.file].tree.names[name].to_owned()));
    }
    let given =
        program.sentences.iter().filter(|it| !matches!(program.statement(it.place).kind, StatementKind::Task(_)));
    let formulas: Vec<_> = given.map(|it| it.formula).chain(program.questions.iter().map(|it| it.formula)).collect();
    let predicates = program.formulas.atoms_in(&formulas).into_iter().map(|atom| program.atoms.predicate(atom));
    shown.extend(predicates.collect::<FxHashSet<_>>().into_iter().map(|name| program.atoms.names[name].to_owned()));
    shown
}
