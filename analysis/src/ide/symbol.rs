//! What a name refers to, and every mention that refers to the same thing.

use prop_syntax::{Span, Statement, StatementKind, TermKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::index::{Mention, Role, scope_of};
use super::project::{Project, Region};
use crate::program::{Location, ROOT};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Label,
    /// A position among its file's variables.
    Variable(u32),
    /// The place of the name after `let`.
    Let(Location),
    Atom,
    Predicate,
    Member,
}

/// A mention in one of a project's files.
#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    pub file: usize,
    pub mention: Mention,
}

/// All that one name in the root is tied to.
pub(super) struct Usage {
    pub symbol: Symbol,
    /// By file, then in source order.
    pub occurrences: Vec<Occurrence>,
    /// The regions that some scope sees together with an occurrence. Empty for a variable or a label.
    pub neighbours: FxHashSet<Region>,
    /// The atom and the member of this name are one thing.
    pub members_are_atoms: bool,
}

impl Project {
    pub(super) fn symbol(&self, occurrence: Occurrence) -> Option<Symbol> {
        let defined = || self.find_let(occurrence.region(), self.name(occurrence)).map(Symbol::Let);
        Some(match occurrence.mention.role {
            Role::Keyword | Role::Parameter { .. } => return None,
            Role::Label => Symbol::Label,
            Role::Let => Symbol::Let(occurrence.location()),
            Role::Variable(variable) => Symbol::Variable(variable),
            Role::Formula => defined().unwrap_or(Symbol::Atom),
            Role::Atom => Symbol::Atom,
            Role::Predicate(_) => Symbol::Predicate,
            Role::Term => defined().unwrap_or(Symbol::Member),
        })
    }

    /// The name at the cursor, if it refers to something.
    pub(super) fn symbol_at(&self, offset: u32) -> Option<(Occurrence, Symbol)> {
        let occurrence = Occurrence { file: ROOT, mention: self.index(ROOT).mention_at(offset)? };
        Some((occurrence, self.symbol(occurrence)?))
    }

    pub(super) fn usage_at(&self, offset: u32) -> Option<Usage> {
        let (start, symbol) = self.symbol_at(offset)?;
        let local =
            |occurrences| Usage { symbol, occurrences, neighbours: Default::default(), members_are_atoms: false };
        Some(match symbol {
            Symbol::Label => local(vec![start]),
            Symbol::Variable(position) => {
                let variable = self.index(ROOT).variables[position as usize];
                let near = self.index(ROOT).mentions_in(variable.declaration.to(variable.reach)).iter();
                let same = near.filter(|mention| mention.role == start.mention.role);
                local(same.map(|&mention| Occurrence { file: ROOT, mention }).collect())
            }
            Symbol::Let(_) | Symbol::Predicate => self.spread(start, symbol, false),
            Symbol::Atom | Symbol::Member => {
                let both = self.spread(start, symbol, true);
                let is_one = both.neighbours.iter().any(|region| self.index(region.file).members_are_atoms);
                if is_one { both } else { self.spread(start, symbol, false) }
            }
        })
    }

    /// Every mention of `name` in `file`, whatever it refers to.
    pub(super) fn named(&self, file: usize, name: &str) -> impl Iterator<Item = Occurrence> + use<'_> {
        let name = self.files[file].tree.names.find(name);
        let mentions = if name.is_some() { self.index(file).mentions.as_slice() } else { &[] };
        mentions.iter().filter(move |it| Some(it.name) == name).map(move |&mention| Occurrence { file, mention })
    }

    pub(super) fn name(&self, occurrence: Occurrence) -> &str {
        &self.files[occurrence.file].tree.names[occurrence.mention.name]
    }

    pub(super) fn statement(&self, location: Location) -> Option<&Statement> {
        let tree = &self.files[location.file].tree;
        tree.statement_at(location.span.start).map(|index| &tree.statements[index])
    }

    /// Whether the `let` whose name is at `definition` is of a set.
    pub(super) fn is_set(&self, mut definition: Location) -> bool {
        // The bound ends a circle such as `let a = a`.
        for _ in 0..16 {
            let Some(statement) = self.statement(definition) else { break };
            let StatementKind::Let(written) = &statement.kind else { break };
            let TermKind::Name(alias) = written.value.kind else {
                return matches!(written.value.kind, TermKind::Set(_) | TermKind::Range(_));
            };
            let region = Region { file: definition.file, scope: scope_of(statement) };
            let Some(next) = self.find_let(region, &self.files[region.file].tree.names[alias]) else { break };
            definition = next;
        }
        false
    }

    /// Two problems that both say `A` mean different things, unless a scope that both see says it too. So this takes
    /// in the regions that are seen together with a mention, then those seen together with theirs, and so on.
    fn spread(&self, start: Occurrence, symbol: Symbol, members_are_atoms: bool) -> Usage {
        let mut usage = Usage { symbol, occurrences: Vec::new(), neighbours: Default::default(), members_are_atoms };
        let mut by_file: FxHashMap<usize, FxHashMap<u32, Vec<Occurrence>>> = FxHashMap::default();
        let mut viewers = FxHashSet::default();
        let mut reached = vec![start.region()];
        while !reached.is_empty() {
            let new_viewers = self.walk_up(std::mem::take(&mut reached), &mut viewers);
            for region in self.walk_down(new_viewers, &mut usage.neighbours) {
                let by_scope = by_file.entry(region.file).or_insert_with(|| {
                    let mut by_scope: FxHashMap<_, Vec<_>> = FxHashMap::default();
                    for it in self.named(region.file, self.name(start)).filter(|&it| usage.takes_in(self, it)) {
                        by_scope.entry(it.mention.scope).or_default().push(it);
                    }
                    by_scope
                });
                let found = by_scope.remove(&region.scope).unwrap_or_default();
                reached.extend(found.iter().any(|&it| self.symbol(it).is_some()).then_some(region));
                usage.occurrences.extend(found);
            }
        }
        usage.occurrences.sort_by_key(|it| it.location());
        usage
    }
}

impl Usage {
    /// Whether `occurrence` would be this symbol if it had its name and stood among its neighbours.
    pub fn takes_in(&self, project: &Project, occurrence: Occurrence) -> bool {
        let may_be_member = occurrence.mention.role == Role::Parameter { is_described: false };
        match project.symbol(occurrence).or(may_be_member.then_some(Symbol::Member)) {
            Some(Symbol::Atom | Symbol::Member) if self.members_are_atoms => true,
            other => other == Some(self.symbol),
        }
    }
}

impl Occurrence {
    pub fn region(self) -> Region {
        Region { file: self.file, scope: self.mention.scope }
    }

    pub fn location(self) -> Location {
        Location { file: self.file, span: self.span() }
    }

    pub fn span(self) -> Span {
        self.mention.span
    }
}
