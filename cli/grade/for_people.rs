//! Marks for a terminal: feedback for each student, then a summary for the class.

use anstyle::{AnsiColor, Style};
use prop_analysis::report::{Block, Row, count_of};
use prop_analysis::{Assignment, Mark, TaskResult};

use super::Graded;
use crate::output::{Failure, Output};

pub fn write(assignment: &Assignment, class: &[Graded], out: &mut Output) -> Result<(), Failure> {
    for (position, graded) in class.iter().enumerate() {
        out.text(if position > 0 { "\n" } else { "" })?;
        student(assignment, graded, out)?;
    }
    let mut blocks = if class.len() > 1 { summary(assignment, class) } else { Vec::new() };
    blocks.extend(to_review(assignment, class));
    out.text(if blocks.is_empty() { "" } else { "\n" })?;
    out.blocks(&blocks, 0)
}

fn student(assignment: &Assignment, graded: &Graded, out: &mut Output) -> Result<(), Failure> {
    let marks = &graded.marks;
    let total = count_of(assignment.total_points(), "point");
    out.blocks(&[Block::Heading(format!("{}: {} of {total}", graded.title(), marks.points()))], 0)?;
    if let Some(fault) = &marks.fault {
        return out.blocks(&[Block::text(format!("Not graded. {fault}"))], 2);
    }
    for (task, mark) in assignment.tasks().iter().zip(&marks.tasks) {
        write_mark(&task.name(), task.points, mark, out)?;
    }
    Ok(())
}

pub fn write_mark(name: &str, out_of: u32, mark: &Mark, out: &mut Output) -> Result<(), Failure> {
    let (symbol, colour) = match mark.result {
        TaskResult::Equivalent => ("✓", AnsiColor::Green),
        TaskResult::Unknown => ("?", AnsiColor::Yellow),
        _ if mark.points > 0 => ("~", AnsiColor::Yellow),
        _ => ("✗", AnsiColor::Red),
    };
    let result = out.paint(colour.on_default(), &format!("{symbol} {:11}", in_words(mark.result_name())));
    let name = out.paint(Style::new(), name);
    out.text(&format!("  {result}  {}/{}  {name}\n", mark.points, out_of))?;
    out.blocks(&mark.feedback, 6)
}

fn summary(assignment: &Assignment, class: &[Graded]) -> Vec<Block> {
    let count =
        |task: usize, result: &str| class.iter().filter(|it| it.marks.tasks[task].result_name() == result).count();
    let tasks = || assignment.tasks().iter().enumerate();
    let occurs = |&result: &&str| tasks().any(|(task, _)| count(task, result) > 0);
    let names = ["correct", "incorrect"].into_iter().chain(TaskResult::ALL.map(TaskResult::name));
    let results: Vec<&str> = names.filter(occurs).collect();
    let header = ["task".to_owned()].into_iter().chain(results.iter().map(|&result| in_words(result))).collect();
    let rows = tasks().map(|(position, task)| {
        Row::new([task.name()].into_iter().chain(results.iter().map(|&result| count(position, result).to_string())))
    });
    let mean = class.iter().map(|it| it.marks.points() as f64).sum::<f64>() / class.len() as f64;
    let total = count_of(assignment.total_points(), "point");
    let heading = format!("{} submissions, with a mean of {mean:.1} of {total}", class.len());
    vec![Block::Heading(heading), Block::Table { header, rows: rows.collect() }]
}

/// The answers that earned nothing but may be right. No blocks if there are none.
pub fn to_review(assignment: &Assignment, class: &[Graded]) -> Vec<Block> {
    let mut rows = Vec::new();
    for graded in class {
        rows.extend(graded.reasons(assignment).into_iter().map(|reason| Row::new([graded.title(), reason])));
    }
    if rows.is_empty() {
        return Vec::new();
    }
    vec![Block::Heading("To be marked by a person".to_owned()), Block::Table { header: Vec::new(), rows }]
}

pub fn in_words(result: &str) -> String {
    result.replace('-', " ")
}
