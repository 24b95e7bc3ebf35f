//! The short texts that an editor draws beside queries and scopes.

use prop_syntax::{Span, StatementKind, Verdict};

use crate::answers::Answers;
use crate::program::{Program, TOP_LEVEL};
use crate::report::count_of;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lens {
    pub span: Span,
    pub title: String,
    /// A server command. It gets the line of `span`.
    pub command: &'static str,
    /// Further fields of the command's argument that are set to true.
    pub flags: &'static [&'static str],
}

/// Such as `✓ entailed`. `is_solving` says whether a missing verdict is on its way.
pub fn verdict_label(program: &Program, answers: &Answers, question: usize, is_solving: bool) -> String {
    let Some(verdict) = answers.verdict(question) else { return pending(is_solving).to_owned() };
    let ruling = program.ruling(question, verdict);
    format!(
        "{} {}{}",
        ruling.symbol(),
        ruling.name(),
        if program.is_provisional(question) { " (provisional)" } else { "" }
    )
}

pub fn lenses(program: &Program, answers: &Answers, is_solving: bool) -> Vec<Lens> {
    let mut lenses = Vec::new();
    for (index, scope) in program.scopes.iter().enumerate() {
        if index != TOP_LEVEL || !scope.sentences.is_empty() || scope.open_tasks > 0 {
            lenses.extend(scope_lenses(program, answers, index, is_solving));
        }
    }
    if let Some(first) = lenses.iter().map(|lens| lens.span).min() {
        lenses.extend(author_lenses(program, first).into_iter().flatten());
    }
    lenses.extend(program.questions.iter().enumerate().map(|(index, question)| {
        let offer = match answers.verdict(index) {
            None => "prove",
            Some(Verdict::Unknown) => "try for longer",
            Some(Verdict::Undetermined) => "show both models",
            Some(Verdict::Consistent) => "show a model",
            Some(Verdict::Inconsistent) => "show the conflict",
            Some(_) => "show why",
        };
        let title = format!("{}: {offer}", verdict_label(program, answers, index, is_solving));
        Lens::new(program.statement(question.place).span, title, "prop.prove")
    }));
    lenses.sort_by_key(|lens| lens.span.start);
    lenses
}

/// The verdict on the last line of a course file, given the program of [`Program::with_last_as_goal`] and its answers.
pub fn goal_lens(goal: &Program, answers: &Answers, is_solving: bool) -> Lens {
    let title = format!("as the goal: {}", verdict_label(goal, answers, 0, is_solving));
    Lens { flags: &["asGoal"], ..Lens::new(goal.statement(goal.questions[0].place).span, title, "prop.prove") }
}

impl Lens {
    pub(crate) fn new(span: Span, title: String, command: &'static str) -> Self {
        Self { span, title, command, flags: &[] }
    }
}

fn scope_lenses(program: &Program, answers: &Answers, scope: usize, is_solving: bool) -> [Lens; 2] {
    let (state, offer) = match answers.scopes[scope].satisfiable {
        Some(Ok(true)) => ("consistent", "show models"),
        Some(Ok(false)) => ("inconsistent", "show the conflict"),
        Some(Err(_)) => ("consistency unknown", "try for longer"),
        None => (pending(is_solving), "show models"),
    };
    let title = match program.scopes[scope].open_tasks {
        0 => format!("{state}{}: {offer}", caveat(program, scope)),
        open => format!("{}, {state} so far: {offer}", count_of(open, "open task")),
    };
    let span = program.scope_anchor(scope);
    [Lens::new(span, title, "prop.models"), Lens::new(span, "show CNF".to_owned(), "prop.cnf")]
}

/// For a file whose tasks are all filled in. They share the line of other lenses, so that no text jumps as they come.
fn author_lenses(program: &Program, span: Span) -> Option<[Lens; 2]> {
    let sentences = program.scopes.iter().flat_map(|scope| &scope.sentences);
    let points = sentences.filter_map(|&it| match &program.statement(program.sentences[it].place).kind {
        StatementKind::Task(task) => Some(u64::from(task.points)),
        _ => None,
    });
    let (tasks, total) = points.fold((0, 0), |(tasks, total), points| (tasks + 1, total + points));
    if tasks == 0 || program.scopes.iter().any(|scope| scope.open_tasks > 0) {
        return None;
    }
    let caveat = program.scopes.iter().position(|scope| scope.provisional).map_or("", |scope| caveat(program, scope));
    let title = format!("{}, {} in all{caveat}: preview handout", count_of(tasks, "task"), count_of(total, "point"));
    let key = Lens { flags: &["solutions"], ..Lens::new(span, "preview answer key".to_owned(), "prop.handout") };
    Some([Lens::new(span, title, "prop.handout"), key])
}

fn pending(is_solving: bool) -> &'static str {
    if is_solving { "checking…" } else { "not checked" }
}

fn caveat(program: &Program, scope: usize) -> &'static str {
    if program.scopes[scope].provisional { " (provisional)" } else { "" }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::{NoFiles, Source};
    use crate::testing::{TIMEOUT, program};

    #[test]
    fn each_scope_and_query_has_its_lens() {
        let program = program("problem \"p\" { A; ? A }\nproblem \"q\" { task a: ...; task b: ...; ? A }");
        let titles = |answers| lenses(&program, &answers, true).into_iter().map(|lens| lens.title).collect::<Vec<_>>();
        assert_eq!(
            titles(Answers::of(&program, TIMEOUT)).join(" | "),
            "consistent: show models | show CNF | ✓ entailed: show why | 2 open tasks, consistent so far: show models | \
             show CNF | ? undetermined (provisional): show both models"
        );
        assert_eq!(titles(Answers::pending(&program, TIMEOUT))[2], "checking…: prove");
    }

    #[test]
    fn a_course_file_with_no_query_has_its_last_line_as_the_goal() {
        let lens = |name, text: &str| {
            let program = Program::new(Source::new(name, text.to_owned(), Default::default()), &NoFiles);
            let goal = program.with_last_as_goal(&NoFiles, &Default::default())?;
            let lens = goal_lens(&goal, &Answers::of(&goal, TIMEOUT), false);
            Some(format!("{} {}", lens.span.text(text), lens.title))
        };
        assert_eq!(lens("a.in", "~p q\np\nq").unwrap(), "q as the goal: ✓ entailed");
        assert_eq!(lens("a.txt", "p v q\n~q").unwrap(), "~q as the goal: ? undetermined");
        assert_eq!([lens("a.prop", "p\nq"), lens("a.txt", "p\n? q\nr"), lens("a.txt", "")], [None, None, None]);
    }

    #[test]
    fn only_a_file_without_holes_has_the_total() {
        let total = |text| {
            let program = program(text);
            let mut lenses = lenses(&program, &Answers::pending(&program, TIMEOUT), true).into_iter();
            lenses.find(|lens| lens.command == "prop.handout").map(|lens| lens.title)
        };
        let imported = "task a (3 points): A\nproblem \"p\" { import \"b.prop\" }\n=== b.prop\ntask b: B";
        assert_eq!(total(imported).unwrap(), "2 tasks, 4 points in all: preview handout");
        assert_eq!(total("task a: A\ntask b: B and").unwrap(), "1 task, 1 point in all (provisional): preview handout");
        assert_eq!((total("task a: A\nproblem \"p\" { task b: ... }"), total("A")), (None, None));
    }
}
