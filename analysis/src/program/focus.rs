//! An argument or a `classify` as a small program of its own, whose knowledge base is the premises.
//!
//! Evidence, proofs, methods and exports then treat it like any query, and cannot let the file's sentences in.

use std::sync::{Arc, OnceLock};

use prop_logic::Formula;
use prop_syntax::{Form, Statement, StatementKind};

use super::{Atoms, Place, Program, Question, ROOT, Scope, Sentence, Source};

#[derive(Debug)]
pub(crate) struct Standalone {
    pub premises: Vec<Formula>,
    pub conclusion: Formula,
    focus: OnceLock<Program>,
}

impl Standalone {
    pub fn new(premises: Vec<Formula>, conclusion: Formula) -> Box<Self> {
        Box::new(Self { premises, conclusion, focus: OnceLock::new() })
    }
}

impl Program {
    /// The program in which to explain `question`, and its position there. For most questions, that is this one.
    ///
    /// Locations, scopes and verdicts are the same in both. Sentences, formulas and atoms are numbered anew.
    pub fn focus(&self, question: usize) -> (&Program, usize) {
        match &self.questions[question].standalone {
            Some(standalone) => (standalone.focus.get_or_init(|| self.alone(question, standalone)), 0),
            None => (self, question),
        }
    }

    /// A program with this one's files, names and vocabulary, and no formula.
    pub(crate) fn emptied(&self) -> Program {
        let scope = |it: &Scope| Scope { title: it.title.clone(), imported: it.imported.clone(), ..Scope::default() };
        Program {
            files: self.files.clone(),
            atoms: Atoms::new(self.atoms.names.clone()),
            scopes: self.scopes.iter().map(scope).collect(),
            declarations: self.declarations.clone(),
            ..Program::default()
        }
    }

    /// One of `original`'s formulas, over the atoms here. The two must number their names alike.
    pub(crate) fn copy_from(&mut self, original: &Program, formula: Formula) -> Formula {
        let mut rename = |atom| self.atoms.intern(original.atoms.predicate(atom), original.atoms.indices(atom));
        self.formulas.import(&original.formulas, formula, &mut rename)
    }

    fn alone(&self, question: usize, standalone: &Standalone) -> Program {
        let asked = &self.questions[question];
        let mut alone = self.emptied();
        let root = self.root_with_premises.get_or_init(|| with_premises(self.root())).clone();
        let own = self.statement(asked.place).span;
        let appended = &root.tree.statements[self.root().tree.statements.len()..];
        let first = self.root().tree.statements.len() + appended.partition_point(|it| it.span.start < own.start);
        alone.files[ROOT] = root;
        for (position, &premise) in standalone.premises.iter().enumerate() {
            let formula = alone.copy_from(self, premise);
            let place = Place { file: ROOT, statement: first + position };
            alone.sentences.push(Sentence { place, formula, bindings: None });
            alone.scopes[asked.scope].sentences.push(position);
        }
        let formula = alone.copy_from(self, standalone.conclusion);
        alone.questions.push(Question { formula, standalone: None, ..*asked });
        alone.scopes[asked.scope].questions.push(0);
        alone
    }
}

/// The root with each argument cut down to its conclusion, and a statement for each premise after all the others.
fn with_premises(root: &Source) -> Arc<Source> {
    let mut tree = root.tree.clone();
    for exercise in &root.exercises.all {
        let Form::Argument { premises, conclusion } = &exercise.form else { continue };
        let statement = &mut tree.statements[exercise.statement];
        let problem = statement.problem;
        if let StatementKind::Question(question) = &mut statement.kind {
            question.formula = conclusion.clone();
        }
        for premise in premises {
            let kind = StatementKind::Sentence(premise.clone());
            tree.statements.push(Statement { span: premise.span, label: None, problem, kind });
        }
    }
    Arc::new(root.reread_as(tree))
}
