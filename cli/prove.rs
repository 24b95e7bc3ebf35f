//! `prop prove`: one question's proof or counter-model, by the default method or a textbook's.

mod json;
mod watch;

use std::path::PathBuf;

use clap::Args;
use prop_analysis::report::{self, Block};
use prop_analysis::{
    Conclusion, Disk, Inquiry, METHOD_NAMES, Program, ROOT, Role, Shortfall, TOP_LEVEL, TraceLength, all_findings,
    empty_file_finding, no_query_hint, textbook_method,
};
use prop_logic::{Cancel, Method};
use prop_syntax::QuestionKind;

use self::watch::Printer;
use crate::input::{Reading, Timeout, has_error, refuse_errors, scope_titled};
use crate::output::{Failure, Output, Status, to_stderr};
use crate::snippets;

const EXAMPLES: &str = "\
Examples:
  prop prove weather.prop --line 3
  prop prove rules.kb --query C2W --method queue --trace
  prop prove weather.prop --dot | dot -Tsvg > proof.svg";

/// Without --full and --trace, a longer proof is summarised and a longer trace is left out.
const MAX_STEPS: usize = 200;
const MAX_TRACE_ROWS: usize = 70;
const MAX_CHOICES: usize = 20;

/// Show a query's proof or counter-model, or run a textbook method on it
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file in any format, or - for standard input
    file: PathBuf,
    /// The query or `suppose` on this line. Not needed if the file has one query, or none
    #[arg(long, value_name = "N", conflicts_with_all = ["query", "problem"])]
    line: Option<usize>,
    /// Ask this instead of a query in the file
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    query: Option<String>,
    /// Use this problem's knowledge base instead of the top level's
    #[arg(long, value_name = "TITLE")]
    problem: Option<String>,
    /// The algorithm
    #[arg(long, value_name = "M", default_value = METHOD_NAMES[0], value_parser = METHOD_NAMES)]
    method: String,
    /// Show every step of the method as it runs, however many there are
    #[arg(long, conflicts_with = "dot")]
    trace: bool,
    /// Show every step of a long proof, instead of a summary
    #[arg(long)]
    full: bool,
    /// The seed of walksat's random walk
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    timeout: Timeout,
    /// Print the proof as a Graphviz drawing
    #[arg(long, conflicts_with = "json")]
    dot: bool,
    /// Print JSON for a script to read
    #[arg(long)]
    pub json: bool,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Status, Failure> {
    let method = textbook_method(&arguments.method, arguments.seed);
    if arguments.dot && !matches!(method, None | Some(Method::Queue | Method::Saturation)) {
        return Err(Failure::CouldNotRun(format!(
            "`{}` builds no resolution proof for --dot to draw.\nUse the method resolution, queue or saturation.",
            arguments.method
        )));
    }
    let (program, scope) = load(arguments)?;
    let findings = all_findings(&program, empty_file_finding(&program).into_iter().chain(no_query_hint(&program)));
    let question = choose(&program, scope, arguments);
    // The error may be in the very query that was meant.
    if has_error(&findings) && !matches!(question, Ok(Some(_))) {
        refuse_errors(&program, arguments.json, out)?;
    }
    to_stderr(&snippets::render(&program, &findings, true));
    let inquiry = match question? {
        Some(question) => Inquiry::of_question(&program, question, arguments.timeout.time),
        None => Inquiry::of_scope(&program, scope.unwrap_or(TOP_LEVEL), arguments.timeout.time),
    };

    let mut printer = Printer::new(out, arguments, &inquiry.cancel);
    let length = match (arguments.trace, arguments.json || arguments.dot) {
        (true, _) => TraceLength::All,
        (false, true) => TraceLength::IfAtMost(0),
        (false, false) => TraceLength::IfAtMost(MAX_TRACE_ROWS),
    };
    let conclusion = match method {
        Some(method) => inquiry.by_method(method, length, &mut printer),
        None => inquiry.by_resolution(),
    };
    printer.end_progress();
    if arguments.json {
        let trace = printer.finish()?;
        json::write(&inquiry, &conclusion, &arguments.method, &findings, trace, out)?;
    } else if arguments.dot {
        printer.finish()?;
        draw(&conclusion, out)?;
    } else {
        show(&conclusion, method.is_some(), arguments, &mut printer);
        printer.finish()?;
    }
    if arguments.json || arguments.dot {
        to_stderr(&report::terminal(&remarks(&conclusion), 0, false));
    }
    Ok(match conclusion.shortfall {
        Some((Shortfall::Refused, _)) => Status::CouldNotRun,
        _ if has_error(&findings) || conclusion.surprise.is_some() => Status::InputError,
        Some((Shortfall::RanOut, _)) => Status::RanOut,
        None => Status::Fine,
    })
}

/// The program with its `--fact`s and `--query`, and the scope that `--problem` names.
fn load(arguments: &Arguments) -> Result<(Program, Option<usize>), Failure> {
    let root = arguments.reading.source(&arguments.file)?;
    let title = arguments.problem.as_deref();
    let has_choice = title.is_some() || (root.layout.each && arguments.line.is_none());
    let scope = has_choice.then(|| scope_titled(&Program::new(root.clone(), &Disk), title)).transpose()?;
    let mut additions = arguments.reading.additions(&root, arguments.query.as_slice());
    additions.iter_mut().filter(|it| it.role == Role::Query).for_each(|it| it.scope = scope.unwrap_or(TOP_LEVEL));
    Ok((Program::with_additions(root, &Disk, &additions, &Cancel::default()), scope))
}

fn choose(program: &Program, scope: Option<usize>, arguments: &Arguments) -> Result<Option<usize>, Failure> {
    let all =
        || (0..program.questions.len()).filter(|&it| scope.is_none_or(|scope| program.questions[it].scope == scope));
    let refuse = |why: String| {
        let line = |question: usize| {
            let place = program.questions[question].place;
            format!(
                "\n  --line {:<4} {}",
                program.line_number(program.location(place)).unwrap_or(0),
                program.excerpt(place)
            )
        };
        let choices: String = all().take(MAX_CHOICES).map(line).collect();
        let more = if all().count() > MAX_CHOICES { "\n  …" } else { "" };
        let advice = if choices.is_empty() { "." } else { ", or choose one:" };
        Failure::CouldNotRun(format!("{why}\nAsk your own with --query F{advice}{choices}{more}"))
    };
    if arguments.query.is_some() {
        let added = all().find(|&question| program.questions[question].place.file != ROOT);
        return added.map(Some).ok_or_else(|| refuse("--query holds no formula.".to_owned()));
    }
    if let Some(line) = arguments.line {
        let question = line.checked_sub(1).and_then(|line| program.question_on_line(line));
        return question.map(Some).ok_or_else(|| refuse(format!("Line {line} holds no query.")));
    }
    let queries: Vec<_> = all().filter(|&it| program.questions[it].kind == QuestionKind::Query).collect();
    match (if queries.is_empty() { all().collect() } else { queries })[..] {
        [] => Ok(None),
        [only] => Ok(Some(only)),
        _ => Err(refuse("There is more than one query here.".to_owned())),
    }
}

/// A method's verdict comes last, where its trace ends.
fn show(conclusion: &Conclusion, is_method: bool, arguments: &Arguments, printer: &mut Printer) {
    let headline = std::slice::from_ref(&conclusion.headline);
    let (before, after) = if is_method { (&[][..], headline) } else { (headline, &[][..]) };
    before.iter().for_each(|block| printer.print(block, false));
    if let Some(refutation) = &conclusion.refutation {
        let max_steps = if arguments.full || arguments.trace { usize::MAX } else { MAX_STEPS };
        refutation.show(max_steps, &mut |block| printer.print(&block, true));
    }
    conclusion.details.iter().chain(after).chain(&remarks(conclusion)).for_each(|block| printer.print(block, false));
}

fn draw(conclusion: &Conclusion, out: &mut Output) -> Result<(), Failure> {
    out.text("digraph proof {\n  node [shape=box, fillcolor=gray92];\n")?;
    match &conclusion.refutation {
        Some(refutation) => refutation.dot_statements().try_for_each(|line| out.text(&format!("  {line}\n")))?,
        None => {
            out.text(&format!("  verdict [label=\"{}: no proof to draw\"];\n", conclusion.verdict))?;
            to_stderr(&report::terminal(std::slice::from_ref(&conclusion.headline), 0, false));
        }
    }
    out.text("}\n")
}

fn remarks(conclusion: &Conclusion) -> Vec<Block> {
    conclusion.shortfall.iter().map(|(_, block)| block).chain(&conclusion.surprise).cloned().collect()
}
