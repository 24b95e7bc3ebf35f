//! The commands that show clauses: `prop.cnf` and `prop.cnfSteps`.

use prop_analysis::report::{Block, Text};
use prop_analysis::{Conversion, Place, ROOT};
use prop_syntax::QuestionKind;

use super::arguments::Arguments;
use super::report::Report;
use super::verdicts::{provisional_note, scope_name};
use crate::error::{Result, refusal};
use crate::snapshot::Snapshot;

pub fn of_scope(snapshot: &Snapshot, arguments: &Arguments) -> Result<Report> {
    let scope = arguments.scope(snapshot);
    let mut blocks = Vec::from_iter(provisional_note(snapshot, scope));
    blocks.extend(convert(snapshot, &Conversion::of_scope(&snapshot.program, scope, snapshot.style()), false));
    Ok(Report { title: format!("CNF of {}", scope_name(snapshot, scope)), blocks, ..Report::default() })
}

pub fn steps(snapshot: &Snapshot, arguments: &Arguments) -> Result<Report> {
    let program = &snapshot.program;
    let style = snapshot.style();
    let steps_at = |statement| {
        let place = Place { file: ROOT, statement };
        let Some(question) = program.question_at(place) else {
            let conversion = Conversion::of_sentences(program, vec![program.sentence_at(place)?], style);
            return Some((place, convert(snapshot, &conversion, true)));
        };
        let is_query = program.questions[question].kind == QuestionKind::Query;
        let why =
            Text::from("A proof adds the query's ".to_owned()).strong("negation").plain(", so that is converted.");
        let blocks = convert(snapshot, &Conversion::of_question(program, question, !is_query, style), true);
        Some((place, is_query.then(|| Block::from(why)).into_iter().chain(blocks).collect()))
    };
    let (place, blocks) = (arguments.statements(snapshot).find_map(steps_at))
        .ok_or_else(|| refusal("There is no complete sentence or query on this line."))?;
    Ok(Report { title: format!("CNF of {}", program.excerpt(place)), blocks, ..Report::default() })
}

fn convert(snapshot: &Snapshot, conversion: &Conversion, with_steps: bool) -> Vec<Block> {
    let timeout = snapshot.settings.long_timeout();
    conversion.blocks(with_steps, timeout, &snapshot.budget(timeout))
}
