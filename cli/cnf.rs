//! `prop cnf`: the clauses of a formula or of a knowledge base, and the way to them.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use prop_analysis::{
    Addition, ClauseList, CnfSteps, Conversion, NoFiles, Program, Role, Source, TOP_LEVEL, cnf_failure,
};
use prop_logic::{Cancel, CnfError};
use prop_syntax::{Format, ReadOptions, Style};

use crate::input::{Reading, Timeout, refuse_errors, scope_titled};
use crate::json::Object;
use crate::output::{Failure, Output, Status, complain, to_stderr};

const EXAMPLES: &str = "\
Examples:
  prop cnf -e 'A <-> B or C' --steps
  prop cnf wumpus.prop --problem 'After three squares'
  prop cnf queens.prop --definitional";

/// Convert a formula or a knowledge base to conjunctive normal form
#[derive(Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("input").required(true))]
pub struct Arguments {
    /// A file in any format, or - for standard input
    #[arg(group = "input")]
    file: Option<PathBuf>,
    /// Convert this formula instead of a file
    #[arg(short = 'e', long, value_name = "F", group = "input", allow_hyphen_values = true)]
    expression: Option<String>,
    /// Use this problem's knowledge base instead of the top level's
    #[arg(long, value_name = "TITLE", conflicts_with = "expression")]
    problem: Option<String>,
    /// Show each transformation and each simplification
    #[arg(long)]
    steps: bool,
    /// Name subformulas with helper atoms instead of distributing (the Tseitin form)
    #[arg(long)]
    definitional: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    timeout: Timeout,
    /// Print JSON for a script to read
    #[arg(long)]
    pub json: bool,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Status, Failure> {
    let program = load(arguments)?;
    refuse_errors(&program, arguments.json, out)?;
    let scope = scope_titled(&program, arguments.problem.as_deref())?;
    if scope == TOP_LEVEL && program.scopes.len() > 1 && !arguments.json {
        to_stderr("This is the top level's CNF. For that of a problem, add --problem TITLE.\n");
    }
    let style = Style::of_text(arguments.expression.as_ref().unwrap_or(&program.root().text));
    let conversion = Conversion::of_scope(&program, scope, style);
    let budget = arguments.timeout.budget();
    let steps = (arguments.steps && !arguments.definitional).then(|| conversion.steps(&budget));
    let result = match &steps {
        Some(steps) => &steps.result,
        None if arguments.definitional => &conversion.definitional(&budget),
        None => &conversion.clauses(&budget),
    };
    if arguments.json {
        write_json(result, steps.as_ref(), arguments, out)?;
    } else if arguments.steps {
        let blocks = steps.iter().flat_map(|steps| steps.blocks(usize::MAX));
        out.blocks(&blocks.chain(result.iter().flat_map(|list| list.blocks(usize::MAX))).collect::<Vec<_>>(), 0)?;
    } else {
        result.iter().flat_map(ClauseList::lines).try_for_each(|line| out.text(&(line + "\n")))?;
    }
    let Err(error) = *result else { return Ok(Status::Fine) };
    let (advice, status) = match error {
        CnfError::TooLarge(_) => ("Add --definitional for the Tseitin form, which stays small.", Status::InputError),
        CnfError::Stopped(prop_logic::Stopped::OutOfMemory) => ("Try smaller sets.", Status::RanOut),
        CnfError::Stopped(_) => ("Allow more with --timeout.", Status::RanOut),
    };
    out.flush()?;
    complain(&format!("{}\n{advice}", cnf_failure(error, arguments.timeout.time)));
    Ok(status)
}

fn load(arguments: &Arguments) -> Result<Program, Failure> {
    let reading = &arguments.reading;
    if let Some(file) = &arguments.file {
        return reading.program(file, &[]);
    }
    // A file with nothing but a comment, since an empty one would get a warning.
    let root = Source::new("-e.prop", "#".to_owned(), ReadOptions::default());
    let text = arguments.expression.as_deref().unwrap_or_default();
    let source = Source::argument("-e", text, reading.from.unwrap_or(Format::Prop));
    let mut additions = vec![Addition { source, statement: 0, scope: TOP_LEVEL, role: Role::Fact }];
    additions.extend(reading.additions(&root, &[]));
    Ok(Program::with_additions(root, &NoFiles, &additions, &Cancel::default()))
}

fn write_json(
    result: &Result<ClauseList, CnfError>,
    steps: Option<&CnfSteps>,
    arguments: &Arguments,
    out: &mut Output,
) -> Result<(), Failure> {
    let mut object = Object::after("{", out);
    match result {
        Ok(list) => object.array("clauses", list.json_clauses())?,
        Err(error) => {
            object.field("clauses", &())?;
            object.field("error", &cnf_failure(*error, arguments.timeout.time))?;
        }
    }
    if arguments.definitional {
        object.map("helpers", result.iter().flat_map(ClauseList::helpers))?;
    }
    if let Some(steps) = steps {
        object.array("steps", steps.json_stages())?;
        object.array("simplifications", steps.json_removals())?;
    }
    object.close()
}
