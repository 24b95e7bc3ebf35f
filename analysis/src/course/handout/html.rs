//! A sheet as one printable page that loads nothing and runs nothing.

use super::sheet::{Piece, Sheet, cells_of};
use crate::report::{Block, Emphasis, lines_of, printable};

const SHORT_CELL: usize = 16;
const LONG_WORD: usize = 30;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { max-width: 46em; margin: 2em auto; padding: 0 1em; font: 12pt/1.45 Georgia, serif; overflow-wrap: break-word; }
h1 { font-size: 1.7em; }
h2 { font-size: 1.25em; margin-top: 1.8em; border-bottom: 1px solid; break-after: avoid; }
p { margin: 0.6em 0; }
p:has(+ table, + .space) { break-after: avoid; }
code, table { font: 0.92em/1.45 system-ui, sans-serif; }
table { border-collapse: collapse; margin: 0.4em 0 0.9em 1em; }
th, td { padding: 0.15em 1.2em 0.15em 0; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid; }
.short { white-space: nowrap; }
.long { overflow-wrap: anywhere; }
tr { break-inside: avoid; }
pre { white-space: pre-wrap; }
.space { height: 3em; margin-bottom: 1.2em; border-bottom: 1px dotted gray; }
@page { margin: 2cm; }
@media print { body { max-width: none; margin: 0; padding: 0; font-size: 11pt; } }
</style>
"#;

impl Sheet {
    pub fn html(&self) -> String {
        let mut out = format!("{HEAD}<title>{0}</title>\n</head>\n<body>\n<h1>{0}</h1>\n", self.title);
        for piece in &self.pieces {
            out += &match piece {
                Piece::Space => "<div class=\"space\"></div>".to_owned(),
                Piece::Block(block) => element(block),
            };
            out.push('\n');
        }
        out + "</body>\n</html>\n"
    }
}

fn element(block: &Block) -> String {
    match (block, cells_of(block)) {
        (Block::Heading(text), _) => tagged("h2", text),
        (Block::Paragraph(text), _) => {
            let spans = text.0.iter().map(|(emphasis, text)| match emphasis {
                Emphasis::Plain => escaped(text),
                Emphasis::Code => tagged("code", text),
                Emphasis::Strong => tagged("strong", text),
            });
            format!("<p>{}</p>", spans.collect::<String>())
        }
        (_, Some((header, rows))) => {
            let row = |tag, cells: &[&str]| {
                format!("<tr>{}</tr>\n", cells.iter().map(|text| cell(tag, text)).collect::<String>())
            };
            let head = if header.is_empty() { String::new() } else { format!("<thead>{}</thead>", row("th", &header)) };
            format!("<table>\n{head}{}</table>", rows.iter().map(|cells| row("td", cells)).collect::<String>())
        }
        _ => {
            format!("<pre>{}</pre>", lines_of(block).iter().map(|line| escaped(&line.text) + "\n").collect::<String>())
        }
    }
}

/// A table squeezes even its short cells, yet runs off the page sooner than break a word.
fn cell(tag: &str, text: &str) -> String {
    let class = match text.chars().count() {
        ..=SHORT_CELL if text.contains(' ') => " class=\"short\"",
        _ if text.split(' ').any(|word| word.chars().count() > LONG_WORD) => " class=\"long\"",
        _ => "",
    };
    format!("<{tag}{class}>{}</{tag}>", escaped(text))
}

fn tagged(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", escaped(text))
}

/// No user's text goes into an attribute, so quotes may stay.
fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
