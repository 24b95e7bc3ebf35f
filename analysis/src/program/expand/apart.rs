//! Expands the formulas of another text with a program's `let`s, at no cost to that program or to each other.

use std::sync::Arc;

use prop_logic::{Budget, Cancel, Formula, Stopped};
use prop_syntax::{Code, Diagnostic, Expr, Name, TermKind};

use super::formula::{Expander, Slot, Spent};
use crate::program::resolve::{Region, ScopeId};
use crate::program::{Definition, Meaning, Program, ROOT, Source, Value};

/// In bytes. A variable can repeat a long name any number of times in one atom, whose text would fill the memory.
const LONGEST_ATOM: usize = 1 << 20;

pub(crate) struct Apart<'p> {
    original: &'p Program,
    source: Arc<Source>,
    /// The shared name for each of the source's names.
    names: Vec<Name>,
    /// It has the original's names and vocabulary, and no formulas but those made here.
    pub program: Program,
}

pub(crate) enum Unexpanded {
    Error(Box<Diagnostic>),
    /// It has more symbols than were allowed, or an atom too long to print.
    TooLarge,
    Stopped(Stopped),
}

impl<'p> Apart<'p> {
    pub fn new(original: &'p Program, source: Arc<Source>) -> Self {
        let mut program = original.emptied();
        let names = source.tree.names.iter().map(|(_, spelling)| program.atoms.names.intern(spelling)).collect();
        Self { original, source, names, program }
    }

    /// Forgets every formula and atom.
    pub fn clear(&mut self) {
        self.program.formulas = Default::default();
        self.program.atoms.truncate(0);
    }

    /// The formula of one of the source's statements, which must have one. The source's own `let`s play no part.
    pub fn expand(
        &mut self,
        statement: usize,
        scope: usize,
        max_size: usize,
        budget: &Budget,
    ) -> Result<Formula, Unexpanded> {
        let visible = self.original.definitions.iter().filter(|it| self.original.is_visible(it.place, scope));
        self.program.definitions = visible.map(|it| Definition { meaning: it.meaning.clone(), ..*it }).collect();
        let tree = &self.source.tree;
        let mut slots = vec![Slot::Free; self.names.len()];
        let mut is_number = vec![false; self.names.len()];
        let region = Region { file: ROOT, scope: ScopeId::new(scope) };
        for definition in &self.program.definitions {
            let spelling = &self.program.atoms.names[definition.name];
            let visible = self.original.resolution.find_let(region, spelling);
            let meaning = visible.and_then(|it| self.original.definitions[it.definition.index()].meaning.clone());
            if let Some((name, meaning)) = tree.names.find(spelling).zip(meaning) {
                is_number[name.index()] = matches!(meaning, Meaning::Value(Value::Int(_)));
                slots[name.index()] = meaning.into();
            }
        }
        let mut divisions = tree.divisions.iter().filter(|division| division.statement == statement);
        if let Some(division) = divisions.find(|it| it.names.iter().all(|name| is_number[name.index()])) {
            return Err(Unexpanded::Error(Box::new(division.error())));
        }

        let written = tree.statements[statement].formula().expect("the caller has checked that there is a formula");
        if self.longest_atom(written) > LONGEST_ATOM {
            return Err(Unexpanded::TooLarge);
        }
        let spent = Spent::default();
        let lets = (&self.original.resolution, region);
        self.program.named_sets = self.original.named_sets.clone();
        let cancel = Cancel::default();
        let mut expander =
            Expander::new(&mut self.program, &self.source, &self.names, &mut slots, lets, spent, &cancel);
        expander.max_size = expander.max_size.min(max_size);
        expander.budget = budget.clone();
        match (expander.sentence(written), budget.check()) {
            _ if expander.size() > max_size => Err(Unexpanded::TooLarge),
            (Err(error), Err(stopped)) if error.code == Code::Limit => Err(Unexpanded::Stopped(stopped)),
            (expanded, _) => expanded.map(|(formula, _)| formula).map_err(Unexpanded::Error),
        }
    }

    /// A bound on the text of any list of indices or tuple that `written` can expand to.
    fn longest_atom(&self, written: &Expr) -> usize {
        let mut most_parts = 0;
        let mut longest_name = "-9223372036854775808".len();
        written.walk(&mut |formula| {
            let terms = formula.terms();
            most_parts = most_parts.max(terms.len());
            for term in terms {
                term.walk(&mut |term| match &term.kind {
                    TermKind::Group(parts) => most_parts = most_parts.max(parts.len()),
                    &TermKind::Name(name) => longest_name = longest_name.max(self.source.tree.names[name].len()),
                    _ => {}
                });
            }
        });
        most_parts.saturating_mul(longest_name)
    }

    /// One of the original's formulas, over the atoms here.
    pub fn copy(&mut self, formula: Formula) -> Formula {
        self.program.copy_from(self.original, formula)
    }
}
