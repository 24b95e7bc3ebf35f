//! A refutation for other programs: the steps for JSON, and a Graphviz drawing.

use prop_logic::{Origin, Reason};
use serde::Serialize;

use super::Refutation;
use crate::report::printable;

/// Graphviz cannot lay out a very wide node, nor read a quoted string of more than 16,384 bytes.
const DOT_LINE_WIDTH: usize = 200;
const DOT_STRING_BYTES: usize = 8_000;

#[derive(Serialize)]
struct JsonStep {
    clause: Vec<String>,
    from: From,
    #[serde(flatten)]
    source: Option<JsonSource>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum From {
    Input(&'static str),
    Parents([usize; 2]),
}

#[derive(Serialize)]
struct JsonSource {
    line: Option<usize>,
    path: String,
}

impl Refutation<'_> {
    pub fn json_steps(&self) -> impl Iterator<Item = impl Serialize> {
        let notation = &self.notation;
        let program = self.notation.program;
        self.proof.steps.iter().map(move |step| {
            let (from, source) = match step.reason {
                Reason::Resolved(parents, _) => (From::Parents(parents), None),
                Reason::Given(Origin::Definition { .. }) => (From::Input("definition"), None),
                Reason::Given(Origin::Sentence { sentence, .. }) => match notation.premises.question {
                    Some((_, value)) if sentence == notation.premises.sentences.len() => {
                        (From::Input(if value { "query" } else { "negated-query" }), None)
                    }
                    _ => {
                        let location = program.location(notation.place(sentence));
                        let path = program.files[location.file].path.to_string_lossy().into_owned();
                        (From::Input("kb"), Some(JsonSource { line: program.line_number(location), path }))
                    }
                },
            };
            JsonStep { clause: notation.json_clause(&step.clause), from, source }
        })
    }

    /// The name of each helper atom in the proof, and what it stands for.
    pub fn helpers(&self) -> impl Iterator<Item = (String, String)> {
        let explain = |helper| (self.notation.helper_name(helper), self.notation.meaning(self.proof.helpers[helper]));
        self.helpers_in(&self.proof.steps).into_iter().map(explain)
    }

    /// The statements of a Graphviz digraph, with the inputs on top and the empty clause at the bottom.
    pub fn dot_statements(&self) -> impl Iterator<Item = String> {
        let legend: Vec<_> = self.helpers().map(|(name, meaning)| format!("{name}: {meaning}")).collect();
        let legend = (!legend.is_empty()).then(|| format!("label={};", dot_label(&legend)));
        let steps = self.proof.steps.iter().enumerate().map(|(position, step)| {
            let number = self.number(position);
            let clause = self.notation.clause(&step.clause);
            let label = dot_label(&[format!("[{number}] {clause}"), self.justification(position).0]);
            match step.reason {
                Reason::Given(_) => format!("s{number} [label={label}, style=filled];"),
                Reason::Resolved(parents, _) => {
                    let [left, right] = parents.map(|parent| self.number(parent));
                    format!("s{number} [label={label}]; s{left} -> s{number}; s{right} -> s{number};")
                }
            }
        });
        legend.into_iter().chain(steps)
    }
}

/// Graphviz reads backslash escapes and HTML entities even in a plain string.
fn dot_label(lines: &[String]) -> String {
    let escape = |line: &str| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let mut label = String::from('"');
    let mut string_start = 0;
    for (index, line) in lines.iter().flat_map(|line| wrapped(&printable(line))).enumerate() {
        if index > 0 {
            label += "\\n";
        }
        if label.len() - string_start > DOT_STRING_BYTES {
            label += "\" + \"";
            string_start = label.len();
        }
        label += &escape(&line);
    }
    label + "\""
}

/// Breaks after a space where there is one.
fn wrapped(mut text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    while let Some((limit, _)) = text.char_indices().nth(DOT_LINE_WIDTH) {
        let (line, rest) = text.split_at(text[..limit].rfind(' ').map_or(limit, |space| space + 1));
        lines.push(line.to_owned());
        text = rest;
    }
    lines.push(text.to_owned());
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_label_is_cut_into_strings_that_graphviz_reads() {
        for line in ["Aä ∨ ".repeat(9_000), "&".repeat(20_000)] {
            let label = dot_label(std::slice::from_ref(&line));
            let strings: Vec<_> = label.trim_matches('"').split("\" + \"").collect();
            assert!(strings.iter().all(|string| string.len() < 16_000));
            assert_eq!(strings.concat().replace("\\n", "").replace("&amp;", "&"), line);
        }
    }
}
