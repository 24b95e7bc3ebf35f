//! Lists the models of a knowledge base.

use super::Oracle;
use crate::{Budget, Formula, Formulas, Literal, Model, Stopped};

/// The most truth values that the listed models may hold together.
const MAX_VALUES: usize = 256 << 20;

/// Up to `limit` models that differ on the atoms of `sentences`, and why the search ended if it was cut short.
pub fn list_models(
    formulas: &Formulas,
    sentences: &[Formula],
    limit: usize,
    budget: &Budget,
) -> (Vec<Model>, Option<Stopped>) {
    let mut models = Vec::new();
    let stopped = find_models(formulas, sentences, limit, &mut models, budget).err();
    (models, stopped)
}

fn find_models(
    formulas: &Formulas,
    sentences: &[Formula],
    limit: usize,
    models: &mut Vec<Model>,
    budget: &Budget,
) -> Result<(), Stopped> {
    let atoms = formulas.atoms_in(sentences);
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
