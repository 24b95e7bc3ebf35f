//! From one version of a text to all that is known about it: its program, its verdicts and its lints.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use prop_analysis::{Answers, Finding, Memo, NoFiles, Program, Solving, Source, lints, solver_hints};
use prop_logic::Cancel;
use prop_syntax::{Code, Diagnostic, Span};

use crate::files::{FileSet, Stamps};

/// Verdicts go first, unless they take longer than this.
const LINTS_DUE: Duration = Duration::from_millis(100);

#[derive(Clone)]
pub struct Analysis {
    pub program: Arc<Program>,
    pub stamps: Arc<Stamps>,
    pub answers: Arc<Answers>,
    /// Lints, and in the end the solver's hints.
    pub lints: Arc<Vec<Finding>>,
}

/// One attempt to answer everything.
pub struct Run<'a> {
    /// The time for each query. With `None`, only what is remembered of untouched scopes is answered.
    pub timeout: Option<Duration>,
    pub visible: Span,
    pub started: Instant,
    pub cancel: &'a Cancel,
    pub memo: &'a mut Memo,
}

impl Analysis {
    /// With no answers yet. Once `cancel` is raised, the result is incomplete and must be dropped.
    pub fn expand(root: Arc<Source>, files: &FileSet, cancel: &Cancel) -> Self {
        let (program, stamps) = Stamps::record(files, |files| Program::with_additions(root, files, &[], cancel));
        Self::unanswered(program, stamps)
    }

    /// Stands for the result of work that panicked.
    pub fn failed(path: PathBuf) -> Self {
        let error =
            Diagnostic::error(Code::Unanswered, Span::at(0), "A fault in `prop` stopped it from checking this text.")
                .help("Please report it, with the file and the server's log. The next edit tries again.");
        Self::unanswered(Program::new(Source::unreadable(path, error), &NoFiles), Stamps::default())
    }

    /// Calls `show` now and then with what is known so far. `None` if the run was cancelled.
    pub fn complete(mut self, run: Run, show: &mut dyn FnMut(&Self)) -> Option<Self> {
        let program = self.program.clone();
        let mut has_lints = false;
        let mut progress = |answers: &Answers| {
            self.answers = Arc::new(answers.clone());
            show(&self);
            if !has_lints && run.started.elapsed() > LINTS_DUE && !run.cancel.is_cancelled() {
                self.lints = Arc::new(lints(&program));
                has_lints = true;
                show(&self);
            }
        };
        let mut solving = Solving::default();
        solving.visible = run.visible;
        solving.memo = Some(run.memo);
        solving.progress = Some(&mut progress);
        match run.timeout {
            Some(timeout) => {
                solving.timeout = timeout;
                solving.cancel = run.cancel.clone();
            }
            None => solving.cancel.cancel(),
        }
        let answers = solving.run(&program);
        self.answers = Arc::new(answers);
        show(&self);
        if run.cancel.is_cancelled() {
            return None;
        }

        let mut found = if has_lints { self.lints.to_vec() } else { lints(&program) };
        if run.timeout.is_some() {
            found.extend(solver_hints(&program, &self.answers, run.cancel));
        }
        Some(Self { lints: Arc::new(found), ..self })
    }

    fn unanswered(program: Program, stamps: Stamps) -> Self {
        let answers = Arc::new(Answers::pending(&program, Duration::ZERO));
        Self { program: Arc::new(program), stamps: Arc::new(stamps), answers, lints: Arc::default() }
    }
}
