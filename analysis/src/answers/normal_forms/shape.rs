//! Whether a ground formula is already in a normal form. Once expanded, `forall` is an `and` and `exists` an `or`.

use prop_logic::{Formula, Formulas, Node};
use prop_syntax::NormalForm;

/// Brackets make no difference.
pub(crate) fn is_in(form: NormalForm, formulas: &Formulas, formula: Formula) -> bool {
    match form {
        NormalForm::Cnf => is_layered(formulas, formula, &[Layer::And, Layer::Or]),
        NormalForm::Dnf => is_layered(formulas, formula, &[Layer::Or, Layer::And]),
        _ => is_layered(formulas, formula, &[Layer::Both]),
    }
}

#[derive(Clone, Copy)]
enum Layer {
    And,
    Or,
    Both,
}

/// Whether it is literals under these layers of connectives, outermost first.
fn is_layered(formulas: &Formulas, formula: Formula, layers: &[Layer]) -> bool {
    match (formulas.node(formula), layers) {
        (Node::Atom(_) | Node::Const(_), _) => true,
        (Node::Not(operand), _) => matches!(formulas.node(operand), Node::Atom(_)),
        (Node::And(of @ ([] | [_])) | Node::Or(of @ ([] | [_])), _)
        | (Node::And(of), [Layer::And | Layer::Both, ..])
        | (Node::Or(of), [Layer::Or | Layer::Both, ..]) => of.iter().all(|&it| is_layered(formulas, it, layers)),
        (_, [_, inner @ ..]) => is_layered(formulas, formula, inner),
        (_, []) => false,
    }
}
