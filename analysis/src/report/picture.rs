//! Draws a model: boards as grids, and the other atoms as lists.

use prop_logic::Atom;
use rustc_hash::FxHashMap;

use crate::program::{Program, Value};
use crate::report::{Block, Text};

const MAX_GRID_SIDE: u64 = 60;
const MAX_NAMES_ON_A_SIDE: usize = 16;
const MAX_LISTED: usize = 2_000;

/// `value` gives `None` for an atom that is not settled.
pub fn model_blocks(program: &Program, atoms: &[Atom], value: &dyn Fn(Atom) -> Option<bool>) -> Vec<Block> {
    let table = &program.atoms;
    let mut sorted = atoms.to_vec();
    table.sort(&mut sorted);
    let mut blocks = Vec::new();
    let mut rest = Vec::new();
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
    rows: Vec<Value>,
    columns: Vec<Value>,
    squares: FxHashMap<(Value, Value), Vec<Atom>>,
}

impl<'a> Board<'a> {
    fn of(program: &'a Program, family: &[Atom]) -> Option<Self> {
        let arity = Some(program.atoms.indices(family[0]).len()).filter(|arity| matches!(arity, 2 | 3))?;
        let mut squares: FxHashMap<_, Vec<Atom>> = FxHashMap::default();
        for &atom in family {
            let indices = Some(program.atoms.indices(atom)).filter(|indices| indices.len() == arity)?;
            squares.entry((indices[0].clone(), indices[1].clone())).or_default().push(atom);
        }
        let rows = axis(squares.keys().map(|it| &it.0))?;
        let columns = axis(squares.keys().map(|it| &it.1))?;
        // A few scattered atoms read better as a list, and so does a single row or column of names.
        let is_dense = match (&rows[0], &columns[0]) {
            (Value::Int(_), Value::Int(_)) => squares.len() > 2 && squares.len() * 4 >= rows.len() * columns.len(),
            _ => rows.len().min(columns.len()) > 1 && squares.len() * 2 > rows.len() * columns.len(),
        };
        let name = &program.atoms.names[program.atoms.predicate(family[0])];
        is_dense.then_some(Self { program, name, has_values: arity == 3, rows, columns, squares })
    }

    /// `None` if some square has two values.
    fn draw(&self, value: &dyn Fn(Atom) -> Option<bool>) -> Option<Block> {
        let text = |index| self.program.atoms.value_text(index);
        let row = |row: &Value| {
            let cell = |column: &Value| self.cell(self.squares.get(&(row.clone(), column.clone())), value);
            Some((self.program.atoms.value_text(row), self.columns.iter().map(cell).collect::<Option<_>>()?))
        };
        Some(Block::Grid {
            title: format!("{}(row, column{})", self.name, if self.has_values { ", value" } else { "" }),
            columns: self.columns.iter().map(text).collect(),
            rows: self.rows.iter().map(row).collect::<Option<_>>()?,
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

/// Numbers without gaps, or names in the order of their first use. `None` for a mixture, or for too many.
fn axis<'v>(values: impl Iterator<Item = &'v Value>) -> Option<Vec<Value>> {
    let mut numbers = Vec::new();
    let mut names = Vec::new();
    for value in values {
        match value {
            Value::Int(number) => numbers.push(*number),
            Value::Name(name) => names.push(*name),
            Value::Tuple(_) => return None,
        }
    }
    if let Some((&low, &high)) = numbers.iter().min().zip(numbers.iter().max()) {
        return (names.is_empty() && high.abs_diff(low) < MAX_GRID_SIDE)
            .then(|| (low..=high).map(Value::Int).collect());
    }
    names.sort_by_key(|name| name.index());
    names.dedup();
    (names.len() <= MAX_NAMES_ON_A_SIDE).then(|| names.into_iter().map(Value::Name).collect())
}
