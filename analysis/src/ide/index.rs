//! Every name that one file mentions, with the part that it plays there. Broken statements are included.

use prop_syntax::{ExprKind, Format, Name, Span, Statement, StatementKind, TermKind, Token, tokenize};

use super::scan::Scanner;
use crate::program::{Source, TOP_LEVEL};

#[derive(Debug, Default)]
pub(crate) struct Index {
    /// A course format has none.
    pub(super) tokens: Vec<Token>,
    /// In source order.
    pub(super) mentions: Vec<Mention>,
    pub(super) variables: Vec<Variable>,
    /// A variable or a `let` may stand for an atom, as in `exists s in {Amy, Bob}: s`. Then members are atoms too.
    pub(super) members_are_atoms: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mention {
    pub span: Span,
    pub name: Name,
    pub role: Role,
    pub scope: u32,
    /// It introduces the name: in a `let`, an `atom`, a quantifier or a label, or among the members of a `let`.
    pub declares: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A word such as `task` or `entailed`, which is a name elsewhere.
    Keyword,
    Label,
    /// The name after `let`.
    Let,
    /// A position in [`Index::variables`].
    Variable(u32),
    /// An unbound name in a formula: an atom, unless a `let` has that name.
    Formula,
    /// An atom whatever is bound: it is quoted, or it follows `atom`.
    Atom,
    /// The name before this many indices.
    Predicate(u32),
    /// An unbound name in a term: a member, unless a `let` has that name.
    Term,
    /// An index in an `atom` declaration. Unless the description refers to it, it may be meant as a member.
    Parameter {
        is_described: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    pub name: Name,
    pub declaration: Span,
    /// The set that it ranges over.
    pub set: Span,
    /// Where it is bound: from the end of its set to the end of the body.
    pub reach: Span,
}

impl Index {
    pub(super) fn of(source: &Source) -> &Self {
        source.index.get_or_init(|| if source.format == Format::Prop { scan(source) } else { atoms_of_tree(source) })
    }

    /// The name that the cursor is on or just after.
    pub(super) fn mention_at(&self, offset: u32) -> Option<Mention> {
        let last = self.mentions.partition_point(|mention| mention.span.start <= offset).checked_sub(1)?;
        Some(self.mentions[last]).filter(|mention| mention.span.touches(offset))
    }

    /// Those that overlap `span`.
    pub(super) fn mentions_in(&self, span: Span) -> &[Mention] {
        let rest = &self.mentions[self.mentions.partition_point(|mention| mention.span.end <= span.start)..];
        &rest[..rest.partition_point(|mention| mention.span.start < span.end)]
    }

    /// Those that overlap `span`.
    pub(super) fn tokens_in(&self, span: Span) -> &[Token] {
        let rest = &self.tokens[self.tokens.partition_point(|token| token.span.end <= span.start)..];
        &rest[..rest.partition_point(|token| token.span.start < span.end)]
    }
}

fn scan(source: &Source) -> Index {
    let tokens = tokenize(&source.text);
    let mut scanner = Scanner::new(&source.text);
    let mut rest = tokens.as_slice();
    let mut has_alias = false;
    for statement in &source.tree.statements {
        rest = &rest[rest.iter().take_while(|token| token.span.start < statement.span.start).count()..];
        let length = rest.iter().take_while(|token| token.span.start < statement.span.end).count();
        scanner.read(statement, &rest[..length]);
        scanner.finish(statement.span.end);
        if let StatementKind::Let(definition) = &statement.kind {
            has_alias |= matches!(definition.value.kind, TermKind::Name(_) | TermKind::Group(_));
        }
    }
    let index = scanner.index;
    Index { tokens, members_are_atoms: index.members_are_atoms || has_alias, ..index }
}

fn atoms_of_tree(source: &Source) -> Index {
    let mut mentions = Vec::new();
    for statement in &source.tree.statements {
        let Some(formula) = statement.formula() else { continue };
        formula.walk(&mut |expr| {
            let (span, name, role) = match &expr.kind {
                ExprKind::Atom { name, .. } => (expr.span, *name, Role::Atom),
                ExprKind::Indexed(atom) => {
                    (atom.predicate.span, atom.predicate.name, Role::Predicate(atom.indices.len() as u32))
                }
                _ => return,
            };
            mentions.push(Mention { span, name, role, scope: scope_of(statement), declares: false });
        });
    }
    // A reader may reorder operands, or use one piece of text twice.
    mentions.sort_by_key(|mention| mention.span);
    mentions.dedup_by(|next, kept| next.span.start < kept.span.end);
    Index { mentions, ..Index::default() }
}

pub(super) fn scope_of(statement: &Statement) -> u32 {
    statement.problem.map_or(TOP_LEVEL as u32, |problem| problem + 1)
}
