//! Marks submissions against a solution. Only their task lines count, and each of those stands alone.

mod feedback;
mod matching;
#[cfg(test)]
mod tests;
mod unknown_atoms;

use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use prop_logic::{Budget, Cancel, Formula};
use prop_syntax::{Diagnostic, Format, ReadOptions, Severity, StatementKind};
use rustc_hash::{FxHashMap, FxHashSet};

use self::matching::Match;
use self::unknown_atoms::Vocabulary;
use crate::answers::compare::{compare, weight};
use crate::answers::normal_forms::shape::is_cnf;
use crate::course::{Assignment, Task};
use crate::program::expand::{Apart, Unexpanded};
use crate::program::{Sentence, Source};
use crate::report::{Block, out_of};

/// Work up to these sizes, in bytes and in symbols, needs so little memory that many threads can do it at once.
const LIGHT_FILE: usize = 128 << 10;
const LIGHT_FORMULA: usize = 100_000;
/// A submission may be this large, or `HEADROOM` times as large as the solution if that is more.
const LARGEST_FILE: usize = 8 << 20;
const LARGEST_FORMULA: usize = 2_000_000;
const HEADROOM: usize = 4;

/// May be shared between threads, each with a stack of [`crate::STACK_SIZE`].
pub struct Grader<'a> {
    assignment: &'a Assignment<'a>,
    /// The formula of each task.
    solutions: Vec<Formula>,
    /// The solution's sentences without a label, [`squeezed`].
    given: FxHashSet<String>,
    vocabulary: Vocabulary<'a>,
    timeout: Duration,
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
        let formulas: FxHashMap<_, _> = program.sentences.iter().map(|it| (it.place, it.formula)).collect();
        let solutions = assignment.tasks().iter().map(|task| formulas[&task.place]).collect();
        let unlabelled = program.sentences.iter().filter(|it| program.label(it.place).is_none());
        let text = |it: &Sentence| program.statement(it.place).span.text(&program.files[it.place.file].text);
        let given = unlabelled.map(text).map(squeezed).collect();
        Self { assignment, solutions, given, vocabulary: Vocabulary::of(program), timeout, memory: RwLock::default() }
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
        let source = Source::new("", text, ReadOptions { from: Some(Format::Prop), ..ReadOptions::default() });
        let mut submission = Submission { apart: Apart::new(self.assignment.program, source.clone()), source, load };
        let matches = matching::tasks(self.assignment, &submission.source);
        let tasks = self.assignment.tasks().iter().zip(&self.solutions).zip(matches);
        let marks = tasks.map(|((task, &solution), found)| self.mark(&mut submission, task, solution, &found));
        Some(Marks { tasks: marks.collect::<Option<_>>()?, fault: None })
    }

    fn mark(&self, submission: &mut Submission, task: &Task, solution: Formula, found: &Match) -> Option<Mark> {
        let source = submission.source.clone();
        let Some(index) = found.answer else { return Some(feedback::missing(&source, task, found)) };
        let statement = &source.tree.statements[index];
        let next = source.tree.statements.get(index + 1).map_or(u32::MAX, |next| next.span.start);
        let diagnostics =
            source.tree.diagnostics.iter().filter(|it| (statement.span.start..next).contains(&it.span.start));
        let (errors, warnings): (Vec<&Diagnostic>, Vec<_>) = diagnostics.partition(|it| it.severity == Severity::Error);
        let mut mark = match &statement.kind {
            StatementKind::Task(written) if written.formula.is_some() => {
                self.judge(submission, task, solution, index)?
            }
            StatementKind::Task(_) => feedback::missing(&source, task, found),
            _ => feedback::error(&source, errors.into_iter().min_by_key(|it| it.span.start)),
        };
        if mark.result == TaskResult::Equivalent {
            mark.points = task.points;
        } else {
            if let Some(remark) = feedback::ignored_let(&source, statement, self.assignment.program, task.scope) {
                mark.feedback.push(remark);
                mark.doubt.get_or_insert("uses a set or number of its own");
            }
            if let Some(below) = self.stray_below(&source, index) {
                let text =
                    format!("Line {below} is a sentence of its own, and does not count. An answer is one formula");
                mark.feedback.push(Block::text(text + " after the colon: join its lines with `and`."));
                mark.doubt.get_or_insert("may go on below its line");
            }
            mark.feedback.extend(warnings.iter().take(3).map(|warning| feedback::diagnostic(&source, warning)));
        }
        mark.line = Some(source.line_number(statement.span.start));
        mark.feedback.extend(found.repeat.map(|repeat| feedback::repeated(&source, index, repeat)));
        Some(mark)
    }

    /// The line of a sentence that directly follows the statement at `index`, and that the starter does not have.
    fn stray_below(&self, source: &Source, index: usize) -> Option<usize> {
        let [task, next] = source.tree.statements.get(index..index + 2)? else { return None };
        let is_sentence = matches!(next.kind, StatementKind::Sentence(_)) && next.label.is_none();
        let line = source.line_number(next.span.start);
        let is_attached = next.problem == task.problem && line <= source.line_number(task.span.end) + 1;
        (is_sentence && is_attached && !self.given.contains(&squeezed(next.span.text(&source.text)))).then_some(line)
    }

    fn judge(&self, submission: &mut Submission, task: &Task, solution: Formula, index: usize) -> Option<Mark> {
        let Submission { apart, source, load } = submission;
        let original = self.assignment.program;
        let max_size = match load {
            Load::Light if weight(&original.formulas, solution) > LIGHT_FORMULA => return None,
            Load::Light => LIGHT_FORMULA,
            Load::Heavy => LARGEST_FORMULA.max(HEADROOM * (original.formulas.size() + original.atoms.size())),
        };
        apart.clear();
        let budget = Budget::new(self.timeout, &Cancel::default());
        let answer = match (apart.expand(index, task.scope, max_size, &budget), *load) {
            (Ok(answer), Load::Light) if weight(&apart.program.formulas, answer) > LIGHT_FORMULA => return None,
            (Ok(answer), _) => answer,
            (Err(Unexpanded::Error(error)), _) => return Some(feedback::error(source, Some(&error))),
            (Err(Unexpanded::TooLarge), Load::Light) => return None,
            (Err(Unexpanded::TooLarge), Load::Heavy) => {
                return Some(feedback::undecided("it is too large once expanded"));
            }
            (Err(Unexpanded::Stopped(why)), _) => return Some(feedback::undecided(&out_of(why, self.timeout))),
        };
        let solution = apart.copy(solution);
        let program = &apart.program;
        let has_shape = !task.needs_cnf || is_cnf(&program.formulas, answer);
        let mut mark = match compare(&program.formulas, answer, solution, &[], &budget) {
            Ok(difference) if !difference.is_none() => feedback::difference(program, task.scope, solution, &difference),
            Ok(_) if has_shape => Mark::new(TaskResult::Equivalent, Vec::new()),
            Ok(_) => Mark::new(TaskResult::WrongShape, vec![Block::text("Your sentence has the right meaning.")]),
            Err(stopped) if has_shape => feedback::undecided(&out_of(stopped, self.timeout)),
            Err(_) => Mark::new(TaskResult::WrongShape, Vec::new()),
        };
        mark.feedback.extend((!has_shape).then(feedback::not_cnf));
        if mark.result != TaskResult::Equivalent {
            mark.feedback.extend(self.vocabulary.remarks(program, task.scope, answer));
        }
        Some(mark)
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

#[derive(Clone, Copy)]
enum Load {
    Light,
    Heavy,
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
        Self { result, points: 0, line: None, witness: None, doubt: None, feedback }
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
