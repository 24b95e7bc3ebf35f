//! Marks for a terminal: feedback for each student, then a summary for the class.

use anstyle::{AnsiColor, Style};
use prop_analysis::report::{Block, Row, count_of};
use prop_analysis::{Assignment, TaskResult};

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
        let (symbol, colour) = match mark.result {
            TaskResult::Equivalent => ("✓", AnsiColor::Green),
            TaskResult::Unknown => ("?", AnsiColor::Yellow),
            _ => ("✗", AnsiColor::Red),
        };
        let result = out.paint(colour.on_default(), &format!("{symbol} {:11}", in_words(mark.result)));
        let name = out.paint(Style::new(), &task.name());
        out.text(&format!("  {result}  {}/{}  {name}\n", mark.points, task.points))?;
        out.blocks(&mark.feedback, 6)?;
    }
    Ok(())
}

fn summary(assignment: &Assignment, class: &[Graded]) -> Vec<Block> {
    let count = |task: usize, result| class.iter().filter(|it| it.marks.tasks[task].result == result).count();
    let tasks = || assignment.tasks().iter().enumerate();
    let occurs = |&result: &TaskResult| tasks().any(|(task, _)| count(task, result) > 0);
    let results: Vec<TaskResult> = TaskResult::ALL.into_iter().filter(occurs).collect();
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

pub fn in_words(result: TaskResult) -> String {
    result.name().replace('-', " ")
}
