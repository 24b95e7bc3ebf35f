//! A refutation for other programs: the steps for JSON, and a Graphviz drawing.

use prop_logic::{Origin, Reason};
use serde::Serialize;

use super::Refutation;
use crate::report::printable;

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
    let escape = |line: &String| printable(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("\\n"))
}
