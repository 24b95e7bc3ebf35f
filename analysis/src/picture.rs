//! Draws a model: boards as grids, and the other atoms as lists.

use std::ops::RangeInclusive;

use prop_logic::Atom;
use rustc_hash::FxHashMap;

use crate::report::{Block, Text};
use crate::{Program, Value};

const MAX_GRID_SIDE: u64 = 60;
const MAX_LISTED: usize = 2_000;

/// `value` gives `None` for an atom that is not settled.
pub fn model_blocks(program: &Program, atoms: &[Atom], value: &dyn Fn(Atom) -> Option<bool>) -> Vec<Block> {
    let table = &program.atoms;
    let mut sorted = atoms.to_vec();
    table.sort(&mut sorted);
    let (mut blocks, mut rest) = (Vec::new(), Vec::new());
    for family in sorted.chunk_by(|&a, &b| table.predicate(a) == table.predicate(b)) {
        match Board::of(program, family).and_then(|board| board.draw(value)) {
            Some(grid) => blocks.push(grid),
            None => rest.extend_from_slice(family),
        }
    }
    for wanted in [true, false] {
        let matching: Vec<Atom> = rest.iter().copied().filter(|&atom| value(atom) == Some(wanted)).collect();
        let names: Vec<String> = matching.iter().take(MAX_LISTED).map(|&atom| table.name(atom)).collect();
        let more = if matching.len() > names.len() {
            format!(" and {} more", matching.len() - names.len())
        } else {
            String::new()
        };
        if !names.is_empty() {
            blocks
                .push(Text::default().strong(wanted.to_string()).plain(format!(": {}{more}", names.join(", "))).into());
        }
    }
    blocks
}

/// The atoms of one predicate whose first two indices are a row and a column.
struct Board<'a> {
    program: &'a Program,
    name: &'a str,
    has_values: bool,
    rows: RangeInclusive<i64>,
    columns: RangeInclusive<i64>,
    squares: FxHashMap<(i64, i64), Vec<Atom>>,
}

impl<'a> Board<'a> {
    fn of(program: &'a Program, family: &[Atom]) -> Option<Self> {
        let arity = program.atoms.indices(family[0]).len();
        let mut squares: FxHashMap<_, Vec<Atom>> = FxHashMap::default();
        for &atom in family {
            let indices = program.atoms.indices(atom);
            let ([Value::Int(row), Value::Int(column)] | [Value::Int(row), Value::Int(column), _]) = indices else {
                return None;
            };
            (indices.len() == arity).then(|| squares.entry((*row, *column)).or_default().push(atom))?;
        }
        let extent = |coordinate: fn(&(i64, i64)) -> i64| {
            let (low, high) = (squares.keys().map(coordinate).min()?, squares.keys().map(coordinate).max()?);
            (high.abs_diff(low) < MAX_GRID_SIDE).then_some(low..=high)
        };
        let (rows, columns) = (extent(|square| square.0)?, extent(|square| square.1)?);
        // A few scattered atoms read better as a list.
        let is_dense = squares.len() > 2 && squares.len() * 4 >= rows.clone().count() * columns.clone().count();
        let name = &program.atoms.names[program.atoms.predicate(family[0])];
        is_dense.then_some(Self { program, name, has_values: arity == 3, rows, columns, squares })
    }

    /// `None` if some square has two values.
    fn draw(&self, value: &dyn Fn(Atom) -> Option<bool>) -> Option<Block> {
        let row = |row: i64| {
            let cells = self.columns.clone().map(|column| self.cell(self.squares.get(&(row, column)), value));
            Some((row.to_string(), cells.collect::<Option<_>>()?))
        };
        Some(Block::Grid {
            title: format!("{}(row, column{})", self.name, if self.has_values { ", value" } else { "" }),
            columns: self.columns.clone().map(|column| column.to_string()).collect(),
            rows: self.rows.clone().map(row).collect::<Option<_>>()?,
        })
    }

    fn cell(&self, atoms: Option<&Vec<Atom>>, value: &dyn Fn(Atom) -> Option<bool>) -> Option<String> {
        let Some(atoms) = atoms else { return Some(String::new()) };
        let mut true_ones = atoms.iter().filter(|&&atom| value(atom) == Some(true));
        Some(match (true_ones.next(), true_ones.next()) {
            (Some(_), Some(_)) => return None,
            (Some(&atom), None) if self.has_values => {
                self.program.atoms.value_text(&self.program.atoms.indices(atom)[2])
            }
            (Some(_), None) => "●".to_owned(),
            (None, _) if atoms.iter().any(|&atom| value(atom).is_none()) => "?".to_owned(),
            (None, _) => "·".to_owned(),
        })
    }
}
