//! Writes the starter file. It is built up from the statements to keep, so that nothing else can slip in.

use std::mem::{Discriminant, discriminant};

use prop_logic::{Budget, Cancel, Oracle};
use prop_syntax::{Brackets, Edit, Expr, Format, Name, Printer, Span, StatementKind, Style, is_plain_name, quote};

use super::Assignment;
use super::captures::Captures;
use super::outline::{Entry, Item};
use crate::answers::Answers;
use crate::program::{Program, Source, TOP_LEVEL};
use crate::report::count_of;

const INDENT: &str = "  ";

#[derive(Clone, Copy)]
pub(super) enum Tasks<'a> {
    /// With the solution's answers, which tell where the given sentences might conflict.
    Open(&'a Answers),
    Filled,
}

pub(super) fn text(assignment: &Assignment, tasks: Tasks) -> String {
    let program = assignment.program;
    let captures = Captures::new(assignment.program);
    let mut file = File::default();
    let mut previous: Option<Discriminant<StatementKind>> = None;
    for item in &assignment.items {
        match item {
            Item::Note(note) => {
                file.blank_line();
                file.description(note);
                file.blank_line();
            }
            Item::Open { scope, description } => {
                file.blank_line();
                description.iter().for_each(|it| file.description(it));
                file.lines(&format!("problem {} {{", quote(program.scopes[*scope].title.as_deref().unwrap_or(""))));
                file.indent = INDENT;
            }
            Item::Close { scope } => {
                file.excuse_conflict(program, *scope, tasks);
                file.indent = "";
                file.ends_paragraph = false;
                file.lines("}");
                file.blank_line();
            }
            Item::Statement(entry) => {
                let Some(statement) = statement(program, entry, &captures, tasks) else { continue };
                let kind = Some(discriminant(&program.statement(entry.place).kind));
                if std::mem::replace(&mut previous, kind) != kind || entry.description.is_some() {
                    file.blank_line();
                }
                entry.description.iter().for_each(|it| file.description(it));
                file.lines(&statement);
            }
        }
    }
    file.excuse_conflict(program, TOP_LEVEL, tasks);
    file.text
}

fn statement(program: &Program, entry: &Entry, captures: &Captures, tasks: Tasks) -> Option<String> {
    let source = &program.files[entry.place.file];
    let statement = program.statement(entry.place);
    let is_filled = matches!(tasks, Tasks::Filled);
    let captured = captures.of(entry).atoms;
    let quotes = captured.iter().map(|atom| Edit::replace(atom.span, quote(&source.tree.names[atom.name])));
    let copy = |span| copy(source, statement.span.start, span, quotes.clone());
    let formula = || match statement.formula() {
        Some(formula) if source.format == Format::Prop => copy(formula.span),
        Some(formula) => {
            let mut formula = formula.clone();
            // Course files also have bare numbers as atoms.
            let is_captured = |name| captured.iter().any(|atom| atom.name == name);
            quote_atoms(&mut formula, &|name| is_captured(name) || !is_plain_name(&source.tree.names[name]));
            Printer { names: &source.tree.names, style: Style::Words, brackets: Brackets::AsWritten }.formula(&formula)
        }
        None => "...".to_owned(),
    };
    let label = entry.label.as_ref().filter(|label| is_plain_name(label));
    let label = label.map_or(String::new(), |label| format!("{label}: "));
    Some(match &statement.kind {
        StatementKind::Sentence(_) => label + &formula(),
        StatementKind::Task(task) => {
            let options = match (task.points, task.needs_cnf) {
                (1, false) => String::new(),
                (points, cnf) => {
                    format!(" ({}{})", count_of(points, "point"), if cnf { ", cnf" } else { "" })
                }
            };
            let body = if is_filled { formula() } else { "...".to_owned() };
            format!("task {}{options}: {body}", entry.label.as_ref()?)
        }
        StatementKind::Question(question) => {
            let expect = question.expect.filter(|_| is_filled);
            let expect = expect.map_or(String::new(), |(verdict, _)| format!(" expect {}", verdict.name()));
            format!("{label}{} {}{expect}", question.kind.name(), formula())
        }
        StatementKind::ExpectModels(count) if is_filled => format!("expect models {count}"),
        StatementKind::Let(_) | StatementKind::Atom(_) if source.format == Format::Prop => copy(statement.span),
        StatementKind::Let(definition) => {
            let printer = Printer { names: &source.tree.names, style: Style::Words, brackets: Brackets::AsWritten };
            format!("let {} = {}", &source.tree.names[definition.name.name], printer.term(&definition.value))
        }
        _ => return None,
    })
}

/// The text of `span` without comments. Later lines keep their indentation relative to the statement's first.
fn copy(source: &Source, statement_start: u32, span: Span, edits: impl Iterator<Item = Edit>) -> String {
    let comments = &source.tree.comments[source.tree.comments.partition_point(|it| it.span.start < span.start)..];
    let removals = comments.iter().take_while(|it| it.span.end <= span.end).map(|it| Edit::replace(it.span, ""));
    let shift = |edit: Edit| {
        Edit::replace(Span { start: edit.span.start - span.start, end: edit.span.end - span.start }, edit.text)
    };
    let text = Edit::apply(&edits.chain(removals).map(shift).collect::<Vec<_>>(), span.text(&source.text));
    let mut lines = text.split(['\r', '\n']).map(str::trim_end).filter(|line| !line.is_empty());
    let mut copy = lines.next().unwrap_or_default().to_owned();
    let mut margin = None;
    for line in lines {
        let margin = *margin.get_or_insert_with(|| source.lines.column_of(&source.text, statement_start));
        let width = line.chars().take_while(|c| c.is_whitespace()).count().saturating_sub(margin);
        copy.extend(["\n", &" ".repeat(width.max(INDENT.len())), line.trim_start()]);
    }
    copy
}

fn quote_atoms(formula: &mut Expr, needs_quotes: &dyn Fn(Name) -> bool) {
    use prop_syntax::ExprKind::*;
    match &mut formula.kind {
        Atom { name, quoted } => *quoted |= needs_quotes(*name),
        Paren(inner) | Not(inner) => quote_atoms(inner, needs_quotes),
        Chain(_, operands) => operands.iter_mut().for_each(|operand| quote_atoms(operand, needs_quotes)),
        Quantified(quantified) => quote_atoms(&mut quantified.body, needs_quotes),
        CountOf(count) => count.operands.iter_mut().for_each(|operand| quote_atoms(operand, needs_quotes)),
        Const(_) | Indexed(_) => {}
    }
}

#[derive(Default)]
struct File {
    text: String,
    indent: &'static str,
    /// A blank line is due before the next one.
    ends_paragraph: bool,
}

impl File {
    fn blank_line(&mut self) {
        self.ends_paragraph = !self.text.is_empty() && (self.indent.is_empty() || !self.text.ends_with("\" {\n"));
    }

    fn description(&mut self, description: &str) {
        description.split('\n').for_each(|line| self.lines(format!("## {line}").trim_end()));
    }

    fn lines(&mut self, lines: &str) {
        self.text += if std::mem::take(&mut self.ends_paragraph) { "\n" } else { "" };
        lines.split('\n').for_each(|line| self.text.extend([self.indent, line, "\n"]));
    }

    /// A conflict among the given sentences would be an error in the starter. One that needs a task is a secret.
    fn excuse_conflict(&mut self, program: &Program, scope: usize, tasks: Tasks) {
        let Tasks::Open(answers) = tasks else { return };
        if answers.satisfiable(scope) == Some(true) {
            return;
        }
        let budget = Budget::new(answers.timeout, &Cancel::default());
        let given = program.kb(scope).into_iter().map(|sentence| &program.sentences[sentence]);
        let given = given.filter(|it| !matches!(program.statement(it.place).kind, StatementKind::Task(_)));
        let given: Vec<_> = given.map(|sentence| sentence.formula).collect();
        let oracle = Oracle::new(&program.formulas, &given, &[], &budget);
        let satisfiable = oracle.and_then(|mut oracle| oracle.is_satisfiable(&budget));
        if satisfiable.map_or(program.expects_conflict(scope), |satisfiable| !satisfiable) {
            self.blank_line();
            self.lines("expect models 0");
        }
    }
}
