//! Marks submissions against a solution. Only the answers are taken from them, and all else from the solution.

mod attempt;
mod block;
#[cfg(test)]
mod coursework_tests;
mod feedback;
mod matching;
mod question;
mod sentence;
#[cfg(test)]
mod tests;
mod unknown_atoms;

use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use prop_logic::{Budget, Cancel};
use prop_syntax::{Form, Format, ReadOptions, Severity, StatementKind};
use rustc_hash::FxHashSet;

use self::attempt::{Attempt, Halt, Load};
use self::matching::Match;
use self::question::Earned;
use self::unknown_atoms::Vocabulary;
use crate::convert::name_in_clauses;
use crate::course::{Assignment, Task};
use crate::program::expand::Apart;
use crate::program::{Sentence, Source};
use crate::report::Block;

/// A file up to this size, in bytes, needs so little memory that many threads can mark one at once.
const LIGHT_FILE: usize = 128 << 10;
/// A submission may be this large, or `HEADROOM` times as large as the solution if that is more.
const LARGEST_FILE: usize = 8 << 20;
const HEADROOM: usize = 4;

/// May be shared between threads, each with a stack of [`crate::STACK_SIZE`].
pub struct Grader<'a> {
    assignment: &'a Assignment<'a>,
    /// The solution's sentences without a label, [`squeezed`].
    given: FxHashSet<String>,
    vocabulary: Vocabulary<'a>,
    timeout: Duration,
    cancel: Cancel,
    /// Light work shares this and heavy work has it alone, so that no submission can starve another of memory.
    memory: RwLock<()>,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Marks {
    /// One for each of the assignment's tasks.
    pub tasks: Vec<Mark>,
    /// Why the file as a whole was not graded.
    pub fault: Option<String>,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Mark {
    /// For a question or work, `Equivalent` stands for correct and `Different` for incorrect: see [`Self::result_name`].
    pub result: TaskResult,
    pub points: u32,
    /// Where the submission has the task, counted from 1.
    pub line: Option<usize>,
    /// A world in which the answer and the solution differ.
    pub witness: Option<Vec<(String, bool)>>,
    /// Why it may be right although it earned nothing, such as `was not decided`.
    pub doubt: Option<&'static str>,
    /// For the student. It never shows the solution.
    pub feedback: Vec<Block>,
    is_of_question: bool,
    /// No mistake was found in it, but it is not complete.
    pub(crate) is_unfinished: bool,
    /// The position of the task among the submission's statements.
    pub(crate) statement: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TaskResult {
    Equivalent,
    TooWeak,
    TooStrong,
    Different,
    WrongShape,
    Missing,
    Error,
    Unknown,
}

impl<'a> Grader<'a> {
    /// Each task of each submission has `timeout`.
    pub fn new(assignment: &'a Assignment<'a>, timeout: Duration) -> Self {
        let program = assignment.program;
        let unlabelled = program.sentences.iter().filter(|it| program.label(it.place).is_none());
        let text = |it: &Sentence| program.statement(it.place).span.text(&program.files[it.place.file].text);
        let given = unlabelled.map(text).map(squeezed).collect();
        let vocabulary = Vocabulary::of(program);
        Self { assignment, given, vocabulary, timeout, cancel: Cancel::default(), memory: RwLock::default() }
    }

    /// Once `cancel` is raised, the marks are incomplete and must be dropped.
    pub fn stopped_by(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    /// No more than one byte past this needs to be read.
    pub fn max_file_size(&self) -> usize {
        let solution: usize = self.assignment.program.files.iter().map(|file| file.text.len()).sum();
        LARGEST_FILE.max(HEADROOM * solution).min(prop_syntax::MAX_FILE_SIZE)
    }

    pub fn grade(&self, bytes: Vec<u8>) -> Marks {
        if bytes.len() > self.max_file_size() {
            return self.ungraded(format!("The file is larger than the limit of {} MiB.", self.max_file_size() >> 20));
        }
        let text = match prop_syntax::decode(bytes) {
            Ok((text, _)) => text,
            Err(not_text) => return self.ungraded(not_text.to_string()),
        };
        let shared = (text.len() <= LIGHT_FILE).then(|| {
            let _shared = self.memory.read().unwrap_or_else(PoisonError::into_inner);
            self.grade_text(text.clone(), Load::Light)
        });
        shared.flatten().unwrap_or_else(|| {
            let _alone = self.memory.write().unwrap_or_else(PoisonError::into_inner);
            self.grade_text(text, Load::Heavy).expect("only light work is ever put off")
        })
    }

    /// The marks of a submission that could not be looked at. `fault` is a sentence.
    pub fn ungraded(&self, fault: String) -> Marks {
        let mark = |_| Mark { doubt: Some("was not graded"), ..Mark::new(TaskResult::Error, Vec::new()) };
        Marks { tasks: self.assignment.tasks().iter().map(mark).collect(), fault: Some(fault) }
    }

    /// `None` if the work turns out to be heavier than `load`.
    fn grade_text(&self, text: String, load: Load) -> Option<Marks> {
        let tasks = self.assignment.tasks();
        let source = Source::new("", text, ReadOptions { from: Some(Format::Prop), ..ReadOptions::default() });
        let matches = matching::tasks(self.assignment, &source);
        let mut submission = self.submission(source.clone(), load);
        let mut marks: Vec<Option<Mark>> = tasks.iter().map(|_| None).collect();
        let mut earned = Vec::new();
        // Questions come last, since a proof may cite any sentence that has earned its points.
        let (questions, sentences): (Vec<_>, Vec<_>) = (0..tasks.len()).partition(|&it| tasks[it].is_question());
        for position in sentences.into_iter().chain(questions) {
            let task = &tasks[position];
            let mark = self.mark(&mut submission, task, &matches[position], &earned)?;
            if let Some(index) = mark.statement.filter(|_| mark.result == TaskResult::Equivalent && !task.is_question())
            {
                earned.push(Earned { task, statements: matching::answer_statements(&source, index) });
            }
            marks[position] = Some(Mark { is_of_question: task.is_question(), ..mark });
        }
        let mut marks = Marks { tasks: marks.into_iter().flatten().collect(), fault: None };
        if source.exercises.all.iter().all(|exercise| exercise.options.is_none()) {
            self.grade_without_tasks(&source.text, load, &mut marks)?;
        }
        Some(marks)
    }

    /// Some courses have students hand in a plain knowledge base, in whatever format they use.
    fn grade_without_tasks(&self, text: &str, load: Load, marks: &mut Marks) -> Option<()> {
        let mut blocks = self.assignment.tasks().iter().enumerate().filter(|(_, task)| task.exercise.block().is_some());
        if let (Some((position, task)), None) = (blocks.next(), blocks.next()) {
            let source = Source::new("submission", text.to_owned(), ReadOptions::default());
            let statements = matching::whole_file(self.assignment, &source, task);
            if let Some(&first) = statements.first() {
                let mut submission = self.submission(source.clone(), load);
                let mut attempt = self.attempt(&mut submission, task);
                attempt.apart.read_respelt(name_in_clauses);
                let judged = attempt.mark_block(&statements, true);
                let mark = judged.map(|(mark, _)| mark).map_or_else(|halt| halt.mark(load, self.timeout), Some)?;
                let line = Some(source.line_number(source.tree.statements[first].span.start));
                marks.tasks[position] = Mark { line, ..mark };
            }
        }
        for mark in marks.tasks.iter_mut().filter(|mark| mark.points == 0) {
            mark.doubt.get_or_insert("earned nothing from a file that has no task line");
        }
        Some(())
    }

    fn submission(&self, source: Arc<Source>, load: Load) -> Submission<'a> {
        Submission { apart: Apart::new(self.assignment.program, source.clone()), source, load }
    }

    fn attempt<'s>(&self, submission: &'s mut Submission<'a>, task: &'s Task<'a>) -> Attempt<'s, 'a> {
        let Submission { apart, source, load } = submission;
        apart.clear();
        apart.enter(task.scope);
        let budget = Budget::new(self.timeout, &self.cancel);
        Attempt {
            solution: self.assignment.program,
            task,
            source: source.clone(),
            apart,
            load: *load,
            budget,
            weight: 0,
        }
    }

    fn mark(&self, submission: &mut Submission<'a>, task: &Task<'a>, found: &Match, earned: &[Earned]) -> Option<Mark> {
        let source = submission.source.clone();
        let load = submission.load;
        let Some(index) = found.answer else { return Some(feedback::missing(&source, task, found)) };
        let mut mark = match matching::is_blank(&source, index) {
            true => feedback::missing(&source, task, found),
            false => self
                .judge(self.attempt(submission, task), index, earned)
                .map_or_else(|halt| halt.mark(load, self.timeout), Some)?,
        };
        if mark.result == TaskResult::Equivalent {
            mark.points = task.points;
        } else {
            self.add_remarks(&mut mark, &source, task, index);
        }
        mark.statement = Some(index);
        mark.line = Some(source.line_number(source.tree.statements[index].span.start));
        mark.feedback.extend(found.repeat.map(|repeat| feedback::repeated(&source, index, repeat)));
        Some(mark)
    }

    /// `index` is the position of the submission's task, which is not blank.
    fn judge(&self, mut attempt: Attempt<'_, 'a>, index: usize, earned: &[Earned]) -> Result<Mark, Halt> {
        let source = attempt.source.clone();
        let statement = &source.tree.statements[index];
        let is_broken = matches!(statement.kind, StatementKind::Broken(prop_syntax::Broken::Task));
        let Some(own) = source
            .exercises
            .of(index)
            .filter(|it| !matches!(it.form, Form::Broken) && (!is_broken || it.block().is_some()))
        else {
            return Ok(feedback::syntax_error(&source, index));
        };
        let (mut mark, answer) = match (&attempt.task.exercise.form, &own.form, statement.formula()) {
            _ if attempt.task.is_question() => return attempt.mark_question(self.assignment, own, earned),
            (_, Form::Sentence { other_readings }, _) if !other_readings.is_empty() => {
                return Ok(feedback::several_readings());
            }
            (Form::Block(_), Form::Block(_) | Form::Sentence { .. }, _) => {
                // Without its `}`, a block takes in the given sentences below it.
                let is_loose = own.block().is_some_and(|block| !block.is_closed);
                attempt.mark_block(&matching::answer_statements(&source, index), is_loose)?
            }
            (_, Form::Sentence { .. }, Some(written)) => {
                let (mark, answer) = attempt.mark_sentence(index, written)?;
                (mark, vec![answer])
            }
            _ => return Ok(feedback::other_form(attempt.task)),
        };
        if mark.result != TaskResult::Equivalent {
            mark.feedback.extend(self.vocabulary.remarks(attempt.program(), attempt.task.scope, &answer));
        }
        Ok(mark)
    }

    /// What else may have cost an answer its points.
    fn add_remarks(&self, mark: &mut Mark, source: &Source, task: &Task, index: usize) {
        let whole = source.whole_span(index);
        if let Some(remark) = feedback::ignored_let(source, whole, self.assignment.program, task.scope) {
            mark.feedback.push(remark);
            mark.doubt.get_or_insert("uses a set or number of its own");
        }
        let last = matching::answer_statements(source, index).last().copied().unwrap_or(index);
        if let Some(below) = self.stray_below(source, last) {
            let advice = match task.exercise.form {
                Form::Sentence { .. } => {
                    "An answer is one formula after the colon: put each line in parentheses, and join them with `and`."
                }
                _ => "An answer stands in the place of the task's `...`.",
            };
            mark.feedback
                .push(Block::text(format!("Line {below} is a sentence of its own, and does not count. {advice}")));
            mark.doubt.get_or_insert("may go on below its line");
        }
        let warnings =
            source.tree.diagnostics.iter().filter(|it| it.severity != Severity::Error && whole.touches(it.span.start));
        mark.feedback.extend(warnings.take(3).map(|warning| feedback::diagnostic(source, warning)));
    }

    /// The line of a sentence that directly follows the statement at `index`, and that the starter does not have.
    fn stray_below(&self, source: &Source, index: usize) -> Option<usize> {
        let [task, next] = source.tree.statements.get(index..index + 2)? else { return None };
        let is_sentence = matches!(next.kind, StatementKind::Sentence(_)) && next.label.is_none();
        let line = source.line_number(next.span.start);
        let end = source
            .exercises
            .block_around(index)
            .map_or(source.whole_span(index), |it| source.whole_span(it.statement))
            .end;
        let is_attached = next.problem == task.problem && line <= source.line_number(end) + 1;
        (is_sentence && is_attached && !self.given.contains(&squeezed(next.span.text(&source.text)))).then_some(line)
    }
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

struct Submission<'p> {
    source: Arc<Source>,
    apart: Apart<'p>,
    load: Load,
}

impl Marks {
    pub fn points(&self) -> u64 {
        self.tasks.iter().map(|mark| u64::from(mark.points)).sum()
    }

    pub fn needs_review(&self) -> bool {
        self.tasks.iter().any(|mark| mark.doubt.is_some())
    }
}

impl Mark {
    fn new(result: TaskResult, feedback: Vec<Block>) -> Self {
        Self {
            result,
            points: 0,
            line: None,
            witness: None,
            doubt: None,
            feedback,
            is_of_question: false,
            is_unfinished: false,
            statement: None,
        }
    }

    /// As in JSON. Unlike [`TaskResult::name`], it has `correct` and `incorrect` for questions and work.
    pub fn result_name(&self) -> &'static str {
        match (self.result, self.is_of_question) {
            (TaskResult::Equivalent, true) => "correct",
            (TaskResult::Different, true) => "incorrect",
            (result, _) => result.name(),
        }
    }
}

impl TaskResult {
    pub const ALL: [Self; 8] = {
        use TaskResult::*;
        [Equivalent, TooWeak, TooStrong, Different, WrongShape, Missing, Error, Unknown]
    };

    pub fn name(self) -> &'static str {
        match self {
            Self::Equivalent => "equivalent",
            Self::TooWeak => "too-weak",
            Self::TooStrong => "too-strong",
            Self::Different => "different",
            Self::WrongShape => "wrong-shape",
            Self::Missing => "missing",
            Self::Error => "error",
            Self::Unknown => "unknown",
        }
    }
}
