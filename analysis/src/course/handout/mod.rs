//! An instructor's solution file as an assignment: its starter file, problem sheet and answer key.

mod captures;
mod html;
mod key;
mod latex;
mod markdown;
mod outline;
mod page;
mod prose;
mod sheet;
#[cfg(test)]
mod sheet_tests;
mod starter;
#[cfg(test)]
mod tests;
mod vetting;
mod wording;
mod work;

use prop_logic::Cancel;
use prop_syntax::{Severity, StatementKind};

use self::outline::Item;
pub use self::page::Sheet;
use self::starter::Tasks;
use crate::answers::Answers;
use crate::program::{Finding, Place, Program};

/// The solution with its imports inlined. Handouts and marks both come from this, so they cannot disagree.
pub struct Assignment<'p> {
    pub(crate) program: &'p Program,
    items: Vec<Item>,
    tasks: Vec<Task<'p>>,
}

/// A sentence that students are to write.
#[non_exhaustive]
pub struct Task<'p> {
    /// The title of its problem.
    pub problem: Option<&'p str>,
    /// As the starter has it.
    pub label: String,
    pub points: u32,
    pub(crate) needs_cnf: bool,
    pub(crate) scope: usize,
    pub(crate) place: Place,
}

impl<'p> Assignment<'p> {
    /// Everything to say about the solution, `more` included, and the assignment unless some of that is an error.
    pub fn vet(program: &'p Program, more: Vec<Finding>) -> (Option<Self>, Vec<Finding>) {
        let items = outline::of(program);
        let task = |item: &Item| {
            let Item::Statement(entry) = item else { return None };
            let StatementKind::Task(task) = &program.statement(entry.place).kind else { return None };
            Some(Task {
                problem: program.scopes[entry.scope].title.as_deref(),
                label: entry.label.clone()?,
                points: task.points,
                needs_cnf: task.needs_cnf,
                scope: entry.scope,
                place: entry.place,
            })
        };
        let assignment = Self { program, tasks: items.iter().filter_map(task).collect(), items };
        let findings = vetting::findings(&assignment, more);
        let is_fit = findings.iter().all(|finding| finding.diagnostic.severity != Severity::Error);
        (is_fit.then_some(assignment), findings)
    }

    /// In the starter's order.
    pub fn tasks(&self) -> &[Task<'p>] {
        &self.tasks
    }

    pub fn total_points(&self) -> u64 {
        self.tasks.iter().map(|task| u64::from(task.points)).sum()
    }

    /// The `.prop` file that students fill in.
    pub fn starter(&self, answers: &Answers) -> String {
        starter::text(self, Tasks::Open(answers))
    }

    /// The starter with every task filled in and every `expect` kept.
    pub fn filled_starter(&self) -> String {
        starter::text(self, Tasks::Filled)
    }

    pub fn problem_sheet(&self) -> Sheet {
        sheet::of(self, None)
    }

    /// Each proof has as long as each of the `answers` had.
    pub fn answer_key(&self, answers: &Answers, cancel: &Cancel) -> Sheet {
        sheet::of(self, Some(key::Key::new(self.program, answers, cancel)))
    }
}

impl Task<'_> {
    /// Such as `The alarm: rings`.
    pub fn name(&self) -> String {
        self.problem.map_or_else(|| self.label.clone(), |title| format!("{title}: {}", self.label))
    }
}
