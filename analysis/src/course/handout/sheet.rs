//! The problem sheet and the answer key, as blocks that each format draws in its own way.

use prop_syntax::{AtomDeclaration, Brackets, Printer, QuestionKind, StatementKind, Style};

use super::Assignment;
use super::key::Key;
use super::outline::{Entry, Item};
use crate::program::{Program, TOP_LEVEL};
use crate::report::{Block, Row, Text, count_of};

#[non_exhaustive]
pub struct Sheet {
    pub title: &'static str,
    /// Time or memory ran out on a verdict or on its evidence. The sheet says where.
    pub is_incomplete: bool,
    pub(super) pieces: Vec<Piece>,
}

pub(super) enum Piece {
    Block(Block),
    /// Room on paper for the answer to what is above.
    Space,
}

impl Sheet {
    /// Everything but the title.
    pub fn into_blocks(self) -> Vec<Block> {
        let block = |piece| if let Piece::Block(block) = piece { Some(block) } else { None };
        self.pieces.into_iter().filter_map(block).collect()
    }
}

pub(super) fn of(assignment: &Assignment, key: Option<Key>) -> Sheet {
    let program = assignment.program;
    let mut points = vec![0; program.scopes.len()];
    assignment.tasks.iter().for_each(|task| points[task.scope] += u64::from(task.points));
    let mut builder = Builder { program, key, pieces: Vec::new(), open_table: None, questions: 0 };
    if !assignment.tasks.is_empty() {
        let tasks = count_of(assignment.tasks.len(), "task");
        let total = count_of(assignment.total_points(), "point");
        builder.push(Block::text(format!("{tasks}, {total} in all.")));
    }
    let mut is_after_problem = false;
    for item in &assignment.items {
        if std::mem::take(&mut is_after_problem) && !matches!(item, Item::Open { .. }) {
            builder.push(Block::Heading("Outside the problems".to_owned()));
        }
        match item {
            Item::Note(note) => builder.prose(note),
            Item::Open { scope, description } => {
                let title = program.scopes[*scope].title.as_deref().unwrap_or_default();
                let colon = if title.is_empty() { "" } else { ": " };
                let worth =
                    if points[*scope] > 0 { format!(" ({})", count_of(points[*scope], "point")) } else { "".into() };
                builder.push(Block::Heading(format!("Problem {scope}{colon}{title}{worth}")));
                description.iter().for_each(|it| builder.prose(it));
            }
            Item::Close { .. } => is_after_problem = true,
            Item::Statement(entry) => builder.statement(entry),
        }
    }
    builder.close_table();
    let title = if builder.key.is_some() { "Answer key" } else { "Problem sheet" };
    Sheet { title, is_incomplete: builder.key.is_some_and(|key| key.is_incomplete), pieces: builder.pieces }
}

struct Builder<'a> {
    program: &'a Program,
    key: Option<Key<'a>>,
    pieces: Vec<Piece>,
    /// The caption of the table that is the last piece, so that more rows can join it.
    open_table: Option<&'static str>,
    questions: usize,
}

impl Builder<'_> {
    fn statement(&mut self, entry: &Entry) {
        let program = self.program;
        let statement = self.program.statement(entry.place);
        let names = &program.files[entry.place.file].tree.names;
        let printer = Printer { names, style: Style::Unicode, brackets: Brackets::AsWritten };
        let formula = || statement.formula().map_or(String::new(), |formula| printer.formula(formula));
        let label = entry.label.clone();
        let described = entry.description.as_ref().map(|it| it.replace('\n', " "));
        // A proof names its sentences by line.
        let line = self.key.is_some().then(|| program.where_is(program.location(entry.place)));
        match &statement.kind {
            StatementKind::Atom(declaration) => {
                let meanings: Vec<_> = declaration.description.iter().cloned().chain(described).collect();
                self.row("Vocabulary", [("atom", declared(declaration, printer)), ("meaning", meanings.join(". "))]);
            }
            StatementKind::Let(definition) => {
                let name = names[definition.name.name].to_owned();
                let value = printer.term(&definition.value);
                self.row(
                    "Sets and numbers",
                    [("name", name), ("value", value), ("meaning", described.unwrap_or_default())],
                );
            }
            StatementKind::Sentence(_) => {
                let cells = [("from", line), ("label", label), ("sentence", Some(formula())), ("meaning", described)];
                self.row("Given", cells.map(|(column, cell)| (column, cell.unwrap_or_default())));
            }
            StatementKind::Task(task) => {
                let shape = if task.needs_cnf { ", in conjunctive normal form" } else { "" };
                let head = Text::default().strong(format!("Task {}", label.unwrap_or_default()));
                let head = head.plain(format!(" ({}{shape}). ", count_of(task.points, "point")));
                self.push(head.plain(described.unwrap_or_default()).into());
                let answer = self.key.as_mut().map(|key| key.task(entry.place, formula()));
                self.answer(answer);
            }
            StatementKind::Question(question) => {
                self.questions += 1;
                let head = Text::default().strong(format!("Question {}", self.questions));
                let head = head.plain(label.map_or(". ".to_owned(), |label| format!(" ({label}). ")));
                let head = head.plain(described.map_or(String::new(), |it| it + " "));
                let (before, after) = match question.kind {
                    QuestionKind::Query => ("Does ", " follow from the knowledge base?"),
                    QuestionKind::Suppose => ("Is ", " consistent with the knowledge base?"),
                };
                self.push(head.plain(before).code(formula()).plain(after).into());
                let answer = self.key.as_mut().map(|key| key.question(entry.place));
                self.answer(answer);
            }
            StatementKind::ExpectModels(count) if self.key.is_some() => {
                let subject = if entry.scope == TOP_LEVEL { "The knowledge base" } else { "This knowledge base" };
                let text = format!("{subject} has {}. {}", count_of(count, "model"), described.unwrap_or_default());
                self.push(Text::default().strong("Models").plain(". ").plain(text.trim_end()).into());
            }
            _ => {}
        }
    }

    fn row<const N: usize>(&mut self, caption: &'static str, cells: [(&str, String); N]) {
        if self.open_table != Some(caption) {
            self.push(Text::default().strong(caption).into());
            self.push(Block::Table { header: cells.iter().map(|cell| cell.0.to_owned()).collect(), rows: Vec::new() });
            self.open_table = Some(caption);
        }
        if let Some(Piece::Block(Block::Table { rows, .. })) = self.pieces.last_mut() {
            rows.push(Row::new(cells.map(|cell| cell.1)));
        }
    }

    fn answer(&mut self, answer: Option<Vec<Block>>) {
        match answer {
            Some(blocks) => blocks.into_iter().for_each(|block| self.push(block)),
            None => self.pieces.push(Piece::Space),
        }
    }

    /// An empty line ends a paragraph.
    fn prose(&mut self, text: &str) {
        for paragraph in text.split("\n\n").map(str::trim).filter(|paragraph| !paragraph.is_empty()) {
            self.push(Block::text(paragraph.replace('\n', " ")));
        }
    }

    fn push(&mut self, block: Block) {
        self.close_table();
        self.pieces.push(Piece::Block(block));
    }

    /// Drops the columns that stayed empty.
    fn close_table(&mut self) {
        let (Some(_), Some(Piece::Block(Block::Table { header, rows }))) =
            (self.open_table.take(), self.pieces.last_mut())
        else {
            return;
        };
        for column in (0..header.len()).rev() {
            if rows.iter().all(|row| row.cells[column].is_empty()) {
                header.remove(column);
                rows.iter_mut().for_each(|row| _ = row.cells.remove(column));
            }
        }
    }
}

fn declared(declaration: &AtomDeclaration, printer: Printer) -> String {
    let parameters: Vec<_> = declaration.parameters.iter().map(|parameter| printer.term(parameter)).collect();
    let name = &printer.names[declaration.name.name];
    if parameters.is_empty() { name.to_owned() } else { format!("{name}({})", parameters.join(", ")) }
}

/// A table or a grid as its header, which may be empty, and its rows. All are equally long.
pub(super) fn cells_of(block: &Block) -> Option<(Vec<&str>, Vec<Vec<&str>>)> {
    fn strs(cells: &[String]) -> impl Iterator<Item = &str> {
        cells.iter().map(String::as_str)
    }
    let (mut header, mut rows): (Vec<&str>, Vec<Vec<&str>>) = match block {
        Block::Table { header, rows } => {
            (strs(header).collect(), rows.iter().map(|it| strs(&it.cells).collect()).collect())
        }
        Block::Grid { title, columns, rows } => (
            [title.as_str()].into_iter().chain(strs(columns)).collect(),
            rows.iter().map(|(label, cells)| [label.as_str()].into_iter().chain(strs(cells)).collect()).collect(),
        ),
        _ => return None,
    };
    let width = rows.iter().map(Vec::len).fold(header.len().max(1), usize::max);
    rows.iter_mut().chain(Some(&mut header).filter(|it| !it.is_empty())).for_each(|row| row.resize(width, ""));
    Some((header, rows))
}
