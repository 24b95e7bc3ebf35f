//! The commands. Each makes a report, with the long budget.

mod arguments;
mod convert;
mod forms;
mod handout;
pub mod report;
mod verdicts;

use lsp_types::{Command, Url};
use serde::Deserialize;
use serde_json::{Value, json};

use self::arguments::Arguments;
use self::report::Report;
use crate::error::{Error, Result};
use crate::snapshot::Snapshot;

type Handler = fn(&Snapshot, &Arguments) -> Result<Report>;

pub const COMMANDS: &[(&str, Handler)] = &[
    ("prop.prove", verdicts::prove),
    ("prop.models", verdicts::models),
    ("prop.check", verdicts::check),
    ("prop.cnf", forms::of_scope),
    ("prop.cnfSteps", forms::steps),
    ("prop.convert", convert::run),
    ("prop.handout", handout::preview),
    ("prop.table", forms::table),
    ("prop.dnf", forms::dnf),
    ("prop.nnf", forms::nnf),
];

/// A command with its argument.
pub struct Call {
    handler: Handler,
    arguments: Arguments,
}

pub fn command<'a>(
    title: String,
    name: &str,
    uri: &Url,
    line: u32,
    more: impl Iterator<Item = (&'a str, Value)>,
) -> Command {
    let mut argument = json!({ "uri": uri, "line": line });
    more.for_each(|(field, value)| argument[field] = value);
    Command::new(title, name.to_owned(), Some(vec![argument]))
}

impl Call {
    pub fn new(name: &str, arguments: &[Value]) -> Result<Self> {
        let known = COMMANDS.iter().find(|(known, _)| *known == name);
        let &(_, handler) = known.ok_or_else(|| Error::InvalidParams(format!("There is no command {name}.")))?;
        let arguments = Arguments::deserialize(arguments.first().unwrap_or(&Value::Null)).map_err(|error| {
            Error::InvalidParams(format!("{name} takes one argument, {{\"uri\": …, \"line\": …}}: {error}."))
        })?;
        Ok(Self { handler, arguments })
    }

    pub fn uri(&self) -> &Url {
        &self.arguments.uri
    }

    pub fn run(&self, snapshot: &Snapshot) -> Result<Report> {
        Ok(Report { width: self.arguments.width, ..(self.handler)(snapshot, &self.arguments)? })
    }
}
