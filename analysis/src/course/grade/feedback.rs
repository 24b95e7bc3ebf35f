//! What a student reads about an answer. Nothing here is made from the solution's text.

use prop_logic::{Atom, Formula, Model};
use prop_syntax::{Diagnostic, Statement, StatementKind, TokenKind, excerpt, quote, tokenize};

use super::matching::Match;
use super::{Mark, TaskResult};
use crate::answers::compare::Difference;
use crate::course::Task;
use crate::program::{Program, Source};
use crate::report::{Block, Row, Text, count_of};

/// A world of more atoms is told by those that are true.
const ATOMS_IN_A_TABLE: usize = 12;
const MAX_ROWS: usize = 40;
/// The bytes of a witness that may go to atoms that the solution lacks. A student can write any number of those.
const ROOM_FOR_OTHER_ATOMS: usize = 128 << 10;

pub(super) fn missing(source: &Source, task: &Task, found: &Match) -> Mark {
    let home = match task.problem {
        Some(title) => format!(" in the problem {}.", quote(title)),
        None if source.tree.problems.is_empty() => ".".to_owned(),
        None => " outside every problem.".to_owned(),
    };
    let lead =
        if found.answer.is_some() { "No formula is filled in after " } else { "There is no line that starts with " };
    let mut text = Text::default().plain(lead).code(format!("task {}", task.label)).plain(home);
    if let Some(index) = found.misplaced {
        let line = source.line_number(source.tree.statements[index].span.start);
        text = text.plain(format!(" Line {line} may be meant as the answer, but counts only in that form and place."));
    }
    let doubt = found.misplaced.map(|_| "may be mislabelled or out of its place");
    Mark { doubt, ..Mark::new(TaskResult::Missing, vec![text.into()]) }
}

pub(super) fn error(source: &Source, error: Option<&Diagnostic>) -> Mark {
    let block = error.map_or_else(|| Block::text("It has a syntax error."), |error| diagnostic(source, error));
    Mark::new(TaskResult::Error, vec![block])
}

pub(super) fn diagnostic(source: &Source, diagnostic: &Diagnostic) -> Block {
    const LONGEST: usize = 600;
    let start = diagnostic.span.start;
    let message = diagnostic.full_message().replace('\n', " ");
    let line = source.line_number(start);
    let column = source.lines.column_of(&source.text, start) + 1;
    Block::text(format!("Line {line}, column {column}: {}", &message[..message.floor_char_boundary(LONGEST)]))
}

/// `reason` completes "It was not decided, since …".
pub(super) fn undecided(reason: &str) -> Mark {
    let text = Block::text(format!("It was not decided, since {reason}. A person needs to mark this answer."));
    Mark { doubt: Some("was not decided"), ..Mark::new(TaskResult::Unknown, vec![text]) }
}

pub(super) fn not_cnf() -> Block {
    let text = Text::from("This task asks for conjunctive normal form, which it is not in. ".to_owned());
    let text = text.plain("Write an ").code("and").plain(" of clauses, each an ").code("or");
    text.plain(" of atoms and negated atoms.").into()
}

pub(super) fn repeated(source: &Source, answer: usize, repeat: usize) -> Block {
    let [first, second] = [answer, repeat].map(|it| source.line_number(source.tree.statements[it].span.start));
    Block::text(format!(
        "This task is answered again on line {second}. Only the first answer, on line {first}, counts."
    ))
}

/// A remark if the answer uses a name that only the submission defines.
pub(super) fn ignored_let(source: &Source, answer: &Statement, solution: &Program, scope: usize) -> Option<Block> {
    let text = answer.span.text(&source.text);
    let used: rustc_hash::FxHashSet<&str> =
        tokenize(text).iter().filter(|it| it.kind == TokenKind::Name).map(|it| it.span.text(text)).collect();
    let is_given = |name: &str| {
        let mut definitions = solution.definitions.iter();
        definitions.any(|it| &solution.atoms.names[it.name] == name && solution.is_visible(it.place, scope))
    };
    let name = source.tree.statements.iter().find_map(|statement| match &statement.kind {
        StatementKind::Let(definition) => {
            Some(&source.tree.names[definition.name.name]).filter(|name| used.contains(name) && !is_given(name))
        }
        _ => None,
    })?;
    let text = Text::from("Your own ".to_owned()).code(format!("let {}", excerpt(name)));
    Some(text.plain(" does not count. Use the starter file's sets and numbers, or write the value out.").into())
}

/// `program` holds the atoms of the answer and of `solution`, and no others.
pub(super) fn difference(program: &Program, scope: usize, solution: Formula, difference: &Difference) -> Mark {
    let worlds = [
        (&difference.allowed, "Your sentence allows this world, but should rule it out"),
        (&difference.excluded, "Your sentence rules out this world, but should allow it"),
    ];
    let worlds: Vec<_> = worlds.into_iter().filter_map(|(model, lead)| Some((model.as_ref()?, lead))).collect();
    let result = match (&difference.allowed, &difference.excluded) {
        (Some(_), None) => TaskResult::TooWeak,
        (None, Some(_)) => TaskResult::TooStrong,
        _ => TaskResult::Different,
    };
    let Some(atoms) = witness_atoms(program, solution) else {
        return Mark::new(result, vec![Block::text("It has too many atoms of its own to show a world.")]);
    };
    let values = |model: &Model| atoms.iter().map(|&atom| (program.atoms.name(atom), model.value(atom))).collect();
    let feedback = worlds.iter().flat_map(|(model, lead)| world(program, scope, &atoms, model, lead)).collect();
    Mark { witness: worlds.first().map(|(model, _)| values(model)), ..Mark::new(result, feedback) }
}

fn witness_atoms(program: &Program, solution: Formula) -> Option<Vec<Atom>> {
    let mut atoms: Vec<Atom> = (0..program.atoms.count() as u32).map(Atom).collect();
    let expected = program.formulas.atoms_in(&[solution]);
    let mut others = atoms.iter().filter(|atom| expected.binary_search(atom).is_err());
    others.try_fold(ROOM_FOR_OTHER_ATOMS, |room, &atom| room.checked_sub(program.atoms.name(atom).len()))?;
    // In any other order, they would hint at the solution's.
    program.atoms.sort(&mut atoms);
    Some(atoms)
}

fn world(program: &Program, scope: usize, atoms: &[Atom], model: &Model, lead: &str) -> Vec<Block> {
    let is_short = atoms.len() <= ATOMS_IN_A_TABLE;
    let listed: Vec<Atom> = atoms.iter().copied().filter(|&atom| is_short || model.value(atom)).collect();
    if listed.is_empty() {
        return vec![Block::text(format!("{lead}: the one in which every atom is false."))];
    }
    let row = |&atom: &Atom| {
        let meaning = program.description(scope, atom).map(|text| excerpt(&text));
        Row::new([excerpt(&program.atoms.name(atom)), model.value(atom).to_string(), meaning.unwrap_or_default()])
    };
    let mut rows: Vec<Row> = listed.iter().take(MAX_ROWS).map(row).collect();
    if listed.len() > MAX_ROWS {
        rows.push(Row::new([
            format!("… {}", count_of(listed.len() - MAX_ROWS, "more atom")),
            "true".into(),
            "".into(),
        ]));
    }
    rows.extend((listed.len() < atoms.len()).then(|| Row::new(["all others", "false", ""].map(str::to_owned))));
    vec![Block::text(format!("{lead}:")), Block::Table { header: Vec::new(), rows }]
}
