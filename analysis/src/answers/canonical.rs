//! Copies formulas so that those which differ only in order and bracketing become one.
//!
//! A solver can take hours to see that two counts over the same atoms, in another order, agree.

use prop_logic::{Formula, Formulas, Node};
use rustc_hash::FxHashMap;

/// A node without its operands.
#[derive(PartialEq, Eq, Hash)]
enum Kind {
    Const(bool),
    Not,
    And,
    Or,
    Implies,
    Iff,
    Xor,
    Count(u32, u32),
}

/// The copies keep the numbers of their atoms.
pub(crate) fn canonical(original: &Formulas, formulas: &[Formula]) -> (Formulas, Vec<Formula>) {
    let mut copier = Copier { original, copies: Formulas::new(), known: FxHashMap::default() };
    let copies = formulas.iter().map(|&formula| copier.copy(formula)).collect();
    (copier.copies, copies)
}

struct Copier<'f> {
    original: &'f Formulas,
    copies: Formulas,
    known: FxHashMap<(Kind, Vec<Formula>), Formula>,
}

impl Copier<'_> {
    fn copy(&mut self, formula: Formula) -> Formula {
        let node = self.original.node(formula);
        let mut of = Vec::new();
        self.copy_operands(formula, &mut of);
        if !matches!(node, Node::Implies(..)) {
            of.sort_unstable();
        }
        let (kind, copy) = match node {
            Node::Atom(atom) => return self.copies.atom(atom),
            Node::Const(value) => (Kind::Const(value), node),
            Node::Not(_) => (Kind::Not, Node::Not(of[0])),
            Node::And(_) => (Kind::And, Node::And(&of)),
            Node::Or(_) => (Kind::Or, Node::Or(&of)),
            Node::Implies(..) => (Kind::Implies, Node::Implies(of[0], of[1])),
            Node::Iff(..) => (Kind::Iff, Node::Iff(of[0], of[1])),
            Node::Xor(..) => (Kind::Xor, Node::Xor(of[0], of[1])),
            Node::Count { min, max, .. } => (Kind::Count(min, max), Node::Count { min, max, of: &of }),
        };
        *self.known.entry((kind, of.clone())).or_insert_with(|| self.copies.add(copy))
    }

    /// An `and` inside an `and` gives its own operands, and so does an `or` inside an `or`.
    fn copy_operands(&mut self, formula: Formula, copies: &mut Vec<Formula>) {
        let original = self.original;
        for operand in original.operands(formula) {
            match (original.node(formula), original.node(operand)) {
                (Node::And(_), Node::And(_)) | (Node::Or(_), Node::Or(_)) => self.copy_operands(operand, copies),
                _ => copies.push(self.copy(operand)),
            }
        }
    }
}
