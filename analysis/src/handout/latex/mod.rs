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
\setlength{\LTpre}{0.2em}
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
    let wanted = |column: usize| {
        let cells = rows.iter().map(|row| row[column]).chain(header.get(column).copied());
        cells.map(|cell| cell.chars().count() + 1).max().unwrap_or(1) * CHARACTER_WIDTH
    };
    let widths = fitted((0..columns).map(wanted).collect());
    let layout: String = widths.iter().map(|width| format!("L{{{width}pt}}")).collect();
    let row = |cells: &[&str]| cells.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n";
    let head = if header.is_empty() { String::new() } else { row(header) + "\\hline\n\\endhead\n" };
    let body: String = rows.iter().map(|cells| row(cells)).collect();
    format!("{{\\small\\sffamily\n\\begin{{longtable}}{{{layout}}}\n{head}{body}\\end{{longtable}}}}")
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
