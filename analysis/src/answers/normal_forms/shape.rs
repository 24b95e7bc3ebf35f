//! Whether a ground formula is already in a normal form.

use prop_logic::{Formula, Formulas, Node};

/// An `and` of `or`s of literals, however they are bracketed. Once expanded, `forall` is an `and` and `exists` an `or`.
pub(crate) fn is_cnf(formulas: &Formulas, formula: Formula) -> bool {
    match formulas.node(formula) {
        Node::And(operands) | Node::Or(operands @ [_]) => operands.iter().all(|&it| is_cnf(formulas, it)),
        _ => is_clause(formulas, formula),
    }
}

fn is_clause(formulas: &Formulas, formula: Formula) -> bool {
    match formulas.node(formula) {
        Node::Or(operands) | Node::And(operands @ ([] | [_])) => operands.iter().all(|&it| is_clause(formulas, it)),
        Node::Not(operand) => matches!(formulas.node(operand), Node::Atom(_)),
        node => matches!(node, Node::Atom(_) | Node::Const(_)),
    }
}
