//! Blocks as text for a terminal or a pipe.

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::{Block, Emphasis, Text, lines_of, printable};

const WIDTH: usize = 110;
const BOLD: Style = Style::new().bold();
const CYAN: Style = AnsiColor::Cyan.on_default();

/// Each line starts with `indent` spaces. Escape codes appear only if `colour` is set.
pub fn terminal(blocks: &[Block], indent: usize, colour: bool) -> String {
    let paint = |text: &str, style: Style| if colour { format!("{style}{text}{style:#}") } else { text.to_owned() };
    let margin = " ".repeat(indent);
    let mut out = String::new();
    let mut previous: Option<&Block> = None;
    for block in blocks {
        let is_spaced = match (previous, block) {
            (None | Some(Block::Heading(_)), _) | (Some(Block::Paragraph(_)), Block::Paragraph(_)) => false,
            (_, Block::Heading(_) | Block::Grid { .. }) => true,
            (Some(before), _) => indent == 0 && !matches!(before, Block::Paragraph(_)),
        };
        out += if is_spaced { "\n" } else { "" };
        let lines: Vec<String> = match block {
            Block::Heading(text) => vec![paint(&printable(text), BOLD)],
            Block::Paragraph(text) => wrapped(text, WIDTH.saturating_sub(indent), colour, &paint),
            _ => lines_of(block).iter().map(|line| format!("  {}", line.text)).collect(),
        };
        lines.iter().for_each(|line| out.extend([&margin, line.trim_end(), "\n"]));
        previous = Some(block);
    }
    out
}

fn wrapped(text: &Text, width: usize, colour: bool, paint: &dyn Fn(&str, Style) -> String) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    let mut used = 0;
    for (emphasis, piece) in &text.0 {
        let piece = printable(piece);
        let words: Vec<(usize, String)> = match emphasis {
            Emphasis::Plain => piece.split_inclusive(' ').map(|word| (word.width(), word.to_owned())).collect(),
            Emphasis::Strong => vec![(piece.width(), paint(&piece, BOLD))],
            Emphasis::Code if colour => vec![(piece.width(), paint(&piece, CYAN))],
            Emphasis::Code => vec![(piece.width(), format!("`{piece}`"))],
        };
        for (word_width, word) in words {
            if used + word_width > width && line.ends_with(' ') {
                lines.push(std::mem::take(&mut line));
                used = 0;
            }
            line += &word;
            used += word_width;
        }
    }
    lines.push(line);
    lines
}
