//! What the answer key adds to the sheet: each task's formula and CNF, and each verdict with its evidence.

use prop_logic::{Budget, Cancel, CnfError, cnf};
use prop_syntax::{Style, Verdict};
use rustc_hash::FxHashMap;

use crate::answers::{Answers, Inquiry, cnf_failure};
use crate::program::{Place, Program};
use crate::report::{Block, Text, Writer, count_of, out_of};

/// More than this fills pages, and nobody checks it by eye.
const MAX_LITERALS_SHOWN: usize = 400;

pub(super) struct Key<'a> {
    program: &'a Program,
    answers: &'a Answers,
    cancel: &'a Cancel,
    /// The position of each sentence and question in the program's list of them.
    positions: FxHashMap<Place, usize>,
    pub is_incomplete: bool,
}

impl<'a> Key<'a> {
    pub fn new(program: &'a Program, answers: &'a Answers, cancel: &'a Cancel) -> Self {
        let sentences = program.sentences.iter().map(|it| it.place).zip(0..);
        let positions = sentences.chain(program.questions.iter().map(|it| it.place).zip(0..)).collect();
        Self { program, answers, cancel, positions, is_incomplete: false }
    }

    pub fn task(&mut self, place: Place, written: String) -> Vec<Block> {
        let program = self.program;
        let timeout = self.answers.timeout;
        let formula = program.sentences[self.positions[&place]].formula;
        let solution = Text::from(format!("Solution ({}): ", program.where_is(program.location(place)))).code(written);
        let in_cnf = match cnf(&program.formulas, formula, true, &Budget::new(timeout, self.cancel)) {
            Ok(clauses) => {
                let mut literals = 0;
                let shown = clauses.iter().position(|clause| {
                    literals += clause.len();
                    literals > MAX_LITERALS_SHOWN
                });
                let (shown, hidden) = clauses.split_at(shown.unwrap_or(clauses.len()));
                let text = Text::from("CNF: ".to_owned());
                let written = Writer::new(program, Style::Unicode).cnf(shown);
                match (shown.len(), hidden.len()) {
                    (_, 0) => text.code(written),
                    (0, hidden) => text.plain(format!("{}, too long to show.", count_of(hidden, "clause"))),
                    (_, hidden) => text.code(written).plain(format!(" and {}.", count_of(hidden, "more clause"))),
                }
            }
            Err(error) => {
                self.is_incomplete |= matches!(error, CnfError::Stopped(_));
                cnf_failure(error, timeout).into()
            }
        };
        vec![solution.into(), in_cnf.into()]
    }

    pub fn question(&mut self, place: Place) -> Vec<Block> {
        let question = self.positions[&place];
        let timeout = self.answers.timeout;
        let verdict = self.answers.verdict(question).unwrap_or(Verdict::Unknown);
        let meaning = match verdict {
            Verdict::Entailed => "Yes: it is true in every model.",
            Verdict::Contradicted => "No: it is false in every model.",
            Verdict::Undetermined => "No: it is true in some models, and false in others.",
            Verdict::Inconsistent => "Only emptily, as everything does: there is no model.",
            Verdict::Contradiction => "No: it is true in no model.",
            Verdict::Consistent => "Yes: it is true in some model.",
            Verdict::Unknown => "It was not decided.",
        };
        let headline = Text::from("Answer: ".to_owned()).strong(verdict.name()).plain(". ").plain(meaning);
        let mut blocks = vec![headline.into()];
        if let Some(Err(stopped)) = self.answers.questions[question] {
            self.is_incomplete = true;
            blocks.push(Block::text(format!("No verdict: {}.", out_of(stopped, timeout))));
            return blocks;
        }
        let inquiry = Inquiry::of_question(self.program, question, timeout);
        let conclusion = Inquiry { style: Style::Unicode, cancel: self.cancel.clone(), ..inquiry }.by_resolution();
        self.is_incomplete |= conclusion.shortfall.is_some();
        let mut proof = conclusion.refutation.map_or(Vec::new(), |refutation| refutation.blocks());
        // The tree and the line that introduces it only repeat the numbered steps.
        if proof.pop_if(|last| matches!(last, Block::Tree(_))).is_some() {
            proof.pop();
        }
        let evidence = conclusion.details.into_iter().chain(proof).chain(conclusion.shortfall.map(|it| it.1));
        blocks.extend(evidence.map(|block| match block {
            // On a sheet, only a problem has a heading.
            Block::Heading(text) => Text::default().strong(text).into(),
            block => block,
        }));
        blocks
    }
}
