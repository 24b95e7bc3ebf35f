//! Every connective seen in one way: it is true when the number of its true inputs lies in a range.

use std::ops::Range;

use crate::encode::Condition;
use crate::{Formula, Formulas, Node};

/// The same condition, on a formula that is no negation.
pub(crate) fn stripped(formulas: &Formulas, (mut formula, mut value): Condition) -> Condition {
    while let Node::Not(operand) = formulas.node(formula) {
        formula = operand;
        value = !value;
    }
    (formula, value)
}

/// One for each operand, [`stripped`].
pub(crate) fn inputs(formulas: &Formulas, formula: Formula) -> impl Iterator<Item = Condition> {
    let negates_first = matches!(formulas.node(formula), Node::Implies(..) | Node::Iff(..));
    let operands = formulas.operands(formula).enumerate();
    operands.map(move |(position, operand)| stripped(formulas, (operand, position > 0 || !negates_first)))
}

/// The numbers of true [`inputs`] for which a constant or a connective other than `not` is true.
pub(crate) fn allowed(formulas: &Formulas, formula: Formula) -> Range<usize> {
    match formulas.node(formula) {
        Node::Const(value) => 0..usize::from(value),
        Node::And(of) => of.len()..of.len() + 1,
        Node::Or(of) => 1..of.len() + 1,
        Node::Implies(..) => 1..3,
        Node::Iff(..) | Node::Xor(..) => 1..2,
        Node::Count { min, max, of } => min as usize..of.len().min(max as usize) + 1,
        Node::Atom(_) | Node::Not(_) => unreachable!("these have no threshold"),
    }
}
