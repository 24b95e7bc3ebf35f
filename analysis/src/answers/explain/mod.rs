//! The evidence for a verdict: the sentences that it needs, or a model each way.

mod nearness;
#[cfg(test)]
mod tests;
mod view;

use std::time::{Duration, Instant};

use prop_logic::{Atom, Budget, Cores, Formula, Literal, Model, Node, Oracle, Stopped, minimal_core};
use prop_syntax::{Verdict, excerpt};

pub use self::view::{Detail, evidence_blocks, reasons_table, verdict_line};
use crate::program::{Program, Sentence};

/// Instances and missing facts are extras, and may not make a reader wait long.
const TIME_FOR_ONE_EXTRA: Duration = Duration::from_millis(500);
const TIME_FOR_ALL_EXTRAS: Duration = Duration::from_secs(3);
const MAX_MISSING_FACTS: usize = 3;

#[derive(Clone, Debug)]
pub enum Evidence {
    /// For `entailed`, `contradicted`, `inconsistent` and `contradiction`.
    Because(Because),
    /// For `undetermined`.
    BothWays(BothWays),
    /// For `consistent`: the atoms, nearest to the question first, and a model in which it holds.
    Possible(Vec<Atom>, Model),
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Because {
    pub reasons: Vec<Reason>,
    /// False if the time ran out before each reason was shown to be needed.
    pub minimal: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reason {
    /// A position in [`Program::sentences`].
    pub sentence: usize,
    /// For a `forall`, the instances that matter. Empty if they were not sought.
    pub instances: Vec<Instance>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instance {
    pub formula: Formula,
    /// Such as `b = 2, k = white`.
    pub binding: String,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BothWays {
    /// Every atom of the sentences and the query, those that matter first.
    pub atoms: Vec<Atom>,
    pub model: Model,
    pub counter_model: Model,
    /// Single facts that would each make the query follow.
    pub missing_facts: Vec<Literal>,
}

/// Explains the questions of one scope, and shares its solvers between them.
pub struct Explainer<'p> {
    program: &'p Program,
    kb: Vec<usize>,
    formulas: Vec<Formula>,
    cores: Option<Cores<'p>>,
    oracle: Option<Oracle<'p>>,
    nearness: Option<nearness::Nearness>,
    conflict: Option<Because>,
    time_for_extras: Duration,
}

impl<'p> Explainer<'p> {
    pub fn new(program: &'p Program, scope: usize) -> Self {
        let kb = program.kb(scope);
        let formulas = program.kb_formulas(scope);
        let time_for_extras = TIME_FOR_ALL_EXTRAS;
        Self { program, kb, formulas, cores: None, oracle: None, nearness: None, conflict: None, time_for_extras }
    }

    /// Seeks no instances and no missing facts.
    pub fn without_extras(self) -> Self {
        Self { time_for_extras: Duration::ZERO, ..self }
    }

    /// `verdict` must be the question's true verdict. There is no evidence for `unknown`.
    ///
    /// Its sentences and atoms are those of [`Program::focus`].
    pub fn evidence(&mut self, question: usize, verdict: Verdict, budget: &Budget) -> Result<Evidence, Stopped> {
        if self.program.questions[question].standalone.is_some() {
            let (alone, question) = self.program.focus(question);
            return Explainer::new(alone, alone.questions[question].scope)
                .without_extras()
                .evidence(question, verdict, budget);
        }
        let query = self.program.questions[question].formula;
        Ok(match verdict {
            Verdict::Entailed => Evidence::Because(self.because(&[(query, false)], budget)?),
            Verdict::Contradicted | Verdict::Contradiction => {
                Evidence::Because(self.because(&[(query, true)], budget)?)
            }
            Verdict::Inconsistent => Evidence::Because(self.conflict(budget)?),
            Verdict::Undetermined => Evidence::BothWays(self.both_ways(query, budget)?),
            Verdict::Consistent => {
                Evidence::Possible(self.nearest_first(query, |_| true), self.model(query, true, budget)?)
            }
            Verdict::Unknown => return Err(Stopped::OutOfTime),
        })
    }

    /// The scope must be inconsistent.
    pub fn conflict(&mut self, budget: &Budget) -> Result<Because, Stopped> {
        let conflict = self.conflict.take().map_or_else(|| self.because(&[], budget), Ok)?;
        Ok(self.conflict.insert(conflict).clone())
    }

    fn because(&mut self, given: &[(Formula, bool)], budget: &Budget) -> Result<Because, Stopped> {
        let cores = self.cores.take().map_or_else(|| Cores::new(&self.program.formulas, &self.formulas, budget), Ok)?;
        let core = self.cores.insert(cores).minimal_core(given, budget)?.expect("the verdict says that these conflict");
        let reason = |&member: &usize| Reason { sentence: self.kb[member], instances: Vec::new() };
        let mut reasons: Vec<Reason> = core.members.iter().map(reason).collect();
        if core.minimal {
            self.extra(budget, |this, budget| this.find_instances(&mut reasons, given, budget));
        }
        Ok(Because { reasons, minimal: core.minimal })
    }

    /// A second core, among the instances of the quantified reasons.
    fn find_instances(&self, reasons: &mut [Reason], given: &[(Formula, bool)], budget: &Budget) {
        let program = self.program;
        let mut given = given.to_vec();
        let mut candidates = Vec::new();
        let mut owners = Vec::new();
        for (owner, reason) in reasons.iter().enumerate() {
            let sentence = &program.sentences[reason.sentence];
            match (&sentence.bindings, program.formulas.node(sentence.formula)) {
                (Some(_), Node::And(instances)) => {
                    candidates.extend(instances);
                    owners.extend((0..instances.len()).map(|row| (owner, row)));
                }
                _ => given.push((sentence.formula, true)),
            }
        }
        let core = (!candidates.is_empty()).then(|| minimal_core(&program.formulas, &candidates, &given, budget));
        let Some(Ok(Some(core))) = core else { return };
        for &member in core.members.iter().filter(|_| core.minimal) {
            let (owner, row) = owners[member];
            let binding = binding_text(program, &program.sentences[reasons[owner].sentence], row);
            reasons[owner].instances.push(Instance { formula: candidates[member], binding });
        }
    }

    fn both_ways(&mut self, query: Formula, budget: &Budget) -> Result<BothWays, Stopped> {
        let model = self.model(query, true, budget)?;
        let counter_model = self.model(query, false, budget)?;
        let atoms = self.nearest_first(query, |atom| model.value(atom) != counter_model.value(atom));
        let missing_facts = self.extra(budget, |this, budget| {
            Some(this.oracle.as_mut()?.missing_facts(query, &atoms, MAX_MISSING_FACTS, budget))
        });
        Ok(BothWays { missing_facts: missing_facts.flatten().unwrap_or_default(), atoms, model, counter_model })
    }

    fn model(&mut self, query: Formula, value: bool, budget: &Budget) -> Result<Model, Stopped> {
        let oracle =
            self.oracle.take().map_or_else(|| Oracle::new(&self.program.formulas, &self.formulas, &[], budget), Ok)?;
        let model = self.oracle.insert(oracle).model_where(&[(query, value)], budget)?;
        Ok(model.expect("the verdict says that there is such a model"))
    }

    fn nearest_first(&mut self, query: Formula, matters: impl Fn(Atom) -> bool) -> Vec<Atom> {
        let formulas = &self.program.formulas;
        self.nearness
            .get_or_insert_with(|| nearness::Nearness::new(formulas, &self.formulas))
            .order(formulas, query, matters)
    }

    fn extra<T>(&mut self, budget: &Budget, work: impl FnOnce(&mut Self, &Budget) -> T) -> Option<T> {
        let start = Instant::now();
        let allowed = self.time_for_extras.min(TIME_FOR_ONE_EXTRA);
        let result = (!allowed.is_zero()).then(|| work(self, &budget.at_most(allowed)));
        self.time_for_extras = self.time_for_extras.saturating_sub(start.elapsed());
        result
    }
}

pub(crate) fn binding_text(program: &Program, sentence: &Sentence, row: usize) -> String {
    let Some(bindings) = &sentence.bindings else { return String::new() };
    let values = &bindings.values[row * bindings.variables.len()..];
    let pairs = bindings.variables.iter().zip(values);
    let pairs =
        pairs.map(|(&name, value)| format!("{} = {}", &program.atoms.names[name], program.atoms.value_text(value)));
    excerpt(&pairs.collect::<Vec<_>>().join(", "))
}
