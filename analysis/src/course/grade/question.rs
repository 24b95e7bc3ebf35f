//! Marks a verdict, a count, or work. Only the answer is the student's: the question and the sentences are the solution's.

use std::mem::discriminant;

use prop_logic::Formula;
use prop_syntax::{Claim, Exercise, Expr, Form, LineContent, Ruling, Severity, Verdict, Work, WorkKind, excerpt};

use super::attempt::{Attempt, Halt};
use super::{Mark, TaskResult, feedback};
use crate::answers::demands::{Spare, is_same_tree};
use crate::answers::work::{Checker, Citable, Setting};
use crate::course::{Assignment, Task};
use crate::report::Block;

const MOST_MISTAKES_NAMED: usize = 5;

/// An answer that earned all its points, and so may be cited.
pub(super) struct Earned<'a, 'p> {
    pub task: &'a Task<'p>,
    /// The positions of its statements in the submission.
    pub statements: Vec<usize>,
}

impl<'p> Attempt<'_, 'p> {
    pub fn mark_question(
        &mut self,
        assignment: &Assignment<'p>,
        own: &Exercise,
        earned: &[Earned],
    ) -> Result<Mark, Halt> {
        let wanted = self.task.exercise;
        if !self.asks_the_same(own)? {
            let text = "This is not the question that the task asks. Copy it again from the starter, and fill in only the `...`.";
            return Ok(Mark { doubt: Some("changes the question"), ..incorrect(text) });
        }
        if let Some(expect) = &wanted.expect {
            let what = if matches!(expect.claim, Claim::Count(_)) { "number" } else { "verdict" };
            match own.expect.as_ref().map(|it| &it.claim) {
                None | Some(Claim::Hole) => return Ok(unfinished(&format!("No {what} is filled in after `expect`."))),
                Some(claim) if *claim != expect.claim => {
                    let is_vacuous = expect.claim == Claim::Ruling(Ruling::Plain(Verdict::Inconsistent))
                        && *claim == Claim::Ruling(Ruling::Plain(Verdict::Entailed));
                    let doubt =
                        is_vacuous.then_some("says `entailed`, and a textbook would agree: the sentences conflict");
                    return Ok(Mark { doubt, ..incorrect(&format!("That is not the right {what}.")) });
                }
                Some(_) => {}
            }
        }
        let Some(demanded) = wanted.work.as_ref().and_then(|work| work.kind) else { return Ok(correct()) };
        let Some((work, kind)) = own.work.as_ref().and_then(|work| Some((work, work.kind?))) else {
            return Ok(unfinished("The work after `by` is missing."));
        };
        match wanted.ruling().filter(|_| self.task.leaves_kind_open()) {
            Some(_) if kind == WorkKind::Table => return Ok(other_kind("a proof by resolution or a model")),
            Some(ruling) if !kind.bears_out(ruling) => {
                return Ok(incorrect(&format!("Work `by {}` cannot bear out your verdict.", kind.name())));
            }
            None if kind != demanded => return Ok(other_kind(&format!("work `by {}`", demanded.name()))),
            _ => {}
        }
        self.mark_work(assignment, own.statement, work, earned)
    }

    fn asks_the_same(&mut self, own: &Exercise) -> Result<bool, Halt> {
        if discriminant(&own.form) != discriminant(&self.task.exercise.form) {
            return Ok(false);
        }
        let solution = self.solution;
        let source = self.source.clone();
        let written: Vec<&Expr> = match &own.form {
            Form::Count { over } => over.iter().flatten().collect(),
            _ => own.asked_about(&source.tree),
        };
        let mut asked = match self.expand_each(own.statement, written) {
            Err(Halt::Marked(_)) => return Ok(false),
            expanded => expanded?,
        };
        let ground = &solution.exercises[self.task.ground];
        let listed = ground.over.iter().flatten().filter_map(|&atom| solution.formulas.find_atom(atom));
        let wanted = ground.premises.iter().chain(&ground.formulas).copied().chain(listed);
        let mut wanted = wanted.map(|formula| self.copy(formula)).collect::<Result<Vec<_>, _>>()?;
        if ground.over.is_some() {
            asked.sort();
            asked.dedup();
            wanted.sort();
        }
        let is_same = |(&a, &b): (&Formula, &Formula)| is_same_tree(&self.program().formulas, a, b, Spare::Associative);
        Ok(asked.len() == wanted.len() && asked.iter().zip(&wanted).all(is_same))
    }

    fn mark_work(
        &mut self,
        assignment: &Assignment<'p>,
        statement: usize,
        work: &Work,
        earned: &[Earned],
    ) -> Result<Mark, Halt> {
        let source = self.source.clone();
        let mut lines = Vec::new();
        for line in &work.lines {
            if matches!(line.content, LineContent::Broken) {
                let mut errors = source.tree.diagnostics.iter().filter(|it| it.severity == Severity::Error);
                return Ok(feedback::error(&source, errors.find(|it| line.span.touches(it.span.start))));
            }
            lines.push(Some(self.expand_each(statement, line.formulas())?));
        }
        let mut setting = self.setting(assignment)?;
        if work.kind == Some(WorkKind::Resolution) && setting.asked.is_some_and(|it| !it.stands_alone()) {
            setting.sentences.extend(self.citable_answers(earned)?);
        }
        let checker = Checker { program: self.program(), source: &source, work, lines: &lines, setting };
        let checked = checker.check(&self.budget)?;
        let mistakes: Vec<Block> =
            checked.mistakes().take(MOST_MISTAKES_NAMED).map(|it| feedback::diagnostic(&source, it)).collect();
        Ok(match (&checked.unfinished, checker.unmet_shape()) {
            _ if !mistakes.is_empty() => Mark::new(TaskResult::Different, mistakes),
            (None, _) => correct(),
            (Some(_), Some(unmet)) => Mark::new(
                TaskResult::WrongShape,
                vec![
                    Block::text("Every line is right, but the last is not the end yet."),
                    feedback::wrong_shape(unmet),
                ],
            ),
            (Some(hint), None) => unfinished(&hint.full_message().replace('\n', " ")),
        })
    }

    /// The solution's own, over the atoms here, with the labels that the starter has.
    fn setting(&mut self, assignment: &Assignment<'p>) -> Result<Setting<'p>, Halt> {
        let solution = self.solution;
        let ground = &solution.exercises[self.task.ground];
        let mut setting = Setting::of(solution, self.task.ground);
        let header = self.task.exercise.work.as_ref().filter(|it| it.kind == Some(WorkKind::Table));
        if let (Some(line), Some(Some(columns))) = (header.and_then(|it| it.lines.first()), ground.lines.first()) {
            let texts = line.formulas().iter().map(|it| excerpt(it.span.text(&solution.root().text)));
            setting.columns = columns.iter().copied().zip(texts).collect();
        }
        for sentence in &mut setting.sentences {
            sentence.formula = self.copy(sentence.formula)?;
            let Some(place) = sentence.place else { continue };
            sentence.is_secret = solution.is_in_task(place);
            sentence.labels = assignment
                .label_in_starter(solution.block_around(place).unwrap_or(place), ground.scope)
                .map(str::to_owned)
                .into_iter()
                .collect();
            if let Some(label) = sentence.labels.first() {
                sentence.name =
                    if sentence.is_secret { format!("what the task `{label}` asks for") } else { format!("`{label}`") };
            }
        }
        for (column, _) in &mut setting.columns {
            *column = self.copy(*column)?;
        }
        setting.goal = self.copy(setting.goal)?;
        setting.style = prop_syntax::Style::of_text(&self.source.text);
        Ok(setting)
    }

    fn citable_answers(&mut self, earned: &[Earned]) -> Result<Vec<Citable>, Halt> {
        let source = self.source.clone();
        let scopes = [crate::program::TOP_LEVEL, self.task.scope];
        let mut citable = Vec::new();
        for Earned { task, statements } in
            earned.iter().filter(|it| scopes.contains(&it.task.scope) && !it.task.options.is_aside)
        {
            for (formula, statement) in self.expand_sentences(statements)?.formulas {
                let own = source.tree.statements[statement].label.map(|label| source.tree.names[label.name].to_owned());
                let labels: Vec<String> = own.into_iter().chain([task.label.clone()]).collect();
                citable.push(Citable {
                    formula,
                    name: format!("`{}`", labels[0]),
                    labels,
                    place: None,
                    is_secret: false,
                });
            }
        }
        Ok(citable)
    }
}

fn correct() -> Mark {
    Mark::new(TaskResult::Equivalent, Vec::new())
}

fn incorrect(why: &str) -> Mark {
    Mark::new(TaskResult::Different, vec![Block::text(why)])
}

fn unfinished(why: &str) -> Mark {
    Mark { is_unfinished: true, ..incorrect(why) }
}

fn other_kind(demanded: &str) -> Mark {
    Mark::new(TaskResult::WrongShape, vec![Block::text(format!("This task asks for {demanded}."))])
}
