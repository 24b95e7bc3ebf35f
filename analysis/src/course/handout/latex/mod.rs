//! A sheet as a LaTeX document. It is plain ASCII, and needs only the packages and fonts of a minimal installation.

mod characters;

use self::characters::escaped;
use super::sheet::{Piece, Sheet, cells_of};
use crate::report::{Block, Emphasis, lines_of};

const PREAMBLE: &str = r"\documentclass[11pt]{article}
\usepackage[margin=1in]{geometry}
\usepackage{amssymb,array,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\setlength{\tabcolsep}{4pt}
\setlength{\LTleft}{1em}
\setlength{\extrarowheight}{2pt}
\setlength{\LTpre}{0.3em}
\setlength{\LTpost}{0.2em}
\newcolumntype{L}[1]{>{\raggedright\arraybackslash}p{#1}}
\newcommand{\formula}[1]{\textsf{#1}}
\newcommand{\ascii}[1]{{\ttfamily\upshape\mdseries\char#1}}
\newcommand{\codepoint}[1]{\mbox{\footnotesize[U+#1]}}
\newcommand{\answerspace}{\par\nopagebreak\vspace*{2em}\nopagebreak\mbox{}\dotfill\par}
\raggedright
\begin{document}
";

/// In points: the width of a table, of a character on the wide side, and of the gap between two columns.
const TABLE_WIDTH: usize = 450;
const CHARACTER_WIDTH: usize = 6;
const COLUMN_GAP: usize = 8;
/// A page cannot end inside a row, so a taller cell goes on in the next row.
const LINES_IN_A_ROW: usize = 12;
const MAX_COLUMNS: usize = 13;

impl Sheet {
    pub fn latex(&self) -> String {
        let mut out = format!("{PREAMBLE}{{\\LARGE\\bfseries {}\\par}}\n\n", self.title);
        for piece in &self.pieces {
            out += &match piece {
                Piece::Space => r"\answerspace".to_owned(),
                Piece::Block(block) => element(block),
            };
            out += "\n\n";
        }
        out + "\\end{document}\n"
    }

    /// The characters that the fonts of [`Self::latex`] do not have.
    pub fn lacking_in_latex(&self) -> Vec<char> {
        characters::lacking(&self.latex()).into_iter().collect()
    }
}

fn element(block: &Block) -> String {
    match (block, cells_of(block)) {
        (Block::Heading(text), _) => format!("\\subsection*{{{}}}", escaped(text)),
        (Block::Paragraph(text), _) => {
            let spans = text.0.iter().map(|(emphasis, text)| match emphasis {
                Emphasis::Plain => escaped(text),
                Emphasis::Code => format!("\\formula{{{}}}", escaped(text)),
                Emphasis::Strong => format!("\\textbf{{{}}}", escaped(text)),
            });
            spans.collect()
        }
        (_, Some((header, rows))) => table(&header, &rows),
        _ => lines_of(block).iter().map(|line| format!("\\formula{{{}}}\\par\n", escaped(&line.text))).collect(),
    }
}

fn table(header: &[&str], rows: &[Vec<&str>]) -> String {
    let columns = rows.first().map_or(header.len(), Vec::len);
    if columns > MAX_COLUMNS {
        // A wide grid comes in parts, each with the labels of its rows.
        let part = |start: usize| {
            let header = part_of(header, start);
            let rows = rows.iter().map(|row| part_of(row, start));
            table(&header, &rows.collect::<Vec<_>>())
        };
        return (1..columns).step_by(MAX_COLUMNS - 1).map(part).collect::<Vec<_>>().join("\n\n");
    }
    let wanted = |column: usize| {
        let cells = rows.iter().map(|row| row[column]).chain(header.get(column).copied());
        cells.map(|cell| cell.chars().count() + 1).max().unwrap_or(1) * CHARACTER_WIDTH
    };
    let widths = fitted((0..columns).map(wanted).collect());
    let layout: String = widths.iter().map(|width| format!("L{{{width}pt}}")).collect();
    let row = |cells: &[&str]| cells.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n";
    let head = if header.is_empty() { String::new() } else { row(header) + "\\hline\n\\endhead\n" };
    let mut body = String::new();
    for mut rest in rows.iter().cloned() {
        while rest.iter().any(|cell| !cell.is_empty()) {
            let cells = rest.iter_mut().zip(&widths);
            body += &row(&cells
                .map(|(cell, width)| take(cell, width / CHARACTER_WIDTH * LINES_IN_A_ROW))
                .collect::<Vec<_>>());
        }
    }
    format!("{{\\small\\sffamily\n\\begin{{longtable}}{{{layout}}}\n{head}{body}\\end{{longtable}}}}")
}

fn part_of<'t>(row: &[&'t str], start: usize) -> Vec<&'t str> {
    row.iter().take(1).chain(row.iter().skip(start).take(MAX_COLUMNS - 1)).copied().collect()
}

/// Cuts up to `most` characters off the start of `text`, at a space if there is one.
fn take<'t>(text: &mut &'t str, most: usize) -> &'t str {
    let at_space = |(end, _): (usize, char)| text[..end].rfind(' ').map_or(end, |space| space + 1);
    let start;
    (start, *text) = text.split_at(text.char_indices().nth(most).map_or(text.len(), at_space));
    start
}

/// Narrow columns get the width that they want, and the others share the rest.
fn fitted(mut widths: Vec<usize>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..widths.len()).collect();
    order.sort_by_key(|&column| widths[column]);
    let mut left = TABLE_WIDTH.saturating_sub(COLUMN_GAP * widths.len());
    for (done, &column) in order.iter().enumerate() {
        widths[column] = widths[column].min(left / (order.len() - done)).max(CHARACTER_WIDTH);
        left = left.saturating_sub(widths[column]);
    }
    widths
}
