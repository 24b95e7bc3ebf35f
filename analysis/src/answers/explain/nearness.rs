//! Orders atoms by how closely the sentences tie them to a query.

use prop_logic::{Atom, Formula, Formulas, Node};

/// Which atoms occur together in a conjunct of the knowledge base.
pub(super) struct Nearness {
    conjuncts: Vec<Vec<Atom>>,
    /// For each atom, the conjuncts that hold it.
    occurrences: Vec<Vec<usize>>,
}

impl Nearness {
    pub fn new(formulas: &Formulas, sentences: &[Formula]) -> Self {
        let mut conjuncts = Vec::new();
        let mut occurrences = vec![Vec::new(); formulas.atom_count()];
        let mut pending: Vec<Formula> = sentences.iter().rev().copied().collect();
        while let Some(formula) = pending.pop() {
            if let Node::And(operands) = formulas.node(formula) {
                pending.extend(operands.iter().rev());
                continue;
            }
            let atoms = formulas.atoms_in(&[formula]);
            atoms.iter().for_each(|atom| occurrences[atom.index()].push(conjuncts.len()));
            conjuncts.push(atoms);
        }
        Self { conjuncts, occurrences }
    }

    /// The query's atoms, then the connected ones that `matter`, nearest first, then all the others.
    pub fn order(&self, formulas: &Formulas, query: Formula, matters: impl Fn(Atom) -> bool) -> Vec<Atom> {
        let mut order = formulas.atoms_in(&[query]);
        let own = order.len();
        let mut is_placed = vec![false; self.occurrences.len()];
        let mut is_visited = vec![false; self.conjuncts.len()];
        order.iter().for_each(|atom| is_placed[atom.index()] = true);
        let mut next = 0;
        while let Some(atom) = order.get(next).copied() {
            for &conjunct in &self.occurrences[atom.index()] {
                if !std::mem::replace(&mut is_visited[conjunct], true) {
                    let atoms = self.conjuncts[conjunct].iter();
                    order.extend(atoms.filter(|atom| !std::mem::replace(&mut is_placed[atom.index()], true)));
                }
            }
            next += 1;
        }
        order[own..].sort_by_key(|&atom| !matters(atom));
        let unconnected = (0..is_placed.len()).filter(|&atom| !is_placed[atom] && !self.occurrences[atom].is_empty());
        order.extend(unconnected.map(|atom| Atom(atom as u32)));
        order
    }
}
