//! The view of a query or a `suppose`: its verdict, and why.

use std::time::Duration;

use prop_logic::{Atom, Formula, Model, Stopped};
use prop_syntax::{QuestionKind, Verdict};

use super::{Piece, Span, Tone, Viewer};
use crate::answers::{Reasoning, ask};
use crate::report::{Block, Row};

const MAX_MISSING_FACTS: usize = 4;
/// They are an extra, and may not make a reader wait long.
const TIME_FOR_MISSING_FACTS: Duration = Duration::from_millis(300);

impl Viewer<'_> {
    pub(super) fn question(&mut self, index: usize) {
        let question = &self.program.questions[index];
        if !self.what_if() {
            return;
        }
        let verdict = self.verdict(index);
        let Some(verdict) = self.ready("No verdict", verdict) else {
            let text = if self.view.is_pending { "checking…" } else { "… unknown" };
            return self.set_status(text, Tone::Muted);
        };
        let (label, tone) = self.judged(index, verdict);
        self.set_status(label, tone);
        self.say(meaning(verdict));
        self.caveat();
        if question.kind == QuestionKind::Suppose {
            self.note("A supposition holds for its own line only. To keep it for later lines, write it as a sentence.");
        }
        match Reasoning::aim(verdict) {
            Some(value) => {
                let goal = value.map(|value| (question.formula, value));
                let has_steps = self.steps(goal, value.map(|_| index));
                let label = if goal.is_some() { "The sentences that it needs" } else { "The sentences that conflict" };
                self.needed_sentences(label, goal, !has_steps && !self.view.is_pending);
                self.proof(Some(index));
            }
            None if verdict == Verdict::Undetermined => self.both_ways(question.formula),
            None => self.a_model_of(question.formula),
        }
        let is_consistent = verdict != Verdict::Inconsistent && self.is_consistent() == Ok(true);
        if is_consistent && self.fold("atoms", "Its atoms", verdict == Verdict::Undetermined) {
            self.known_atoms("atoms", &self.program.formulas.atoms_in(&[question.formula]));
        }
        let columns = [("KB", &self.knowledge.sentences[..]), (question.kind.name(), &[question.formula][..])];
        self.truth_table(&columns);
        self.methods(Some(index));
    }

    pub(super) fn verdict(&mut self, index: usize) -> Result<Verdict, Stopped> {
        let question = &self.program.questions[index];
        let known = self.known(self.request.answers.questions[index]);
        known.unwrap_or_else(|| self.ask(|oracle, budget| ask(oracle, question, budget)))
    }

    /// The verdict in a few words. It looks wrong if the file expects another.
    pub(super) fn judged(&self, index: usize, verdict: Verdict) -> (String, Tone) {
        let label = format!("{} {}", verdict.symbol(), verdict.name());
        let is_judged = self.assumed.is_empty() && !self.program.scopes[self.scope].provisional;
        match self.program.questions[index].expect {
            Some((expected, _)) if is_judged && expected != verdict => {
                (format!("{}, but the file expects {}", verdict.name(), expected.name()), Tone::Bad)
            }
            _ => match verdict {
                Verdict::Entailed | Verdict::Consistent => (label, Tone::Good),
                Verdict::Undetermined => (label, Tone::Open),
                Verdict::Unknown => (label, Tone::Muted),
                Verdict::Contradicted | Verdict::Inconsistent | Verdict::Contradiction => (label, Tone::Bad),
            },
        }
    }

    fn both_ways(&mut self, query: Formula) {
        let models = self.model_where(query, true).and_then(|model| Ok((model, self.model_where(query, false)?)));
        let Some((model, counter_model)) = self.ready("No models", models) else { return };
        let atoms = self.atoms_near(query);
        let own = self.program.formulas.atoms_in(&[query]).len();
        let differs = |atom: Atom| model.value(atom) != counter_model.value(atom);
        let telling = atoms.iter().enumerate().filter(|&(position, &atom)| position < own || differs(atom));
        let telling: Vec<Atom> = telling.map(|(_, &atom)| atom).collect();
        let row = |&atom: &Atom| {
            let values = [&model, &counter_model].map(|model| model.value(atom).to_string());
            Row::new(
                [self.program.atoms.name(atom)]
                    .into_iter()
                    .chain(values)
                    .chain(self.program.description(self.scope, atom)),
            )
        };
        let rows: Vec<Row> = telling[..self.shown("differences", telling.len())].iter().map(row).collect();
        let meaning = rows.iter().any(|row| row.cells.len() > 3).then_some("meaning");
        let header = ["atom", "query true", "query false"].into_iter().chain(meaning).map(str::to_owned).collect();
        self.say(if telling.len() < atoms.len() {
            "Here are two, which agree on all other atoms:"
        } else {
            "Here are two:"
        });
        self.push(Piece::Report(Block::Table { header, rows }));
        self.more("differences", telling.len());
        self.missing_facts(query, &telling);
        let wholes = [
            ("model", "The model where it is true", &model),
            ("counter", "The model where it is false", &counter_model),
        ];
        for (id, label, model) in wholes {
            if telling.len() < atoms.len() && self.fold(id, label, false) {
                self.picture(id, &atoms, &|atom| model.value(atom));
            }
        }
    }

    fn missing_facts(&mut self, query: Formula, atoms: &[Atom]) {
        let facts = self.ask(|oracle, budget| {
            Ok(oracle.missing_facts(query, atoms, MAX_MISSING_FACTS, &budget.at_most(TIME_FOR_MISSING_FACTS)))
        });
        let facts = facts.unwrap_or_default();
        let lead = if facts.len() == 1 {
            "It would follow with this fact: "
        } else {
            "It would follow with any one of these facts: "
        };
        let mut spans = vec![Span::plain(lead)];
        for (position, fact) in facts.iter().enumerate() {
            let text = self.writer.literal(*fact);
            let action = self.assume_action(&format!("fact {text}"), text.clone(), fact.atom(), fact.is_positive());
            spans.extend([
                Span::code(text).acting(action),
                Span::plain(if position + 1 < facts.len() { ", " } else { "." }),
            ]);
        }
        if !facts.is_empty() {
            self.push(Piece::Paragraph(spans));
        }
    }

    fn a_model_of(&mut self, supposed: Formula) {
        let model = self.model_where(supposed, true);
        if let Some(model) = self.ready("No model", model) {
            self.say("Here is one:");
            self.picture("model", &self.atoms_near(supposed), &|atom| model.value(atom));
        }
    }

    fn model_where(&mut self, formula: Formula, value: bool) -> Result<Model, Stopped> {
        let model = self.ask(|oracle, budget| oracle.model_where(&[(formula, value)], budget))?;
        Ok(model.expect("the verdict says that there is such a model"))
    }

    /// The atoms of `formula`, and then the others of the scope.
    fn atoms_near(&self, formula: Formula) -> Vec<Atom> {
        let mut atoms = self.program.formulas.atoms_in(&[formula]);
        let mut others = self.program.kb_atoms(self.scope);
        others.retain(|atom| atoms.binary_search(atom).is_err());
        self.program.atoms.sort(&mut atoms);
        self.program.atoms.sort(&mut others);
        atoms.extend(others);
        atoms
    }
}

fn meaning(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Entailed => "It is true in every model.",
        Verdict::Contradicted => "It is false in every model.",
        Verdict::Undetermined => "It is true in some models, and false in others.",
        Verdict::Inconsistent => "The sentences conflict, so there is no model, and anything would follow.",
        Verdict::Contradiction => "It is true in no model.",
        Verdict::Consistent => "It is true in some model.",
        Verdict::Unknown => "It was not decided.",
    }
}
