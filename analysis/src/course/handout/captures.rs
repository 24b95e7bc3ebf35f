//! Finds the names of an imported statement that, once it is inlined, would mean a `let` that its file did not see.

use prop_syntax::{Expr, ExprKind, Ident, Name, Quantifier, StatementKind, Term, TermKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::Entry;
use crate::program::{Definition, Place, Program, ROOT};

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
    pub in_terms: Option<(Ident, &'p Definition)>,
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
        let statement = self.program.statement(entry.place);
        let mut captured = Captured::default();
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
        let mut pending = vec![file];
        let mut seen = FxHashSet::default();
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
