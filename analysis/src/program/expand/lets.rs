//! Which `let` each name refers to.

use prop_syntax::{
    Broken, Code, Diagnostic, Expr, ExprKind, Ident, Let, Name, Quantifier, Span, Statement, StatementKind, Term,
    TermKind,
};
use rustc_hash::FxHashMap;

use super::formula::Slot;
use super::{Builder, Refusal, Unit, scope_of};
use crate::program::{Definition, Meaning, Place, Program, TOP_LEVEL, Value};

/// The `let`s that one file sees, by name and scope.
#[derive(Default)]
pub(super) struct Lets {
    visible: FxHashMap<(Name, usize), Visible>,
    /// For each name, the problems that have it.
    in_problems: FxHashMap<Name, Vec<usize>>,
}

#[derive(Clone, Copy)]
struct Visible {
    definition: u32,
    /// The `let` or `import` in this file that brings it in.
    from: Span,
}

impl Lets {
    pub fn top_level(&self) -> Vec<u32> {
        let mut all: Vec<_> =
            self.visible.iter().filter(|(key, _)| key.1 == TOP_LEVEL).map(|it| it.1.definition).collect();
        all.sort_unstable();
        all
    }

    /// For text outside the file, which is neither above nor below anything.
    pub fn without_order(mut self) -> Self {
        self.visible.values_mut().for_each(|visible| visible.from = Span::at(0));
        self
    }

    /// A problem's own entry is there only if it came first.
    fn find(&self, name: Name, scope: usize) -> Option<Visible> {
        self.visible.get(&(name, scope)).or_else(|| self.visible.get(&(name, TOP_LEVEL))).copied()
    }

    /// Fails with the other definition, if the scope has one of that name.
    fn add(&mut self, name: Name, scope: usize, new: Visible) -> Result<(), u32> {
        let problems = self.in_problems.get(&name).filter(|_| scope == TOP_LEVEL).into_iter().flatten();
        let rival = problems
            .chain([&scope])
            .filter_map(|&scope| self.find(name, scope))
            .find(|rival| rival.definition != new.definition);
        if let Some(rival) = rival {
            return Err(rival.definition);
        }
        if self.find(name, scope).is_none() {
            self.visible.insert((name, scope), new);
            if scope != TOP_LEVEL {
                self.in_problems.entry(name).or_default().push(scope);
            }
        }
        Ok(())
    }
}

impl Builder<'_> {
    /// Notes the names that a `let` or an `import` brings in. Returns the imported file, if there is one.
    pub(super) fn collect_names(&mut self, unit: &mut Unit, index: usize, statement: &Statement) -> Option<usize> {
        let place = Place { file: unit.file, statement: index };
        let scope = scope_of(statement);
        let from = statement.span;
        let mut clash = None;
        let mut imported = None;
        match &statement.kind {
            StatementKind::Import(import) => {
                let file = *imported.insert(self.import(unit, place, scope, import)?);
                for &definition in &self.modules[file].lets {
                    let name = self.program.definitions[definition as usize].name;
                    let added = unit.lets.add(name, scope, Visible { definition, from });
                    clash = clash.or(added.err().map(|rival| (rival, import.span)));
                }
            }
            _ => {
                let ident = defined_by(statement)?;
                let name = unit.names[ident.name.index()];
                let definition = self.program.definitions.len() as u32;
                self.program.definitions.push(Definition { place, name, meaning: None, is_used: false });
                clash = unit.lets.add(name, scope, Visible { definition, from }).err().map(|rival| (rival, ident.span));
            }
        }
        if let Some((rival, span)) = clash {
            let rival = &self.program.definitions[rival as usize];
            let name = &self.program.atoms.names[rival.name];
            let there = self.program.location(rival.place);
            let message = format!("`{name}` is defined twice: it has a `let` at {} too.", self.program.where_is(there));
            let error = Diagnostic::error(Code::DuplicateName, span, message)
                .help("Rename one of them. A problem shares the names of the top level and of its imports.");
            self.refuse(unit, index, error.into());
        }
        imported
    }

    pub(super) fn evaluate_let(
        &mut self,
        unit: &mut Unit,
        index: usize,
        scope: usize,
        written: &Let,
    ) -> Result<(), Refusal> {
        let mut resolver = Resolver::new(&mut self.program, unit, scope);
        resolver.term(&written.value);
        resolver.finish(index)?;
        let meaning = self.with_expander(unit, |expander| expander.meaning(&written.value))?;
        if let Some(visible) = unit.lets.find(unit.names[written.name.name.index()], scope) {
            self.program.definitions[visible.definition as usize].meaning = Some(meaning);
        }
        Ok(())
    }

    /// Fills the slots of the names in `formula`. It looks at each, even in a body that no binding will reach.
    pub(super) fn resolve_formula(
        &mut self,
        unit: &mut Unit,
        index: usize,
        scope: usize,
        formula: &Expr,
    ) -> Result<(), Refusal> {
        let has_lets = !unit.lets.visible.is_empty();
        let mut resolver = Resolver::new(&mut self.program, unit, scope);
        if has_lets {
            resolver.formula(formula);
        }
        resolver.finish(index)
    }
}

fn defined_by(statement: &Statement) -> Option<Ident> {
    match &statement.kind {
        StatementKind::Let(definition) => Some(definition.name),
        StatementKind::Broken(Broken::Let(name)) => *name,
        _ => None,
    }
}

struct Resolver<'a> {
    program: &'a mut Program,
    unit: &'a mut Unit,
    scope: usize,
    /// How many of the quantifiers around this point bind each name.
    variables: FxHashMap<Name, usize>,
    refusal: Option<Refusal>,
}

impl<'a> Resolver<'a> {
    fn new(program: &'a mut Program, unit: &'a mut Unit, scope: usize) -> Self {
        Self { program, unit, scope, variables: FxHashMap::default(), refusal: None }
    }

    fn formula(&mut self, formula: &Expr) {
        match &formula.kind {
            ExprKind::Atom { name, quoted: false } => self.name(*name, formula.span),
            ExprKind::Quantified(quantified) => {
                if let Quantifier::Count(_, count) = &quantified.quantifier {
                    self.term(count);
                }
                for binder in &quantified.binders {
                    self.term(&binder.set);
                    binder.variables.iter().for_each(|variable| *self.variables.entry(variable.name).or_default() += 1);
                }
                quantified.condition.iter().for_each(|condition| self.term(condition));
                self.formula(&quantified.body);
                quantified.variables().for_each(|variable| *self.variables.entry(variable.name).or_default() -= 1);
            }
            _ => {
                formula.terms().into_iter().for_each(|term| self.term(term));
                formula.operands().iter().for_each(|operand| self.formula(operand));
            }
        }
    }

    fn term(&mut self, term: &Term) {
        term.walk(&mut |term| {
            if let TermKind::Name(name) = term.kind {
                self.name(name, term.span);
            }
        });
    }

    fn name(&mut self, name: Name, span: Span) {
        if self.variables.get(&name).is_some_and(|&binders| binders > 0) {
            return;
        }
        self.unit.slots[name.index()] = Slot::Free;
        let Some(visible) = self.unit.lets.find(self.unit.names[name.index()], self.scope) else { return };
        let definition = &mut self.program.definitions[visible.definition as usize];
        definition.is_used = true;
        if span.start < visible.from.end {
            let error = too_early(self.unit, name, span, visible.from, definition.place.file == self.unit.file);
            self.refusal.get_or_insert(error.into());
        } else if let Some(meaning) = &definition.meaning {
            self.unit.slots[name.index()] = Slot::from(meaning.clone());
        } else {
            self.refusal.get_or_insert(Refusal::Quiet);
        }
    }

    /// Also refuses a statement whose `//` comment reads as a division.
    fn finish(self, statement: usize) -> Result<(), Refusal> {
        let is_number = |name: &Name| {
            let visible = self.unit.lets.find(self.unit.names[name.index()], self.scope);
            let meaning = visible.and_then(|it| self.program.definitions[it.definition as usize].meaning.as_ref());
            matches!(meaning, Some(Meaning::Value(Value::Int(_))))
        };
        let divisions = &self.unit.source.tree.divisions;
        let first = divisions.partition_point(|division| division.statement < statement);
        let mut here = divisions[first..].iter().take_while(|division| division.statement == statement);
        let division = here.find(|division| division.names.iter().all(is_number));
        division.map(|division| division.error().into()).or(self.refusal).map_or(Ok(()), Err)
    }
}

fn too_early(unit: &Unit, name: Name, span: Span, from: Span, is_own: bool) -> Diagnostic {
    let name = &unit.source.tree.names[name];
    let line = unit.source.line_number(from.start);
    if from.start <= span.start {
        return Diagnostic::error(Code::UndefinedName, span, format!("`{name}` is used in its own `let`."))
            .help("Give the new number or set another name.");
    }
    let statement = if is_own { "let" } else { "import" };
    Diagnostic::error(Code::UndefinedName, span, format!("`{name}` is used above its `{statement}` on line {line}."))
        .help(format!("Move that `{statement}` above this line."))
}
