//! Offers keywords, snippets, and the symbols that a backslash spells.

use prop_syntax::{QuestionKind, TokenKind, Verdict};

use super::context::Place;
use super::{Completion, CompletionKind, Offers};
use crate::program::resolve::{Mode, ScopeId};

/// A keyword and what it means.
type Word = (&'static str, &'static str);

const QUESTIONS: &[Word] =
    &[("query", "ask whether the knowledge base entails a formula"), ("suppose", "try a formula without adding it")];
const DECLARATIONS: &[Word] = &[
    ("let", "name a number or a set"),
    ("atom", "declare and describe an atom"),
    ("import", "take in another file"),
    ("task", "a sentence for students to write"),
    ("expect", "state the number of models"),
];
const OPERANDS: &[Word] = &[
    ("not", "negation"),
    ("forall", "for every member of a set"),
    ("exists", "for some member of a set"),
    ("exactly", "just so many hold"),
    ("atmost", "no more than so many hold"),
    ("atleast", "no fewer than so many hold"),
    ("true", "the constant"),
    ("false", "the constant"),
];
const CONNECTIVES: &[Word] = &[
    ("and", "both"),
    ("or", "one or both"),
    ("xor", "one but not both"),
    ("implies", "if the first, then the second"),
    ("iff", "both or neither"),
];
const IN: Word = ("in", "a member of");

/// The keyword that each starts with, its label and its body.
const SNIPPETS: &[(&str, &str, &str)] = &[
    ("forall", "forall x in S: …", "forall ${1:x} in ${2:S}: $0"),
    ("exists", "exists x in S: …", "exists ${1:x} in ${2:S}: $0"),
    ("exactly", "exactly 1 x in S: …", "exactly ${1:1} ${2:x} in ${3:S}: $0"),
    ("exactly", "exactly 1 of (…)", "exactly ${1:1} of ($0)"),
    ("atmost", "atmost 1 x in S: …", "atmost ${1:1} ${2:x} in ${3:S}: $0"),
    ("atmost", "atmost 1 of (…)", "atmost ${1:1} of ($0)"),
    ("atleast", "atleast 1 x in S: …", "atleast ${1:1} ${2:x} in ${3:S}: $0"),
    ("atleast", "atleast 1 of (…)", "atleast ${1:1} of ($0)"),
    ("let", "let S = {…}", "let ${1:S} = {$0}"),
    ("let", "let S = 1..n", "let ${1:S} = ${2:1}..${3:n}"),
    ("atom", "atom Name \"…\"", "atom ${1:Name} \"$0\""),
    ("import", "import \"…\"", "import \"$0\""),
    ("task", "task name: …", "task ${1:name}: $0"),
    ("problem", "problem \"title\" {…}", "problem \"${1:title}\" {\n\t$0\n}"),
];

pub(super) fn offer(place: &Place, offers: &mut Offers) {
    if place.in_quotes {
        return;
    }
    let words = keywords(place);
    for &(word, meaning) in &words {
        offers.add(word, || Completion::new(word, CompletionKind::Keyword, meaning));
    }
    for &(keyword, label, body) in SNIPPETS {
        if let Some(&(_, meaning)) = words.iter().find(|word| word.0 == keyword) {
            let snippet = Some(body.to_owned());
            offers.add(keyword, || Completion {
                text: None,
                snippet,
                ..Completion::new(label, CompletionKind::Snippet, meaning)
            });
        }
    }
}

pub(super) fn symbols(offers: &mut Offers) {
    for &(symbol, names) in prop_syntax::LATEX_NAMES {
        for label in names.iter().map(|name| format!("\\{name}")) {
            let text = Some(symbol.to_owned());
            offers.add(&label, || Completion { text, ..Completion::new(&label, CompletionKind::Symbol, symbol) });
        }
    }
}

fn keywords(place: &Place) -> Vec<Word> {
    let only_if = |wanted: bool, word: Word| Vec::from_iter(wanted.then_some(word));
    match (place.mode, place.is_after_operand()) {
        (Mode::Formula, _) if place.previous.is_none() => {
            let problem = only_if(place.scope == ScopeId::TOP_LEVEL, ("problem", "a scope of its own"));
            [QUESTIONS, DECLARATIONS, &problem, OPERANDS].concat()
        }
        (Mode::Formula, false) if place.after_label => [OPERANDS, QUESTIONS].concat(),
        (Mode::Formula, false) => OPERANDS.to_vec(),
        (Mode::Formula, true) => {
            let may_end = place.question.is_some() && !place.in_brackets;
            [CONNECTIVES, &only_if(may_end, ("expect", "state the verdict"))].concat()
        }
        (Mode::AfterCount, _) => vec![("of", "count the listed formulas")],
        (Mode::Pattern, true) => vec![IN],
        (Mode::Set, true) => vec![("where", "only the members that meet a condition")],
        (Mode::Condition, true) => vec![CONNECTIVES[0], CONNECTIVES[1], IN],
        (Mode::Condition, false) => vec![OPERANDS[0], ("abs", "absolute value")],
        (Mode::Term, false) => vec![("abs", "absolute value")],
        (Mode::TaskHead, true) => only_if(place.previous == Some(TokenKind::Int), ("points", "what the task is worth")),
        (Mode::TaskHead, false) => only_if(place.in_brackets, ("cnf", "the answer has to be in CNF")),
        (Mode::Expectation, false) => match place.question.map(QuestionKind::verdicts) {
            Some(verdicts) => verdicts.iter().map(|&verdict| (verdict.name(), meaning(verdict))).collect(),
            None => vec![("models", "the number of models")],
        },
        _ => Vec::new(),
    }
}

fn meaning(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Entailed => "true in every model",
        Verdict::Contradicted | Verdict::Contradiction => "true in no model",
        Verdict::Undetermined => "true in some models, false in others",
        Verdict::Inconsistent => "the knowledge base has no model",
        Verdict::Consistent => "true in some model",
        Verdict::Unknown => "the time ran out",
    }
}
