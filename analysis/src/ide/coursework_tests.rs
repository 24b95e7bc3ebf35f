//! Navigation, rename, the outline, folding and colours in arguments, work and tasks.

use prop_syntax::{Edit, Span};

use super::fixture::{Fixture, check_marks};
use super::{Entry, folds, outline, selections};

#[track_caller]
fn references(text: &str) {
    check_marks(text, |project, offset| project.references(offset).iter().map(|it| it.location).collect());
}

fn renamed(text: &str, new: &str) -> Result<String, String> {
    let Fixture { project, offset, .. } = Fixture::new(text);
    Ok(Edit::apply(&project.rename(offset, new)?[0].1, &project.file(0).text))
}

#[test]
fn a_label_is_tied_to_its_citations() {
    references("«r$0»: A\nr\n? A by resolution {\n 1. A from «r»\n 2. A or or A from «r»\n 3. A from kb\n}");
    references("«r»: A\nproblem \"p\" (given «r») {\n task s: B\n task t (given «r$0» s): B\n}");
    references("problem \"p\" { «r»: A; task t (given «r$0»): B }\nproblem \"q\" { r: A; task t (given r): B }");
    references("import \"a.prop\"\n? A by resolution { 1. A from «r$0» }\n--- a.prop\n«r»: A");
    references("«r$0»: A\ntask t (given «r»): query A or by resolution { 1. A from «r» }");
    references("? A by resolution { 1. A from kb$0 }");
    let definition = |project: &super::Project, offset| project.definition(offset).unwrap().1;
    check_marks("? A by resolution { 1. A from r$0 }\n«r»: A", definition);
}

#[test]
fn atoms_are_found_in_every_form() {
    references(
        "«A$0»\n? «A», B |= [«A»]\nclassify \\neg «A»\nrewrite «A» {\n not not «A»\n «A» and\n}\ntask t: B else «A»",
    );
    references("classify «T$0» by table {\n «T»\n T\n F\n}\nclassify «T» or or B by table {\n «T»\n T\n}");
    references("atom B, «A$0»\ntask t {\n «A»\n}\n? B by model { «A»; else false }\nexpect models 1 over «A»");
    references("«At$0»(1)\nexpect models 1 over B, «At»");
    references("let «N$0» = 1..2\nforall r, N in «N»: P(r) -> r = N");
    references("let S = {«a$0»}\nforall x in S: x = «a» or or a");
}

#[test]
fn a_rename_keeps_proofs_and_keywords_as_they_were() {
    let proof = "r$0: A\n? A by resolution {\n 1. A from r\n 2. A from kb\n}";
    assert_eq!(renamed(proof, "fact").unwrap(), "fact: A\n? A by resolution {\n 1. A from fact\n 2. A from kb\n}");
    assert!(renamed(proof, "kb").unwrap_err().contains("line 4"));
    assert!(renamed("A$0 -B", "classify").unwrap_err().contains("keyword"));
    assert_eq!(renamed("A$0 or B", "from").unwrap(), "from or B");
}

#[test]
fn the_outline_has_each_exercise() {
    fn show(entries: &[Entry]) -> String {
        let one = |it: &Entry| format!("{:?} {}[{}]", it.kind, it.name, show(&it.children));
        entries.iter().map(one).collect::<Vec<_>>().join(", ").replace("[]", "")
    }
    let text = "let X = 1..2\nlet Y = X * X\nlet n = 2 * 2\nquery A, B |= A\nclassify A\nrewrite A { A }\n\
        task q: query A expect ...\ntask kb {\n r: A\n B\n}\ns: A";
    assert_eq!(
        show(&outline(Fixture::new(text).project.file(0))),
        "Set X, Set Y, Number n, Question query A, B |= A, Question classify A, Question rewrite A, Task q, \
         Task kb[Sentence r], Sentence s"
    );
}

#[test]
fn work_and_blocks_fold_and_are_selected() {
    let text = "task t {\n A\n B\n}\n? A by model {\n not A\n B\n}\nA or [\n B\n]";
    let found = folds(Fixture::new(text).project.file(0));
    assert_eq!(found.iter().map(|it| (it.first_line, it.last_line)).collect::<Vec<_>>(), [(0, 2), (4, 6), (8, 9)]);

    let Fixture { project, offset, .. } = Fixture::new("? A by resolution { 1. A$0 or B from kb };");
    let spans = selections(project.file(0), offset);
    let texts: Vec<_> = spans.iter().take(4).map(|span| span.text(&project.file(0).text)).collect();
    assert_eq!(texts, ["A", "A or B", "1. A or B from kb", "{ 1. A or B from kb }"]);
}

#[test]
fn new_words_are_coloured_only_where_they_are_keywords() {
    let colours = |text: &str| {
        let project = Fixture::new(text).project;
        let tokens = project.semantic_tokens(Span::new(0, text.len()));
        tokens.iter().map(|it| format!("{}={:?}", it.span.text(text), it.kind)).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        colours("classify by \\lor from by table { ... }"),
        "classify=Keyword by=Atom \\lor=Operator from=Atom by=Keyword table=Keyword"
    );
    assert_eq!(
        colours("r: A\nproblem \"p\" (given r, aside) { task t {} }"),
        "r=Label A=Atom problem=Keyword \"p\"=Text given=Keyword r=Label aside=Keyword task=Keyword t=Label"
    );
    assert_eq!(
        colours("? A by resolution { 1. A from kb }"),
        "?=Keyword A=Atom by=Keyword resolution=Keyword 1=Number A=Atom from=Keyword kb=Keyword"
    );
    assert!(colours("let X = 1..2; let Y = (X * X) - X").contains("Y=Set"));
}
