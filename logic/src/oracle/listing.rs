//! Lists the models of a knowledge base.

use super::Oracle;
use crate::{Atom, Budget, Formula, Formulas, Literal, Model, Stopped};

/// The most truth values that the listed models may hold together.
const MAX_VALUES: usize = 256 << 20;

/// Up to `limit` models that differ on the atoms of `sentences`, and why the search ended if it was cut short.
pub fn list_models(
    formulas: &Formulas,
    sentences: &[Formula],
    limit: usize,
    budget: &Budget,
) -> (Vec<Model>, Option<Stopped>) {
    list_models_over(formulas, sentences, &formulas.atoms_in(sentences), limit, budget)
}

/// Like [`list_models`], but the models differ on `atoms`, which need not occur in a sentence. Each is a whole model.
pub fn list_models_over(
    formulas: &Formulas,
    sentences: &[Formula],
    atoms: &[Atom],
    limit: usize,
    budget: &Budget,
) -> (Vec<Model>, Option<Stopped>) {
    let mut models = Vec::new();
    let stopped = find_models(formulas, sentences, atoms, limit, &mut models, budget).err();
    (models, stopped)
}

fn find_models(
    formulas: &Formulas,
    sentences: &[Formula],
    atoms: &[Atom],
    limit: usize,
    models: &mut Vec<Model>,
    budget: &Budget,
) -> Result<(), Stopped> {
    let mut oracle = Oracle::new(formulas, sentences, &[], budget)?;
    while models.len() < limit
        && let Some(model) = oracle.model_where(&[], budget)?
    {
        if models.len() * formulas.atom_count() > MAX_VALUES {
            return Err(Stopped::OutOfMemory);
        }
        let changes = atoms.iter().map(|&atom| oracle.encoding.literal(Literal::new(atom, !model.value(atom))));
        let mut differs = changes.collect::<Result<Vec<_>, _>>()?;
        differs.retain(|&lit| !oracle.encoding.solver.knows(!lit));
        models.push(model);
        oracle.encoding.solver.add_clause(&differs)?;
    }
    Ok(())
}
