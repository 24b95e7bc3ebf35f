//! Works out every verdict of a program: visible and easy ones first, so that a hard one holds up no other.

mod exercises;
mod judge;
mod memo;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use num_bigint::BigUint;
use prop_logic::{Budget, Cancel, Core, Formula, Oracle, Stopped, count_models, minimal_core};
use prop_syntax::{QuestionKind, Span, Verdict};

pub use self::exercises::ExerciseAnswer;
pub use self::memo::Memo;
use crate::program::{Program, ROOT, TOP_LEVEL};

/// Each open job gets this long in turn, and then its whole budget.
const SLICES: [Duration; 2] = [Duration::from_millis(5), Duration::from_millis(150)];
const PROGRESS_INTERVAL: Duration = Duration::from_millis(25);

/// `None` until it has been worked on to the end.
pub type Outcome<T> = Option<Result<T, Stopped>>;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answers {
    pub scopes: Vec<ScopeAnswer>,
    /// One for each of the program's questions.
    pub questions: Vec<Outcome<Verdict>>,
    /// One for each of the program's exercises.
    pub exercises: Vec<ExerciseAnswer>,
    /// The time that each question had.
    pub timeout: Duration,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ScopeAnswer {
    pub satisfiable: Outcome<bool>,
    /// Positions in [`Program::kb`]. Sought only where the conflict is to be reported.
    pub conflict: Outcome<Core>,
    /// Sought only for an `expect models`.
    pub count: Outcome<BigUint>,
}

/// How to solve, for a caller that wants more than [`Answers::of`].
#[derive(Default)]
#[non_exhaustive]
pub struct Solving<'a> {
    pub timeout: Duration,
    pub cancel: Cancel,
    /// The part of the root that someone is looking at.
    pub visible: Span,
    pub memo: Option<&'a mut Memo>,
    /// Called now and then with what is known so far.
    pub progress: Option<&'a mut dyn FnMut(&Answers)>,
}

impl Answers {
    pub fn of(program: &Program, timeout: Duration) -> Self {
        Solving { timeout, ..Solving::default() }.run(program)
    }

    /// Nothing answered yet.
    pub fn pending(program: &Program, timeout: Duration) -> Self {
        let scopes = vec![ScopeAnswer::default(); program.scopes.len()];
        let exercises = vec![ExerciseAnswer::default(); program.exercises.len()];
        Self { scopes, questions: vec![None; program.questions.len()], exercises, timeout }
    }

    pub fn verdict(&self, question: usize) -> Option<Verdict> {
        self.questions[question].map(|outcome| outcome.unwrap_or(Verdict::Unknown))
    }

    /// `None` while it is not known.
    pub fn satisfiable(&self, scope: usize) -> Option<bool> {
        self.scopes[scope].satisfiable?.ok()
    }

    /// Whether time or memory ran out on a question, on consistency or on a count.
    pub fn ran_out(&self) -> bool {
        let gave_up =
            |scope: &ScopeAnswer| matches!(scope.satisfiable, Some(Err(_))) || matches!(scope.count, Some(Err(_)));
        let is_unchecked = |it: &ExerciseAnswer| matches!(it.work, Some(Err(_))) || matches!(it.count, Some(Err(_)));
        self.questions.iter().flatten().any(Result::is_err)
            || self.exercises.iter().any(is_unchecked)
            || self.scopes.iter().any(gave_up)
    }
}

impl Solving<'_> {
    /// After a cancellation, what was not finished stays `None`.
    pub fn run(mut self, program: &Program) -> Answers {
        let mut answers = Answers::pending(program, self.timeout);
        let mut memo = self.memo.take().and_then(|memo| Some((memo::Keys::of(program)?, memo)));
        if let Some((keys, memo)) = &memo {
            memo.recall(keys, &mut answers);
        }
        let oracles = program.scopes.iter().map(|_| None).collect();
        let mut run = Run { program, options: self, answers, oracles, reported: Instant::now() };
        run.rounds();
        if let Some((keys, memo)) = &mut memo {
            memo.keep(keys, &run.answers);
        }
        run.answers
    }
}

/// One question on its own, for a command that needs no other.
pub fn verdict_of(program: &Program, question: usize, budget: &Budget) -> Result<Verdict, Stopped> {
    let question = &program.questions[question];
    if let Some(standalone) = &question.standalone {
        return exercises::standalone_verdict(program, standalone, budget);
    }
    let mut oracle = Oracle::new(&program.formulas, &program.kb_formulas(question.scope), &[], budget)?;
    ask(&mut oracle, question.formula, question.kind, budget)
}

struct Run<'p, 'a> {
    program: &'p Program,
    options: Solving<'a>,
    answers: Answers,
    /// For each scope with work left, its solver and the time that it took to fill.
    oracles: Vec<Option<(Oracle<'p>, Duration)>>,
    reported: Instant,
}

impl<'p> Run<'p, '_> {
    fn rounds(&mut self) {
        let mut order: Vec<usize> = (0..self.program.scopes.len()).collect();
        order.sort_by_cached_key(|&scope| !self.program.scopes[scope].questions.iter().any(|&it| self.is_visible(it)));
        for slice in SLICES.map(Some).into_iter().chain([None]) {
            order.iter().for_each(|&scope| self.answer_scope(scope, slice));
            self.answer_exercises(slice);
            self.report();
            for &scope in &order {
                self.find_conflict(scope, slice);
                self.count(scope, slice);
            }
        }
    }

    fn answer_scope(&mut self, scope: usize, slice: Option<Duration>) {
        let program = self.program;
        let all =
            program.scopes[scope].questions.iter().copied().filter(|&it| program.questions[it].standalone.is_none());
        let (visible, hidden): (Vec<_>, Vec<_>) =
            all.filter(|&it| self.answers.questions[it].is_none()).partition(|&it| self.is_visible(it));
        if self.answers.satisfiable(TOP_LEVEL) == Some(false) {
            self.answers.scopes[scope].satisfiable = Some(Ok(false));
        }
        if self.answers.scopes[scope].satisfiable.is_none() {
            // With one scope nothing else can go ahead, and an undisturbed search is quicker.
            let slice = slice.filter(|_| program.scopes.len() > 1);
            self.answers.scopes[scope].satisfiable = self.attempt(scope, slice, Oracle::is_satisfiable);
        }
        let Some(satisfiable) = self.answers.scopes[scope].satisfiable else { return };
        let mut is_done = true;
        for (position, &index) in visible.iter().chain(&hidden).enumerate() {
            let question = &program.questions[index];
            self.answers.questions[index] = match (satisfiable, question.kind) {
                (Ok(true), _) => {
                    self.attempt(scope, slice, |oracle, budget| ask(oracle, question.formula, question.kind, budget))
                }
                (Ok(false), QuestionKind::Query) => Some(Ok(Verdict::Inconsistent)),
                (Ok(false), QuestionKind::Suppose) => Some(Ok(Verdict::Contradiction)),
                (Err(stopped), _) => Some(Err(stopped)),
            };
            is_done &= self.answers.questions[index].is_some();
            if position + 1 == visible.len() || self.reported.elapsed() > PROGRESS_INTERVAL {
                self.report();
            }
        }
        if is_done {
            self.oracles[scope] = None;
        }
    }

    fn attempt<T>(
        &mut self,
        scope: usize,
        slice: Option<Duration>,
        job: impl FnOnce(&mut Oracle<'p>, &Budget) -> Result<T, Stopped>,
    ) -> Outcome<T> {
        if slice.is_none() {
            self.report();
        }
        if self.oracles[scope].is_none() {
            let program = self.program;
            let start = Instant::now();
            let open = program.scopes[scope].questions.iter().filter(|&&it| self.answers.questions[it].is_none());
            let queries: Vec<Formula> = open.map(|&it| program.questions[it].formula).collect();
            let budget = self.budget(None);
            match budget
                .check()
                .and_then(|()| Oracle::new(&program.formulas, &program.kb_formulas(scope), &queries, &budget))
            {
                Ok(oracle) => self.oracles[scope] = Some((oracle, start.elapsed())),
                Err(stopped) => return settled(Err(stopped), None),
            }
        }
        // In a large knowledge base even an easy question takes a while.
        let budget =
            self.budget(slice.zip(self.oracles[scope].as_ref()).map(|(slice, (_, filling))| slice + 2 * *filling));
        let (oracle, _) = self.oracles[scope].as_mut()?;
        settled(job(oracle, &budget), slice)
    }

    fn find_conflict(&mut self, scope: usize, slice: Option<Duration>) {
        if self.answers.scopes[scope].conflict.is_some() || !self.answers.reports_conflict(self.program, scope) {
            return;
        }
        self.report_before(slice);
        let found = minimal_core(&self.program.formulas, &self.program.kb_formulas(scope), &[], &self.budget(slice));
        let is_final = slice.is_none() && !self.options.cancel.is_cancelled();
        let found = found.and_then(|core| core.filter(|core| core.minimal || is_final).ok_or(Stopped::OutOfTime));
        self.answers.scopes[scope].conflict = settled(found, slice).filter(|found| found.is_ok() || is_final);
    }

    fn count(&mut self, scope: usize, slice: Option<Duration>) {
        let written = &self.program.scopes[scope];
        // `expect models 0` is settled by consistency alone.
        let needs_count = written.expected_counts.iter().any(|(_, count)| &**count != "0") && !written.provisional;
        if needs_count && self.answers.scopes[scope].count.is_none() && self.answers.satisfiable(scope) == Some(true) {
            self.report_before(slice);
            let counted = count_models(&self.program.formulas, &self.program.kb_formulas(scope), &self.budget(slice));
            self.answers.scopes[scope].count = settled(counted, slice);
        }
    }

    fn budget(&self, slice: Option<Duration>) -> Budget {
        let Solving { timeout, cancel, .. } = &self.options;
        Budget::new(slice.map_or(*timeout, |slice| slice.min(*timeout)), cancel)
    }

    fn is_visible(&self, question: usize) -> bool {
        let location = self.program.location(self.program.questions[question].place);
        let visible = self.options.visible;
        location.file == ROOT && location.span.start < visible.end && visible.start <= location.span.end
    }

    fn report_before(&mut self, slice: Option<Duration>) {
        if slice.is_none() || self.reported.elapsed() > PROGRESS_INTERVAL {
            self.report();
        }
    }

    fn report(&mut self) {
        if let Some(progress) = &mut self.options.progress {
            progress(&self.answers);
        }
        self.reported = Instant::now();
    }
}

/// A job stays open if it was cancelled, or if it had only a slice of its time.
fn settled<T>(result: Result<T, Stopped>, slice: Option<Duration>) -> Outcome<T> {
    match result {
        Err(Stopped::Cancelled) => None,
        Err(Stopped::OutOfTime) if slice.is_some() => None,
        result => Some(result),
    }
}

pub(crate) fn ask(
    oracle: &mut Oracle,
    formula: Formula,
    kind: QuestionKind,
    budget: &Budget,
) -> Result<Verdict, Stopped> {
    let can_hold = oracle.can_be(formula, true, budget)?;
    if kind == QuestionKind::Suppose {
        return Ok(if can_hold { Verdict::Consistent } else { Verdict::Contradiction });
    }
    if !oracle.is_satisfiable(budget)? {
        return Ok(Verdict::Inconsistent);
    }
    Ok(match can_hold {
        false => Verdict::Contradicted,
        true if oracle.can_be(formula, false, budget)? => Verdict::Undetermined,
        true => Verdict::Entailed,
    })
}
