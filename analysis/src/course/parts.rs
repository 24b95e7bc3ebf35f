//! The parts of sentences, by which a whole knowledge base earns its points.

use prop_logic::{Atom, Budget, Formula, Formulas, Model, Node, Oracle, Stopped};
use rustc_hash::FxHashMap;

/// A part up to this size is told from others by its truth table, with no solver.
const MOST_ATOMS: usize = 9;
const MOST_SYMBOLS: usize = 200;

/// What is left of `sentence` after splitting it at its outermost `and`s and `forall`s.
pub(super) fn of(formulas: &Formulas, sentence: Formula) -> Vec<Formula> {
    match formulas.node(sentence) {
        Node::And(operands) => operands.iter().flat_map(|&operand| of(formulas, operand)).collect(),
        _ => vec![sentence],
    }
}

/// For each part, the position of one that stands for all that are equivalent to it where `given` holds.
/// `None` for a part that is always true there.
pub(super) fn classes(
    formulas: &Formulas,
    parts: &[Formula],
    given: &[Formula],
    budget: &Budget,
) -> Result<Vec<Option<usize>>, Stopped> {
    let mut classes = vec![None; parts.len()];
    let mut known = FxHashMap::default();
    let mut leaders = Vec::new();
    let mut large = Vec::new();
    let mut world = Model::default();
    for (position, &part) in parts.iter().enumerate() {
        budget.check()?;
        match given.is_empty().then(|| meaning(formulas, part, &mut world)).flatten() {
            Some((_, table)) if table == [true] => {}
            Some(meaning) => {
                classes[position] = Some(*known.entry(meaning).or_insert_with(|| *leaders.push_mut(position)))
            }
            None => large.push(position),
        }
    }
    if large.is_empty() {
        return Ok(classes);
    }
    let mut oracle = Oracle::new(formulas, given, &[], budget)?;
    for position in large {
        let part = parts[position];
        let Some(world) = oracle.model_where(&[(part, false)], budget)? else { continue };
        let mut rivals: Vec<usize> = leaders.iter().copied().filter(|&it| !formulas.holds(parts[it], &world)).collect();
        while let Some(&rival) = rivals.last() {
            let mut differs = |value: bool| oracle.model_where(&[(part, value), (parts[rival], !value)], budget);
            let Some(world) = differs(true)?.map_or_else(|| differs(false), |world| Ok(Some(world)))? else { break };
            let value = formulas.holds(part, &world);
            rivals.retain(|&it| formulas.holds(parts[it], &world) == value);
        }
        classes[position] = Some(rivals.pop().unwrap_or_else(|| *leaders.push_mut(position)));
    }
    Ok(classes)
}

/// The atoms that a small formula depends on, and its truth table over them.
fn meaning(formulas: &Formulas, formula: Formula, world: &mut Model) -> Option<(Vec<Atom>, Vec<bool>)> {
    formulas.size_up_to(formula, MOST_SYMBOLS)?;
    let atoms = Some(formulas.atoms_in(&[formula])).filter(|atoms| atoms.len() <= MOST_ATOMS)?;
    let value = |row: usize| {
        atoms.iter().enumerate().for_each(|(bit, &atom)| world.set(atom, row >> bit & 1 == 1));
        formulas.holds(formula, world)
    };
    let table: Vec<bool> = (0..1 << atoms.len()).map(value).collect();
    let matters = |bit: &usize| (0..table.len()).any(|row| table[row] != table[row ^ 1 << bit]);
    let bits: Vec<usize> = (0..atoms.len()).filter(matters).collect();
    let mask: usize = bits.iter().map(|bit| 1 << bit).sum();
    let rows = (0..table.len()).filter(|row| row & !mask == 0);
    Some((bits.iter().map(|&bit| atoms[bit]).collect(), rows.map(|row| table[row]).collect()))
}
