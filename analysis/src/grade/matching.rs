//! Finds the one line of a submission that answers each task.

use prop_syntax::{Broken, Statement, StatementKind};
use rustc_hash::FxHashMap;

use crate::{Assignment, Source, TOP_LEVEL};

/// Positions among the submission's statements.
#[derive(Clone, Default)]
pub(super) struct Match {
    /// Of several lines for a task, the first that is no hole: trying many formulas must not pay.
    pub answer: Option<usize>,
    /// Another line with a formula for it.
    pub repeat: Option<usize>,
    /// A statement with its label that is no task, or is in a problem that does not have this task.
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
        let Some(namesakes) = statement.label.and_then(|label| by_label.get(&tree.names[label.name])) else { continue };
        let scope = statement.problem.map_or(Some(TOP_LEVEL), |problem| scopes[problem as usize]);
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
        let Some(&task) = namesakes.iter().find(|&&task| matches[task].answer.is_none()) else { continue };
        if is_adrift {
            matches[task].answer = Some(index);
        } else {
            matches[task].misplaced.get_or_insert(index);
        }
    }
    matches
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

impl Match {
    fn add(&mut self, index: usize, statements: &[Statement]) {
        let is_hole = |index: usize| matches!(&statements[index].kind, StatementKind::Task(it) if it.formula.is_none());
        if self.answer.is_none_or(is_hole) {
            self.answer = Some(index);
        } else if !is_hole(index) {
            self.repeat.get_or_insert(index);
        }
    }
}
