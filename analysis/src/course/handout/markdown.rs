//! A sheet as Markdown. Unlike a report for an editor, it has real tables.

use super::sheet::{Piece, Sheet, cells_of};
use crate::report::{Block, markdown};

impl Sheet {
    pub fn markdown(&self) -> String {
        let mut out = format!("# {}\n", self.title);
        for piece in &self.pieces {
            let Piece::Block(block) = piece else { continue };
            out.push('\n');
            let Some((header, rows)) = cells_of(block) else {
                out += markdown(std::slice::from_ref(block)).text.trim_end();
                out.push('\n');
                continue;
            };
            let width = rows.first().map_or(header.len(), Vec::len);
            out += &row(&if header.is_empty() { vec![""; width] } else { header });
            out += &format!("|{}\n", " --- |".repeat(width));
            out.extend(rows.iter().map(|cells| row(cells)));
        }
        out
    }
}

fn row(cells: &[&str]) -> String {
    let cells: Vec<_> = cells.iter().map(|&cell| markdown(&[Block::text(cell)]).text.trim().to_owned()).collect();
    format!("| {} |\n", cells.join(" | "))
}
