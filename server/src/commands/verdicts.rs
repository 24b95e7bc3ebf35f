//! The commands that solve: `prop.prove`, `prop.models` and `prop.check`.

use prop_analysis::report::{Block, Row};
use prop_analysis::{Detail, Explainer, Models, Solving, evidence_blocks, verdict_label, verdict_line, verdict_of};
use prop_syntax::Verdict;
use tower_lsp::jsonrpc::Result;

use super::{Arguments, Report};
use crate::snapshot::{Snapshot, refusal};

const MODELS_SHOWN: usize = 10;

pub fn prove(snapshot: &Snapshot, arguments: &Arguments) -> Result<Report> {
    let (program, timeout) = (&snapshot.program, snapshot.settings.long_timeout());
    let question =
        arguments.question(snapshot).ok_or_else(|| refusal("There is no query on this line. Write one as `? Wet`."))?;
    let (place, scope) = (program.questions[question].place, program.questions[question].scope);

    let known = snapshot.answers.questions[question].filter(|outcome| outcome.is_ok());
    let outcome = known.unwrap_or_else(|| verdict_of(program, question, &snapshot.budget(timeout)));
    let verdict = outcome.unwrap_or(Verdict::Unknown);
    let evidence =
        outcome.and_then(|_| Explainer::new(program, scope).evidence(question, verdict, &snapshot.budget(timeout)));
    let mut blocks = vec![verdict_line(program, question, verdict)];
    blocks.extend(evidence_blocks(program, question, verdict, &evidence, timeout, Detail::Full));

    let answers = (known.is_none() && outcome.is_ok()).then(|| {
        let mut answers = (*snapshot.answers).clone();
        answers.questions[question] = Some(outcome);
        if verdict != Verdict::Contradiction {
            answers.scopes[scope].satisfiable = Some(Ok(verdict != Verdict::Inconsistent));
        }
        answers
    });
    let title = format!("{} {}", program.questions[question].kind.name(), program.excerpt(place));
    Ok(Report { title, verdict: Some(verdict.name()), blocks, answers, ..Report::default() })
}

pub fn models(snapshot: &Snapshot, arguments: &Arguments) -> Result<Report> {
    let (scope, timeout) = (arguments.scope(snapshot), snapshot.settings.long_timeout());
    let (models, budget) = (Models::of(&snapshot.program, scope), snapshot.budget(timeout));
    let listing = models.list(MODELS_SHOWN, &budget);
    let mut blocks = models.listing_blocks(&listing, timeout, &budget);
    if snapshot.program.scopes[scope].provisional {
        blocks.insert(1, Block::text("This is provisional, since a statement in scope has an error or a hole."));
    }
    let is_news =
        snapshot.answers.satisfiable(scope).is_none() && (listing.stopped.is_none() || !listing.models.is_empty());
    let answers = is_news.then(|| {
        let mut answers = (*snapshot.answers).clone();
        answers.scopes[scope].satisfiable = Some(Ok(!listing.models.is_empty()));
        answers
    });
    Ok(Report { title: format!("Models of {}", scope_name(snapshot, scope)), blocks, answers, ..Report::default() })
}

pub fn check(snapshot: &Snapshot, _: &Arguments) -> Result<Report> {
    let (program, mut solving) = (&snapshot.program, Solving::default());
    (solving.timeout, solving.cancel) = (snapshot.settings.long_timeout(), snapshot.cancel.clone());
    let answers = solving.run(program);
    let mut blocks = Vec::new();
    for (index, scope) in program.scopes.iter().enumerate() {
        let state = answers
            .satisfiable(index)
            .map_or("consistency unknown", |it| if it { "consistent" } else { "inconsistent" });
        blocks.push(Block::text(format!("{}: {state}", scope_name(snapshot, index))));
        let row = |&question: &usize| {
            let (place, label) = (program.questions[question].place, verdict_label(program, &answers, question, false));
            Row::at(program.location(place), [program.where_is(program.location(place)), label, program.excerpt(place)])
        };
        let rows: Vec<Row> = scope.questions.iter().map(row).collect();
        blocks.extend((!rows.is_empty()).then(|| Block::Table { header: Vec::new(), rows }));
    }
    Ok(Report {
        title: format!("Verdicts in {}", program.root().name()),
        blocks,
        answers: Some(answers),
        ..Report::default()
    })
}

/// The problem's title in quotes, or the file's name.
pub fn scope_name(snapshot: &Snapshot, scope: usize) -> String {
    let title = snapshot.program.scopes[scope].title.as_deref();
    title.map_or_else(|| snapshot.program.root().name(), |title| format!("\"{}\"", prop_syntax::excerpt(title)))
}
