//! A starter that carries its key, and so marks itself.

use std::time::Duration;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use prop_logic::Cancel;
use prop_syntax::{Code, Diagnostic, Format, ReadOptions, Severity, Span};

use crate::answers::Answers;
use crate::course::{Assignment, Grader, Mark, TaskResult};
use crate::lints::wrong_shape;
use crate::program::{Finding, NoFiles, Place, Program, ROOT, Source};
use crate::report::{count_of, terminal};

const KEY_MARK: &str = "# prop: key ";
const KEY_LEAD: &str = "# The lines below let prop mark your answers as you type. Leave them as they are.";
const KEY_WIDTH: usize = 64;

/// The marks of a practice starter as it stands.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Practice {
    pub tasks: Vec<PracticeTask>,
    /// The first line of a key that cannot be read.
    damaged: Option<Span>,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct PracticeTask {
    pub problem: Option<String>,
    pub label: String,
    pub out_of: u32,
    pub mark: Mark,
    /// The position of the task among the root's statements.
    pub statement: Option<usize>,
}

impl Assignment<'_> {
    /// The starter, and below it the key: hidden from a glance, but not from a decoder.
    pub fn practice_starter(&self, answers: &Answers) -> String {
        let key = BASE64_STANDARD.encode(self.practice_key());
        let lines = (0..key.len()).step_by(KEY_WIDTH).map(|start| &key[start..key.len().min(start + KEY_WIDTH)]);
        let lines: String = lines.map(|line| format!("{KEY_MARK}{line}\n")).collect();
        format!("{}\n{KEY_LEAD}\n{lines}", self.starter(answers))
    }
}

impl Practice {
    /// `None` if the root has no key. Each task has `timeout`. Once `cancel` is raised, the result must be dropped.
    pub fn of(program: &Program, timeout: Duration, cancel: &Cancel) -> Option<Self> {
        let root = program.root();
        let line = |span: Span| Some((span, span.text(&root.text).strip_prefix(KEY_MARK)?.trim()));
        let lines: Vec<_> = root.tree.comments.iter().filter_map(|comment| line(comment.span)).collect();
        let &(first, _) = lines.first().filter(|_| root.format == Format::Prop)?;
        let key: String = lines.iter().map(|line| line.1).collect();
        let text = BASE64_STANDARD.decode(key).ok().and_then(|bytes| String::from_utf8(bytes).ok());
        let tasks = text.and_then(|text| marked(root, text, timeout, cancel));
        Some(Self { damaged: tasks.is_none().then_some(first), tasks: tasks.unwrap_or_default() })
    }

    pub fn points(&self) -> u64 {
        self.tasks.iter().map(|task| u64::from(task.mark.points)).sum()
    }

    pub fn out_of(&self) -> u64 {
        self.tasks.iter().map(|task| u64::from(task.out_of)).sum()
    }

    /// The grader's feedback on each answer that is not right. A task that is still open has its own hint.
    pub fn findings(&self, program: &Program) -> Vec<Finding> {
        let root = program.root();
        let finding = |task: &PracticeTask| {
            let statement = &root.tree.statements[task.statement?];
            let has_error = || {
                program.findings.iter().any(|it| {
                    it.diagnostic.severity == Severity::Error && statement.span.touches(it.diagnostic.span.start)
                })
            };
            let lacks_shape = || {
                let exercise =
                    task.statement.and_then(|statement| program.exercise_at(Place { file: ROOT, statement }));
                exercise.is_some_and(|it| wrong_shape(program, &program.exercises[it]).is_some())
            };
            // An error or a wrong shape has a finding of its own.
            let severity = match task.mark.result {
                TaskResult::Equivalent | TaskResult::Missing => return None,
                TaskResult::Error if has_error() => return None,
                TaskResult::WrongShape if lacks_shape() => return None,
                // Work is not wrong while it is being written, and its wrong lines have their own errors.
                _ if root.exercises.of(task.statement?)?.work.as_ref().is_some_and(|it| it.kind.is_some()) => {
                    Severity::Hint
                }
                _ => Severity::Warning,
            };
            let message = format!("The answer to `{}` is marked {}.", task.label, task.summary());
            let feedback = terminal(&task.mark.feedback, 0, false);
            Some(Diagnostic::new(severity, Code::Marked, statement.label?.span, message).help(feedback.trim_end()))
        };
        self.tasks.iter().filter_map(finding).map(|it| Finding::new(ROOT, it)).chain(self.damage()).collect()
    }

    /// The warning for a key that cannot be read.
    pub fn damage(&self) -> Option<Finding> {
        let warning = Diagnostic::warning(
            Code::Marked,
            self.damaged?,
            "This key has been changed, so your answers cannot be marked.",
        );
        Some(Finding::new(ROOT, warning.help("Copy the last lines again from the starter that you were given.")))
    }
}

impl PracticeTask {
    /// Such as `too weak: 0 of 2 points`.
    pub fn summary(&self) -> String {
        let result = match self.mark.result {
            _ if self.mark.is_unfinished => "not finished".to_owned(),
            TaskResult::Error => "unreadable".to_owned(),
            _ => self.mark.result_name().replace('-', " "),
        };
        format!("{result}: {} of {}", self.mark.points, count_of(self.out_of, "point"))
    }
}

fn marked(root: &Source, key: String, timeout: Duration, cancel: &Cancel) -> Option<Vec<PracticeTask>> {
    let key = Source::new("key.prop", key, ReadOptions::default());
    let key = Program::with_additions(key, &NoFiles, &[], cancel);
    if cancel.is_cancelled() {
        return Some(Vec::new());
    }
    let assignment = Assignment::trusted(&key).filter(|assignment| !assignment.tasks().is_empty())?;
    let marks = Grader::new(&assignment, timeout).stopped_by(cancel).grade(root.text.clone().into_bytes());
    let task = |(task, mark): (&crate::course::Task, Mark)| PracticeTask {
        problem: task.problem.map(str::to_owned),
        label: task.label.clone(),
        out_of: task.points,
        statement: mark.statement.filter(|&it| root.exercises.of(it).is_some()),
        mark,
    };
    Some(assignment.tasks().iter().zip(marks.tasks).map(task).collect())
}
