//! What makes a solution unfit to hand out or to grade against.

use prop_syntax::{Code, Diagnostic, Expr, ExprKind, Ident, Name, Quantifier, Severity, StatementKind, Term, TermKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Assignment;
use super::outline::{Entry, Item};
use crate::grade::is_cnf;
use crate::{Definition, Finding, Location, Place, Program, ROOT, all_findings, empty_file_finding};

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
        let (label, span) = (&task.label, written.body);
        let diagnostic = if written.formula.is_none() {
            Diagnostic::error(Code::OpenTask, span, format!("The task `{label}` has no solution yet."))
                .help("Write its sentence in place of `...`. Handouts and marks come from the finished solution.")
        } else if task.needs_cnf && formulas.get(&task.place).is_some_and(|&it| !is_cnf(&program.formulas, it)) {
            Diagnostic::warning(Code::TaskShape, span, format!("The task `{label}` asks for CNF, but this is not CNF."))
                .help("A student who wrote it would earn no points. `prop cnf` gives its clauses.")
        } else {
            continue;
        };
        more.push(at(task.place, task.scope, Location { file: task.place.file, span }, diagnostic));
    }

    let captures = Captures::new(program);
    for item in &assignment.items {
        let Item::Statement(entry) = item else { continue };
        let Some((name, definition)) = captures.of(entry).in_terms else { continue };
        let location = Location { file: entry.place.file, span: name.span };
        let (shown, there) = (&program.atoms.names[definition.name], program.location(definition.place));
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

/// Finds the names of an imported statement that, once it is inlined, would mean a `let` that its file did not see.
pub(super) struct Captures<'p> {
    program: &'p Program,
    definitions: FxHashMap<&'p str, Vec<&'p Definition>>,
    /// The files that each file imports itself.
    imports: FxHashMap<usize, Vec<usize>>,
}

#[derive(Default)]
pub(super) struct Captured<'p> {
    /// Quotes keep these apart.
    pub atoms: Vec<Ident>,
    /// The first in an index or a set, where nothing does.
    in_terms: Option<(Ident, &'p Definition)>,
}

impl<'p> Captures<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut captures = Self { program, definitions: FxHashMap::default(), imports: FxHashMap::default() };
        for definition in &program.definitions {
            captures.definitions.entry(&program.atoms.names[definition.name]).or_default().push(definition);
        }
        program.imports.iter().for_each(|&(place, file)| captures.imports.entry(place.file).or_default().push(file));
        captures
    }

    pub fn of(&self, entry: &Entry) -> Captured<'p> {
        let (statement, mut captured) = (self.program.statement(entry.place), Captured::default());
        if entry.place.file == ROOT || self.definitions.is_empty() {
            return captured;
        }
        let mut free = FreeNames::default();
        statement.formula().into_iter().for_each(|formula| free.formula(formula));
        if let StatementKind::Let(definition) = &statement.kind {
            free.term(&definition.value);
        }
        captured.atoms = free.atoms.into_iter().filter(|it| self.captor(entry, it.name).is_some()).collect();
        captured.in_terms = free.in_terms.into_iter().find_map(|it| Some((it, self.captor(entry, it.name)?)));
        captured
    }

    fn captor(&self, entry: &Entry, name: Name) -> Option<&'p Definition> {
        let definitions = self.definitions.get(&self.program.files[entry.place.file].tree.names[name])?;
        let definition = definitions.iter().find(|it| self.program.is_visible(it.place, entry.scope))?;
        (!self.sees(entry.place.file, definition.place)).then_some(definition)
    }

    fn sees(&self, file: usize, definition: Place) -> bool {
        let (mut pending, mut seen) = (vec![file], FxHashSet::default());
        while let Some(file) = pending.pop() {
            if file == definition.file {
                return true;
            }
            pending.extend(self.imports.get(&file).into_iter().flatten().filter(|&&it| seen.insert(it)));
        }
        false
    }
}

/// The unquoted names that no quantifier binds.
#[derive(Default)]
struct FreeNames {
    atoms: Vec<Ident>,
    in_terms: Vec<Ident>,
    bound: Vec<Name>,
}

impl FreeNames {
    fn formula(&mut self, formula: &Expr) {
        match &formula.kind {
            &ExprKind::Atom { name, quoted: false } if !self.bound.contains(&name) => {
                self.atoms.push(Ident { name, span: formula.span });
            }
            ExprKind::Quantified(quantified) => {
                let outer = self.bound.len();
                if let Quantifier::Count(_, count) = &quantified.quantifier {
                    self.term(count);
                }
                for binder in &quantified.binders {
                    self.term(&binder.set);
                    self.bound.extend(binder.variables.iter().map(|variable| variable.name));
                }
                quantified.condition.iter().for_each(|condition| self.term(condition));
                self.formula(&quantified.body);
                self.bound.truncate(outer);
            }
            _ => {
                formula.terms().into_iter().for_each(|term| self.term(term));
                formula.operands().iter().for_each(|operand| self.formula(operand));
            }
        }
    }

    fn term(&mut self, term: &Term) {
        term.walk(&mut |term| match term.kind {
            TermKind::Name(name) if !self.bound.contains(&name) => self.in_terms.push(Ident { name, span: term.span }),
            _ => {}
        });
    }
}
