//! The parts of the JSON output that commands share. Lines and columns count from 1, columns in characters.

use prop_analysis::{Finding, Location, Program};
use prop_logic::{Atom, Model};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

pub fn diagnostics(program: &Program, findings: &[Finding]) -> Vec<Value> {
    let diagnostic = |finding: &Finding| {
        let (source, it) = (&program.files[finding.file], &finding.diagnostic);
        let line = |offset| (!source.is_argument).then(|| source.line_number(offset));
        let column = |offset| source.lines.column_of(&source.text, offset) + 1;
        let mut value = json!({
            "severity": it.severity.name(),
            "code": it.code.name(),
            "line": line(it.span.start),
            "column": column(it.span.start),
            "end_line": line(it.span.end),
            "end_column": column(it.span.end),
            "message": it.full_message(),
        });
        if finding.file != prop_analysis::ROOT {
            value["path"] = source.path.to_string_lossy().into();
        }
        if !finding.related.is_empty() {
            value["related"] = finding.related.iter().map(|&(location, _)| place(program, location)).collect();
        }
        value
    };
    findings.iter().map(diagnostic).collect()
}

pub fn place(program: &Program, location: Location) -> Value {
    json!({ "path": program.files[location.file].path.to_string_lossy(), "line": program.line_number(location) })
}

/// An object from each atom to its value. It is written as it goes, since a model can be huge.
pub struct Assignment<'a> {
    pub program: &'a Program,
    pub atoms: &'a [Atom],
    pub model: &'a Model,
}

impl Serialize for Assignment<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.atoms.iter().map(|&atom| (self.program.atoms.name(atom), self.model.value(atom))))
    }
}
