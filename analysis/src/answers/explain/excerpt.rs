//! The part of a large knowledge base that lies near a query.
//!
//! Most reasons are local. Looking there first keeps many explanations from each paying for the whole knowledge base.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use prop_logic::{Atom, Formula, Formulas, Node};
use rustc_hash::FxBuildHasher;

use crate::program::{Program, TOP_LEVEL};

/// A sentence, or one operand of a sentence that is a conjunction, such as an instance of a `forall`.
#[derive(Clone, Copy)]
pub(super) struct Part {
    /// The sentence's position in [`Program::kb`].
    pub member: usize,
    pub row: usize,
    pub formula: Formula,
}

/// The parts of the top level's sentences, by the atoms in them.
pub(super) struct Index {
    parts: Vec<Part>,
    /// A part that is about the atom alone comes first.
    occurrences: Vec<Vec<u32>>,
}

/// Some parts of a scope's sentences, copied to a small arena.
pub(super) struct Excerpt {
    pub formulas: Formulas,
    /// The program's atom for each atom here.
    pub atoms: IndexSet<Atom, FxBuildHasher>,
    /// Ascending positions in [`Program::kb`], each with the parts that are here.
    pub members: Vec<(usize, Vec<Part>)>,
    /// For each member, the copy of its parts.
    pub sentences: Vec<Formula>,
    pub query: Formula,
    /// Whether nothing else shares an atom with it. If not, each of its sentences is whole.
    pub is_closed: bool,
}

impl Index {
    pub fn new(program: &Program) -> Self {
        let members = 0..program.scopes[TOP_LEVEL].sentences.len();
        let parts: Vec<_> = members.flat_map(|member| parts_of(program, TOP_LEVEL, member)).collect();
        let mut occurrences = vec![Vec::new(); program.formulas.atom_count()];
        for (position, part) in parts.iter().enumerate() {
            let atoms = program.formulas.atoms_in(&[part.formula]);
            for atom in &atoms {
                let own = &mut occurrences[atom.index()];
                own.push(position as u32);
                if atoms.len() == 1 {
                    let last = own.len() - 1;
                    own.swap(0, last);
                }
            }
        }
        Self { parts, occurrences }
    }

    /// A problem's own sentences and what is nearest to them and to `query`, up to about `limit` symbols. Only if
    /// `may_cut` are parts of a sentence left out, which changes no answer if the scope is consistent.
    pub fn excerpt(
        &self,
        program: &Program,
        scope: usize,
        query: Formula,
        limit: usize,
        may_cut: bool,
    ) -> Option<Excerpt> {
        let formulas = &program.formulas;
        let take = |room: usize, formula| Some(room - formulas.size_up_to(formula, room)?);
        let inherited = program.scopes[TOP_LEVEL].sentences.len();
        let own = inherited..inherited + if scope == TOP_LEVEL { 0 } else { program.scopes[scope].sentences.len() };
        let sentence = |member| program.sentences[sentence_at(program, scope, member)].formula;
        let room = own.clone().map(sentence).chain([query]).try_fold(limit, take)?;
        let seeds: Vec<_> = own.clone().map(sentence).chain([query]).collect();
        let (near, is_closed) = self.around(formulas, &seeds, room);

        let mut members = BTreeMap::<usize, Vec<Part>>::new();
        near.into_iter().for_each(|part| members.entry(part.member).or_default().push(part));
        let is_closed = is_closed && may_cut;
        if !is_closed {
            members.keys().map(|&member| sentence(member)).try_fold(2 * limit, take)?;
            members.iter_mut().for_each(|(&member, parts)| *parts = parts_of(program, scope, member));
        }
        members.extend(own.map(|member| (member, parts_of(program, scope, member))));
        Some(Excerpt::new(formulas, members.into_iter().collect(), query, is_closed))
    }

    /// The parts that are connected to `seeds`, breadth first while there is `room`, and whether those are all.
    fn around(&self, formulas: &Formulas, seeds: &[Formula], mut room: usize) -> (Vec<Part>, bool) {
        let mut atoms: IndexSet<Atom, FxBuildHasher> = formulas.atoms_in(seeds).into_iter().collect();
        let mut found = IndexSet::<u32, FxBuildHasher>::default();
        let most_occurrences = room / 8 + 1;
        let mut is_closed = true;
        let mut next = 0;
        'search: while let Some(&atom) = atoms.get_index(next) {
            // An atom that is nearly everywhere would crowd the rest out, and says little about what is near.
            let all = &self.occurrences[atom.index()];
            let followed = if all.len() > most_occurrences { &all[..1] } else { all };
            is_closed &= followed.len() == all.len();
            for &position in followed {
                if found.contains(&position) {
                    continue;
                }
                let formula = self.parts[position as usize].formula;
                let Some(size) = formulas.size_up_to(formula, room) else {
                    is_closed = false;
                    break 'search;
                };
                room -= size;
                found.insert(position);
                atoms.extend(formulas.atoms_in(&[formula]));
            }
            next += 1;
        }
        found.sort_unstable();
        (found.iter().map(|&position| self.parts[position as usize]).collect(), is_closed)
    }
}

impl Excerpt {
    fn new(original: &Formulas, members: Vec<(usize, Vec<Part>)>, query: Formula, is_closed: bool) -> Self {
        let mut formulas = Formulas::new();
        let mut atoms = IndexSet::default();
        let mut rename = |atom| Atom(atoms.insert_full(atom).0 as u32);
        let mut sentences = Vec::new();
        for (_, parts) in &members {
            let copies: Vec<_> =
                parts.iter().map(|part| formulas.import(original, part.formula, &mut rename)).collect();
            sentences.push(formulas.add(Node::And(&copies)));
        }
        let query = formulas.import(original, query, &mut rename);
        Self { formulas, atoms, members, sentences, query, is_closed }
    }
}

/// `program.kb(scope)[member]`, without making the list.
pub(super) fn sentence_at(program: &Program, scope: usize, member: usize) -> usize {
    let inherited = &program.scopes[TOP_LEVEL].sentences;
    inherited.get(member).copied().unwrap_or_else(|| program.scopes[scope].sentences[member - inherited.len()])
}

pub(super) fn parts_of(program: &Program, scope: usize, member: usize) -> Vec<Part> {
    let whole = [program.sentences[sentence_at(program, scope, member)].formula];
    let parts = if let Node::And(operands) = program.formulas.node(whole[0]) { operands } else { &whole };
    parts.iter().enumerate().map(|(row, &formula)| Part { member, row, formula }).collect()
}
