use fastrand::Rng;

use super::*;
use crate::testing::{assignments, atoms, for_enough_seeds, random_formula};
use crate::{Node, Oracle, Verdict, minimal_core};

const ATOMS: u32 = 9;

/// Bounds on the rows and columns of a small grid, in many spellings, among other formulas.
fn random_premises(rng: &mut Rng) -> (Formulas, Vec<Condition>) {
    let mut formulas = Formulas::new();
    let cells = atoms(&mut formulas, ATOMS);
    let mut premises = Vec::new();
    for line in 0..6 + rng.usize(..3) {
        let mut of: Vec<_> = match line {
            0..3 => cells[3 * line..][..3].to_vec(),
            3..6 => cells[line - 3..].iter().copied().step_by(3).collect(),
            _ => cells.iter().copied().filter(|_| rng.bool()).collect(),
        };
        for operand in &mut of {
            let pair = [*operand, cells[rng.usize(..cells.len())]];
            let others = [Node::Or(&pair), Node::And(&pair), Node::Not(pair[0]), Node::Xor(pair[0], pair[1])];
            *operand = others.get(rng.usize(..40)).map_or(*operand, |&node| formulas.add(node));
        }
        let negated: Vec<_> = of.iter().map(|&operand| formulas.add(Node::Not(operand))).collect();
        let is_demand = if line < 6 { line < 3 } else { rng.bool() };
        let limit = rng.u32(1..3);
        let (min, max) = if is_demand { (limit, 9) } else { (0, limit) };
        let (node, value) = match rng.u8(..7) {
            0 if is_demand => (Node::Or(&of), true),
            0 => (Node::And(&of), false),
            1 => (Node::Count { min: limit, max: limit, of: &of }, rng.u8(..4) > 0),
            2 => (Node::Count { min: 3u32.saturating_sub(max), max: 3 - min, of: &negated }, true),
            3 if !is_demand => (Node::Count { min: limit + 1, max: 9, of: &of }, false),
            _ => (Node::Count { min, max, of: &of }, true),
        };
        premises.push((formulas.add(node), value));
    }
    for _ in 0..rng.usize(..4) {
        let depth = rng.u32(..3);
        let other = random_formula(rng, &mut formulas, ATOMS, depth);
        let index = rng.usize(..premises.len());
        match rng.u8(..3) {
            0 if premises[index].1 => premises[index].0 = formulas.add(Node::Or(&[other, premises[index].0])),
            _ => premises.push((other, rng.bool())),
        }
    }
    rng.shuffle(&mut premises);
    (formulas, premises)
}

fn is_satisfiable(formulas: &Formulas, premises: &[Condition]) -> bool {
    assignments(ATOMS).any(|model| premises.iter().all(|&(formula, value)| formulas.holds(formula, &model) == value))
}

#[test]
fn no_argument_is_given_for_what_is_satisfiable() {
    for_enough_seeds(6000, 800, |rng| {
        let (formulas, premises) = random_premises(rng);
        let (stated, asked) = premises.split_at(rng.usize(..=premises.len()));
        let argument = counting_argument(&formulas, stated, asked, &Budget::default()).unwrap()?;
        let needed: Vec<_> = argument.premises.iter().map(|&premise| premises[premise]).collect();
        assert!(!is_satisfiable(&formulas, &needed));
        assert!(argument.tally.needed() > argument.tally.room() + argument.tally.elsewhere);
        Some(())
    });
}

#[test]
fn the_checker_rejects_an_argument_whose_premises_have_a_model() {
    for_enough_seeds(1500, 300, |rng| {
        let (formulas, mut premises) = random_premises(rng);
        let budget = Budget::default();
        let (mut argument, used) = find(&formulas, &premises, 0, &budget).unwrap()?;
        premises.remove(used[rng.usize(..used.len())]);
        is_satisfiable(&formulas, &premises).then_some(())?;
        assert_eq!(check::refutes(&formulas, &premises, &argument, &budget), Ok(false));
        // Nor does it help to leave the unfounded bounds out, and to make up for them with false numbers.
        if let End::Tally(tally) = &mut argument.end {
            let is_founded = |bound: &Bound| premises.iter().any(|premise| premise.0 == bound.formula);
            tally.demands.retain(is_founded);
            tally.capacities.retain(is_founded);
            match rng.u8(..3) {
                0 => tally.demands.iter_mut().for_each(|demand| demand.limit += 2),
                1 => tally.capacities.iter_mut().for_each(|capacity| capacity.limit = 0),
                _ => tally.capacities.iter_mut().for_each(|capacity| capacity.weight = 0),
            }
            assert_eq!(check::refutes(&formulas, &premises, &argument, &budget), Ok(false));
        }
        Some(())
    });
}

/// Each guest sits somewhere, and each table holds so many. Also returns the atoms of each table.
fn seating(formulas: &mut Formulas, guests: usize, tables: usize, seats: u32) -> (Vec<Formula>, Vec<Vec<Formula>>) {
    let sits = atoms(formulas, (guests * tables) as u32);
    let mut sentences: Vec<_> = sits.chunks(tables).map(|guest| formulas.add(Node::Or(guest))).collect();
    let tables: Vec<Vec<_>> =
        (0..tables).map(|table| sits[table..].iter().copied().step_by(tables).collect()).collect();
    sentences.extend(tables.iter().map(|of| formulas.add(Node::Count { min: 0, max: seats, of })));
    (sentences, tables)
}

#[test]
fn one_guest_too_many_is_a_conflict_with_a_minimal_core() {
    let mut formulas = Formulas::new();
    let (mut sentences, tables) = seating(&mut formulas, 49, 12, 4);
    sentences.push(formulas.add(Node::Or(&tables[0][..2])));
    let stated: Vec<_> = sentences.iter().map(|&sentence| (sentence, true)).collect();
    let argument = counting_argument(&formulas, &stated, &[], &Budget::default()).unwrap().unwrap();
    assert_eq!((argument.tally.needed(), argument.tally.room(), argument.cases), (49, 48, 1));
    let core = minimal_core(&formulas, &sentences, &[], &Budget::default()).unwrap().unwrap();
    assert_eq!((core.members, core.minimal), ((0..61).collect(), true));
}

#[test]
fn a_query_can_make_the_count_fail() {
    let mut formulas = Formulas::new();
    let (sentences, tables) = seating(&mut formulas, 48, 12, 4);
    let is_used = formulas.add(Node::Or(&tables[3]));
    let full: Vec<_> = tables.iter().map(|of| formulas.add(Node::Count { min: 4, max: 4, of })).collect();
    let are_all_full = formulas.add(Node::And(&full));
    let sits_twice = formulas.add(Node::And(&[tables[0][0], tables[1][0]]));
    let budget = Budget::default();
    let mut oracle = Oracle::new(&formulas, &sentences, &[], &budget).unwrap();
    let verdicts = [is_used, are_all_full, sits_twice, tables[0][0]].map(|query| oracle.verdict(query, &budget));
    assert_eq!(verdicts, [Verdict::Entailed, Verdict::Entailed, Verdict::Contradicted, Verdict::Undetermined].map(Ok));
}
