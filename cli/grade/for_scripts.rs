//! Marks for other programs: JSON, a spreadsheet's table, and Gradescope's results.

use std::io;

use prop_analysis::report::{printable, terminal};
use prop_analysis::{Assignment, Mark, Task, TaskResult};
use serde_json::{Value, json};

use super::Graded;
use super::for_people::in_words;
use crate::json::Object;
use crate::output::{Failure, Output};

pub fn json(assignment: &Assignment, class: &[Graded], out: &mut Output) -> Result<(), Failure> {
    let task = |(task, mark): (&Task, &Mark)| {
        let mut value = json!({
            "problem": task.problem,
            "label": task.label,
            "line": mark.line,
            "result": mark.result.name(),
            "points": mark.points,
            "out_of": task.points,
            "needs_review": mark.doubt.is_some(),
            "feedback": feedback(mark),
        });
        if let Some(witness) = &mark.witness {
            value["witness"] = witness.iter().cloned().collect();
        }
        value
    };
    let submission = |Graded { path, marks, .. }: &Graded| {
        json!({
            "path": path.to_string_lossy(),
            "points": marks.points(),
            "out_of": assignment.total_points(),
            "needs_review": marks.needs_review(),
            "error": marks.fault,
            "tasks": assignment.tasks().iter().zip(&marks.tasks).map(task).collect::<Value>(),
        })
    };
    let mut object = Object::after("{", out);
    object.array("submissions", class.iter().map(submission))?;
    object.close()
}

pub fn csv(assignment: &Assignment, class: &[Graded], out: &mut Output) -> Result<(), Failure> {
    // Quotes also hold a cell together in a spreadsheet that splits at semicolons.
    let mut table = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    let names = assignment.tasks().iter().map(|task| as_text(&task.name()));
    let totals = ["points", "out_of", "needs_review"].map(str::to_owned);
    table.write_record(["path".to_owned()].into_iter().chain(names).chain(totals)).map_err(io::Error::from)?;
    for Graded { path, marks, .. } in class {
        let cell = |mark: &Mark| match mark.result {
            TaskResult::Unknown => mark.result.name().to_owned(),
            _ => mark.points.to_string(),
        };
        let review = if marks.needs_review() { "yes" } else { "no" };
        let totals = [marks.points().to_string(), assignment.total_points().to_string(), review.to_owned()];
        let row = [as_text(&path.to_string_lossy())].into_iter().chain(marks.tasks.iter().map(cell)).chain(totals);
        table.write_record(row).map_err(io::Error::from)?;
    }
    table.flush()?;
    out.text(&String::from_utf8_lossy(table.get_ref()))
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
fn as_text(text: &str) -> String {
    let text = printable(text);
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("{}{text}", if is_formula { "'" } else { "" })
}

pub fn gradescope(assignment: &Assignment, Graded { marks, .. }: &Graded, out: &mut Output) -> Result<(), Failure> {
    let test = |(task, mark): (&Task, &Mark)| {
        json!({
            "name": printable(&task.name()),
            "score": mark.points,
            "max_score": task.points,
            "status": if mark.result == TaskResult::Equivalent { "passed" } else { "failed" },
            "output": format!("{}\n{}", in_words(mark.result), feedback(mark)).trim_end(),
            "extra_data": { "result": mark.result.name(), "needs_review": mark.doubt.is_some() },
        })
    };
    let output = match &marks.fault {
        Some(fault) => format!("Not graded. {}", printable(fault)),
        None if marks.needs_review() => "Some answers need to be marked by a person. Tell your instructor.".to_owned(),
        None => String::new(),
    };
    // Without the formats, Gradescope may read some of the text as HTML.
    out.json(&json!({
        "score": marks.points(),
        "output": output,
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "extra_data": { "needs_review": marks.needs_review() },
        "tests": assignment.tasks().iter().zip(&marks.tasks).map(test).collect::<Value>(),
    }))
}

fn feedback(mark: &Mark) -> String {
    terminal(&mark.feedback, 0, false).trim_end().to_owned()
}
