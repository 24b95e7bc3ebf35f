//! Where and how each name is written. One walk counts them all, and a lint walks again only if it has a suspect.

use prop_syntax::{Expr, ExprKind, Ident, Name, Quantifier, Span, StatementKind, Term, TermKind, tokenize};

use crate::program::expand::scope_of;
use crate::program::{Location, Place, Program, ROOT, TOP_LEVEL};

/// A name that no quantifier binds, or a variable where it is introduced.
#[derive(Clone, Copy)]
pub(crate) struct Mention<'a> {
    /// In the program's table.
    pub name: Name,
    pub span: Span,
    pub place: Place,
    /// Other files count as the top level.
    pub scope: usize,
    pub part: Part<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    /// An atom or a predicate in a formula, with its indices.
    Atom(&'a [Term]),
    Declared(&'a [Term]),
    /// A whole index, of this predicate and at this position.
    Index(Name, usize),
    /// In a set that is written out.
    Member,
    /// With the set that it ranges over, if it has that to itself.
    Variable(Option<&'a Term>),
    /// Anywhere else in a term.
    Term,
    /// In a statement with a syntax error.
    Unread,
}

/// All the mentions of one name, summed up.
#[derive(Clone, Copy, Default)]
pub(crate) struct Usage {
    /// Without those as a variable.
    pub count: u32,
    /// The number of indices in its first mention as an atom or a predicate.
    pub arity: Option<u16>,
    pub has_many_arities: bool,
    pub is_index: bool,
    pub is_member: bool,
    pub is_variable: bool,
    pub is_unread: bool,
    pub is_defined: bool,
}

pub(crate) struct Mentions<'a> {
    pub program: &'a Program,
    usage: Vec<Usage>,
}

impl<'a> Mentions<'a> {
    pub fn of(program: &'a Program) -> Self {
        let mut usage = vec![Usage::default(); program.atoms.names.count()];
        program.definitions.iter().for_each(|definition| usage[definition.name.index()].is_defined = true);
        walk(program, |mention| {
            let usage = &mut usage[mention.name.index()];
            match mention.part {
                Part::Atom(indices) | Part::Declared(indices) => {
                    let arity = u16::try_from(indices.len()).unwrap_or(u16::MAX);
                    usage.has_many_arities |= *usage.arity.get_or_insert(arity) != arity;
                }
                Part::Index(..) => usage.is_index = true,
                Part::Member => usage.is_member = true,
                Part::Variable(_) => return usage.is_variable = true,
                Part::Unread => usage.is_unread = true,
                Part::Term => {}
            }
            usage.count += 1;
        });
        Self { program, usage }
    }

    pub fn usage(&self, name: Name) -> Usage {
        self.usage[name.index()]
    }

    pub fn spelling(&self, name: Name) -> &'a str {
        &self.program.atoms.names[name]
    }

    pub fn names(&self) -> impl Iterator<Item = (Name, &'a str, Usage)> {
        self.program.atoms.names.iter().map(|(name, spelling)| (name, spelling, self.usage(name)))
    }

    /// The mentions of `names`: the root's first, and each file's in source order.
    pub fn find(&self, names: impl IntoIterator<Item = Name>) -> Vec<Mention<'a>> {
        let mut names = names.into_iter().peekable();
        let mut found = Vec::new();
        if names.peek().is_some() {
            let mut is_wanted = vec![false; self.usage.len()];
            names.for_each(|name| is_wanted[name.index()] = true);
            walk(self.program, |mention| found.extend(is_wanted[mention.name.index()].then_some(mention)));
        }
        found
    }

    /// Whether it is written as an atom without indices.
    pub fn is_plain_atom(&self, spelling: &str) -> bool {
        self.program.atoms.names.find(spelling).is_some_and(|name| self.usage(name).arity == Some(0))
    }
}

impl Mention<'_> {
    pub fn location(&self) -> Location {
        Location { file: self.place.file, span: self.span }
    }

    /// Whether some scope sees both.
    pub fn meets(&self, other: &Mention) -> bool {
        self.scope == other.scope || self.scope == TOP_LEVEL || other.scope == TOP_LEVEL
    }

    /// The number of indices of an atom, a predicate or a declaration.
    pub fn arity(&self) -> Option<usize> {
        match self.part {
            Part::Atom(indices) | Part::Declared(indices) => Some(indices.len()),
            _ => None,
        }
    }
}

fn walk<'a>(program: &'a Program, mut visit: impl FnMut(Mention<'a>)) {
    for (file, source) in program.files.iter().enumerate() {
        let translate = |(_, spelling)| program.atoms.names.find(&program.root().format.respell(spelling));
        let names = if file == ROOT { Vec::new() } else { source.tree.names.iter().map(translate).collect() };
        let place = Place { file, statement: 0 };
        let bound = vec![0; source.tree.names.count()];
        let mut walk = Walk { visit: &mut visit, names, bound, place, scope: TOP_LEVEL };
        for (index, statement) in source.tree.statements.iter().enumerate() {
            walk.place.statement = index;
            walk.scope = scope_of(statement);
            match &statement.kind {
                _ if file != ROOT && statement.problem.is_some() => {}
                StatementKind::Let(definition) => walk.term(&definition.value, Part::Term),
                StatementKind::Atom(atom) => walk.report(atom.name, Part::Declared(&atom.parameters)),
                StatementKind::Broken(_) => {
                    let text = statement.span.text(&source.text);
                    let names = tokenize(text).into_iter().filter_map(|it| source.tree.names.find(it.span.text(text)));
                    names.for_each(|name| walk.report(Ident { name, span: statement.span }, Part::Unread));
                }
                _ => statement.formula().into_iter().for_each(|formula| walk.formula(formula)),
            }
        }
    }
}

struct Walk<'v, V> {
    visit: &'v mut V,
    /// The program's name for each of the file's names. The root needs none.
    names: Vec<Option<Name>>,
    /// How many of the quantifiers around this point bind each name.
    bound: Vec<u32>,
    place: Place,
    scope: usize,
}

impl<'a, V: FnMut(Mention<'a>)> Walk<'_, V> {
    fn translate(&self, name: Name) -> Option<Name> {
        if self.place.file == ROOT { Some(name) } else { self.names[name.index()] }
    }

    fn report(&mut self, Ident { name, span }: Ident, part: Part<'a>) {
        if let Some(name) = self.translate(name) {
            (self.visit)(Mention { name, span, place: self.place, scope: self.scope, part });
        }
    }

    fn formula(&mut self, formula: &'a Expr) {
        match &formula.kind {
            &ExprKind::Atom { name, quoted } if quoted || self.bound[name.index()] == 0 => {
                self.report(Ident { name, span: formula.span }, Part::Atom(&[]));
            }
            ExprKind::Indexed(atom) => {
                self.report(atom.predicate, Part::Atom(&atom.indices));
                let predicate = self.translate(atom.predicate.name);
                for (position, index) in atom.indices.iter().enumerate() {
                    self.term(index, predicate.map_or(Part::Term, |predicate| Part::Index(predicate, position)));
                }
            }
            ExprKind::Quantified(quantified) => {
                if let Quantifier::Count(_, count) = &quantified.quantifier {
                    self.term(count, Part::Term);
                }
                for binder in &quantified.binders {
                    self.term(&binder.set, Part::Term);
                    for &variable in &binder.variables {
                        self.report(variable, Part::Variable((binder.variables.len() == 1).then_some(&binder.set)));
                        self.bound[variable.name.index()] += 1;
                    }
                }
                quantified.condition.iter().for_each(|condition| self.term(condition, Part::Term));
                self.formula(&quantified.body);
                quantified.variables().for_each(|variable| self.bound[variable.name.index()] -= 1);
            }
            kind => {
                if let ExprKind::CountOf(count) = kind {
                    self.term(&count.count, Part::Term);
                }
                formula.operands().iter().for_each(|operand| self.formula(operand));
            }
        }
    }

    fn term(&mut self, term: &'a Term, part: Part<'a>) {
        match &term.kind {
            TermKind::Int(_) => {}
            &TermKind::Name(name) if self.bound[name.index()] == 0 => {
                self.report(Ident { name, span: term.span }, part)
            }
            TermKind::Name(_) => {}
            TermKind::Set(members) => members.iter().for_each(|member| self.term(member, Part::Member)),
            TermKind::Group(parts) => parts.iter().for_each(|inner| self.term(inner, part)),
            TermKind::Negative(inner) | TermKind::Abs(inner) | TermKind::Not(inner) => self.term(inner, Part::Term),
            TermKind::Range(pair) | TermKind::Compare(_, pair) => pair.iter().for_each(|it| self.term(it, Part::Term)),
            TermKind::All(parts) | TermKind::Any(parts) => parts.iter().for_each(|it| self.term(it, Part::Term)),
            TermKind::Arithmetic(first, rest) => {
                self.term(first, Part::Term);
                rest.iter().for_each(|(_, operand)| self.term(operand, Part::Term));
            }
        }
    }
}
