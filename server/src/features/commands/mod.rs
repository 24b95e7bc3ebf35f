//! `workspace/executeCommand`: runs a command with the long budget, and stops it when its text changes.

mod clauses;
mod convert;
mod handout;
#[path = "../../runtime/progress.rs"]
mod progress;
mod report;
mod verdicts;

use std::sync::Arc;

use prop_analysis::{Files, Program};
use prop_logic::Cancel;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Command, ExecuteCommandParams, Url};

pub use self::progress::Running;
pub use self::report::{Report, Reports};
use crate::document::Document;
use crate::snapshot::{Snapshot, blocking, refusal};
use crate::text::file_path;
use crate::workspace::{Workspace, lock};

type Handler = fn(&Snapshot, &Arguments) -> Result<Report>;

pub const COMMANDS: &[(&str, Handler)] = &[
    ("prop.prove", verdicts::prove),
    ("prop.models", verdicts::models),
    ("prop.check", verdicts::check),
    ("prop.cnf", clauses::of_scope),
    ("prop.cnfSteps", clauses::steps),
    ("prop.convert", convert::run),
    ("prop.handout", handout::preview),
];

#[derive(Deserialize)]
pub struct Arguments {
    uri: Url,
    /// Counted from 0.
    line: Option<usize>,
    /// Tells apart the statements of one line.
    character: Option<u32>,
    method: Option<String>,
    to: Option<String>,
    solutions: Option<bool>,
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

pub async fn execute(workspace: &Arc<Workspace>, params: ExecuteCommandParams) -> Result<Value> {
    let known = COMMANDS.iter().find(|(name, _)| *name == params.command);
    let &(name, handler) =
        known.ok_or_else(|| Error::invalid_params(format!("There is no command {}.", params.command)))?;
    let arguments = Arguments::deserialize(params.arguments.first().unwrap_or(&Value::Null)).map_err(|error| {
        Error::invalid_params(format!("{name} takes one argument, {{\"uri\": …, \"line\": …}}: {error}."))
    })?;
    let document = workspace.document(&arguments.uri);
    let revision = document.as_ref().map(|document| document.stage.borrow().revision);

    let mut progress = workspace.running.begin(workspace, params.work_done_progress_params.work_done_token);
    let outdated = async {
        let Some(document) = &document else { return std::future::pending().await };
        document.reach(|stage| Some(stage.revision) != revision).await;
    };
    let (result, report) = tokio::select! {
        biased;
        () = outdated => return Err(Error { message: "The text changed, so the search was stopped.".into(), ..Error::content_modified() }),
        () = progress.cancelled() => return Err(Error::request_cancelled()),
        finished = run(workspace, document.clone(), handler, arguments) => finished?,
    };
    if let Some(document) = document.filter(|_| report.answers.is_some()) {
        // The run reads the remembered answers, and so the hints come to agree with the report.
        let timeout = document.stage.borrow().timeout;
        document.solve(timeout);
    }
    if !workspace.abilities().shows_reports {
        workspace.reports.show(workspace, &report, &result);
    }
    Ok(result)
}

async fn run(
    workspace: &Arc<Workspace>,
    document: Option<Arc<Document>>,
    handler: Handler,
    arguments: Arguments,
) -> Result<(Value, Report)> {
    let slot = workspace.running.slot().await;
    let snapshot = match &document {
        Some(document) => workspace
            .snapshot(&document.reach(|stage| stage.result.is_some()).await)
            .ok_or_else(Error::content_modified)?,
        None => from_disk(workspace.clone(), arguments.uri.clone()).await?,
    };
    let work = move |snapshot: Snapshot| {
        let _slot = slot;
        let report = handler(&snapshot, &arguments)?;
        if let Some((document, answers)) = document.zip(report.answers.as_ref()) {
            lock(&document.learned).push((snapshot.program.clone(), answers.clone()));
        }
        Ok((report.result(&snapshot), report))
    };
    blocking(snapshot.cancel.clone(), || work(snapshot)).await
}

async fn from_disk(workspace: Arc<Workspace>, uri: Url) -> Result<Snapshot> {
    let path = file_path(&uri).ok_or_else(|| refusal("That document is not open."))?;
    let cancel = Cancel::default();
    let load = move |cancel: Cancel| {
        let files = workspace.overlay();
        let root =
            files.open(&path).map_err(|reason| refusal(format!("{} cannot be read: {reason}.", path.display())))?;
        Ok(workspace.snapshot_of(uri, Arc::new(Program::with_additions(root, &files, &[], &cancel))))
    };
    blocking(cancel.clone(), || load(cancel)).await
}

impl Arguments {
    /// The question on the line, or the only one if no line is given.
    fn question(&self, snapshot: &Snapshot) -> Option<usize> {
        let program = &snapshot.program;
        let Some(line) = self.line else { return (program.questions.len() == 1).then_some(0) };
        let exact = self.offset(snapshot).and_then(|offset| program.root().tree.statement_at(offset));
        let exact = exact
            .and_then(|statement| program.question_at(prop_analysis::Place { file: prop_analysis::ROOT, statement }));
        exact.or_else(|| program.question_on_line(line))
    }

    /// The statement at the position, and then all that touch the line.
    fn statements<'s>(&self, snapshot: &'s Snapshot) -> impl Iterator<Item = usize> + 's {
        let root = snapshot.program.root();
        let line = self.line;
        let touches = move |&statement: &usize| {
            let span = root.tree.statements[statement].span;
            line.is_some_and(|line| (root.lines.line_of(span.start)..=root.lines.line_of(span.end)).contains(&line))
        };
        let exact = self.offset(snapshot).and_then(|offset| root.tree.statement_at(offset));
        exact.into_iter().chain((0..root.tree.statements.len()).filter(touches))
    }

    fn scope(&self, snapshot: &Snapshot) -> usize {
        let by_line = || self.line.map_or(prop_analysis::TOP_LEVEL, |line| snapshot.program.scope_on_line(line));
        self.offset(snapshot).map_or_else(by_line, |offset| snapshot.program.scope_at(offset))
    }

    fn offset(&self, snapshot: &Snapshot) -> Option<u32> {
        let position = tower_lsp::lsp_types::Position::new(u32::try_from(self.line?).ok()?, self.character?);
        Some(snapshot.positions().offset(position))
    }
}
