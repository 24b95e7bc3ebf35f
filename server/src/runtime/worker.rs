//! Works on a document's latest text, off the runtime's thread. Versions that come in between are skipped.

use std::sync::Arc;
use std::time::Duration;

use prop_analysis::{Answers, Finding, Memo, NoFiles, Program, Solving, Source, lints, solver_hints};
use prop_syntax::{Code, Diagnostic, Span};

use crate::document::{Analysed, Document, Stage};
use crate::positions::Positions;
use crate::watch::Stamps;
use crate::workspace::{Workspace, lock};

/// Verdicts go first, unless they take longer than this.
const LINTS_DUE: Duration = Duration::from_millis(100);

pub async fn run(workspace: Arc<Workspace>, document: Arc<Document>) {
    let mut done = None;
    let mut memo = Memo::default();
    loop {
        let stage = document.reach(|stage| Some(stage.run) != done).await;
        if stage.is_closed {
            return;
        }
        let run = stage.run;
        let workspace = workspace.clone();
        let working_on = document.clone();
        let work = move || {
            analyse(&workspace, &working_on, &stage, &mut memo);
            memo
        };
        memo = tokio::task::spawn_blocking(work).await.unwrap_or_else(|_| {
            document.advance(run, give_up);
            Memo::default()
        });
        done = Some(run);
    }
}

fn analyse(workspace: &Workspace, document: &Document, stage: &Stage, memo: &mut Memo) {
    let learned = std::mem::take(&mut *lock(&document.learned));
    learned.into_iter().for_each(|(program, answers)| memo.learn(&program, &answers));
    let program = match &stage.result {
        Some(result) => result.program.clone(),
        None => {
            let (program, stamps) = Stamps::record(&workspace.overlay(), |files| {
                Program::with_additions(stage.text.source(), files, &[], &stage.cancel)
            });
            let result = unanswered(program, stamps);
            let program = result.program.clone();
            document.advance(stage.run, |stage| stage.result = Some(result));
            program
        }
    };
    if stage.cancel.is_cancelled() {
        return;
    }
    let update =
        |change: &dyn Fn(&mut Analysed)| document.advance(stage.run, |stage| stage.result.iter_mut().for_each(change));

    let mut early_lints: Option<Arc<Vec<Finding>>> = None;
    let mut progress = |answers: &Answers| {
        let answers = Arc::new(answers.clone());
        update(&|result| result.answers = answers.clone());
        if early_lints.is_none() && stage.started.elapsed() > LINTS_DUE && !stage.cancel.is_cancelled() {
            let found = early_lints.insert(Arc::new(lints(&program)));
            update(&|result| result.lints = found.clone());
        }
    };
    let mut solving = Solving::default();
    solving.visible = Positions::new(program.root(), workspace.abilities().encoding).span(stage.visible);
    solving.memo = Some(memo);
    solving.progress = Some(&mut progress);
    match stage.timeout {
        Some(timeout) => {
            solving.timeout = timeout;
            solving.cancel = stage.cancel.clone();
        }
        // Only what is remembered of untouched scopes.
        None => solving.cancel.cancel(),
    }
    let answers = Arc::new(solving.run(&program));
    update(&|result| result.answers = answers.clone());
    if stage.cancel.is_cancelled() {
        return;
    }

    let mut found = early_lints.map_or_else(|| lints(&program), Arc::unwrap_or_clone);
    found.extend(stage.timeout.into_iter().flat_map(|_| solver_hints(&program, &answers, &stage.cancel)));
    document.advance(stage.run, |stage| {
        stage.result.iter_mut().for_each(|result| result.lints = Arc::new(std::mem::take(&mut found)));
        stage.is_busy = false;
    });
}

fn unanswered(program: Program, stamps: Stamps) -> Analysed {
    let answers = Arc::new(Answers::pending(&program, Duration::ZERO));
    Analysed { program: Arc::new(program), stamps: Arc::new(stamps), answers, lints: Arc::default() }
}

/// After a panic, so that no request waits for a result that will never come.
fn give_up(stage: &mut Stage) {
    let error =
        Diagnostic::error(Code::Unanswered, Span::at(0), "A fault in `prop` stopped it from checking this text.")
            .help("Please report it, with the file and the server's log. The next edit tries again.");
    let program = Program::new(Source::unreadable(stage.text.key.clone(), error), &NoFiles);
    stage.result = Some(unanswered(program, Stamps::default()));
    stage.is_busy = false;
}
