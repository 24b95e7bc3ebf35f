//! Finds the one line of a submission that answers each task.

use prop_syntax::{Broken, Statement, StatementKind};
use rustc_hash::FxHashMap;

use crate::course::Assignment;
use crate::program::{Source, TOP_LEVEL, spelling};

/// Positions among the submission's statements.
#[derive(Clone, Default)]
pub(super) struct Match {
    /// Of several lines for a task, the first that is no hole: trying many formulas must not pay.
    pub answer: Option<usize>,
    /// Another line with a formula for it.
    pub repeat: Option<usize>,
    /// A statement that may be meant as the answer, but is no task, is in another problem, or misspells the label.
    pub misplaced: Option<usize>,
}

/// One match for each of the assignment's tasks.
pub(super) fn tasks(assignment: &Assignment, submission: &Source) -> Vec<Match> {
    let tree = &submission.tree;
    let mut by_label: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (position, task) in assignment.tasks().iter().enumerate() {
        by_label.entry(&task.label).or_default().push(position);
    }
    let scopes = scopes(assignment, submission);
    let mut matches = vec![Match::default(); assignment.tasks().len()];
    let mut strays = Vec::new();
    for (index, statement) in tree.statements.iter().enumerate() {
        let scope = statement.problem.map_or(Some(TOP_LEVEL), |problem| scopes[problem as usize]);
        let Some(namesakes) = statement.label.and_then(|label| by_label.get(&tree.names[label.name])) else {
            let meant = mistyped_label(statement.span.text(&submission.text), &by_label).into_iter().flatten();
            meant
                .filter(|&&task| Some(assignment.tasks()[task].scope) == scope)
                .for_each(|&task| matches[task].misplaced = Some(index));
            continue;
        };
        match namesakes.iter().find(|&&task| Some(assignment.tasks()[task].scope) == scope) {
            Some(&task) if is_task(statement) => matches[task].add(index, &tree.statements),
            Some(&task) => matches[task].misplaced = Some(index),
            None if is_task(statement) => strays.push((index, namesakes)),
            None => {}
        }
    }

    // A slip in a header or a brace moves the lines below it to another scope, and must not cost their marks.
    let is_slip = |it: &Statement| {
        let text = it.span.text(&submission.text);
        let is_header = it.problem.is_none() && (text.contains(['{', '"']) || text.starts_with("problem"));
        matches!(it.kind, StatementKind::Broken(Broken::Sentence)) && (text == "}" || is_header)
    };
    let has_slip = tree.statements.iter().any(is_slip);
    for (index, namesakes) in strays {
        let is_adrift = tree.statements[index].problem.map_or(has_slip, |it| !tree.problems[it as usize].intact);
        match namesakes.iter().find(|&&task| is_adrift && matches[task].answer.is_none()) {
            Some(&task) => matches[task].answer = Some(index),
            None if is_hole(&tree.statements[index]) => {}
            None => namesakes.iter().for_each(|&task| _ = matches[task].misplaced.get_or_insert(index)),
        }
    }
    matches
}

/// The tasks that a line such as `Task rian: …` may be meant for.
fn mistyped_label<'m>(line: &str, by_label: &'m FxHashMap<&str, Vec<usize>>) -> Option<&'m Vec<usize>> {
    let mut words = line.split(|c: char| c.is_whitespace() || ":(".contains(c)).filter(|word| !word.is_empty());
    words.next().filter(|first| first.eq_ignore_ascii_case("task"))?;
    let label = words.next()?;
    by_label.get(label).or_else(|| by_label.get(spelling::closest(label, by_label.keys().copied())?))
}

/// The solution's scope for each of the submission's problems. Those that share a title are taken in order.
fn scopes(assignment: &Assignment, submission: &Source) -> Vec<Option<usize>> {
    let mut by_title: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    for (scope, written) in assignment.program.scopes.iter().enumerate().rev() {
        written.title.iter().for_each(|title| by_title.entry(comparable(title)).or_default().push(scope));
    }
    let scope = |title: &str| {
        let scopes = by_title.get_mut(&comparable(title))?;
        if scopes.len() > 1 { scopes.pop() } else { scopes.last().copied() }
    };
    submission.tree.problems.iter().map(|problem| problem.title.as_str()).map(scope).collect()
}

/// Editors change accents and apostrophes without showing it.
fn comparable(title: &str) -> String {
    prop_syntax::atom_spelling(title)
}

fn is_task(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Task(_) | StatementKind::Broken(Broken::Task))
}

fn is_hole(statement: &Statement) -> bool {
    matches!(&statement.kind, StatementKind::Task(task) if task.formula.is_none())
}

impl Match {
    fn add(&mut self, index: usize, statements: &[Statement]) {
        let is_hole = |index: usize| is_hole(&statements[index]);
        if self.answer.is_none_or(is_hole) {
            self.answer = Some(index);
        } else if !is_hole(index) {
            self.repeat.get_or_insert(index);
        }
    }
}
