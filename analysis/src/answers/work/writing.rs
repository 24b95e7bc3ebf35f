//! Writes a proof that the prover found as lines of work.

use prop_logic::{Budget, Origin, Reason, minimal_core, prove};
use prop_syntax::{Ruling, Style, Verdict};
use unicode_width::UnicodeWidthStr;

use crate::program::Program;
use crate::report::Writer;

/// Nobody wants a longer proof in their file.
const MOST_STEPS: usize = 200;

/// The lines of a `by resolution` that bears out `verdict`. `None` if there is no short proof in the file's own atoms.
pub(crate) fn proof_lines(
    program: &Program,
    question: usize,
    verdict: Verdict,
    style: Style,
    budget: &Budget,
) -> Option<Vec<String>> {
    let ruling = program.ruling(question, verdict);
    let (program, question) = program.focus(question);
    let asked = &program.questions[question];
    let kb = program.kb(asked.scope);
    let assumed = matches!(verdict, Verdict::Contradicted | Verdict::Contradiction);
    let goal = (ruling != Ruling::Plain(Verdict::Inconsistent)).then_some((asked.formula, assumed));
    let core = minimal_core(&program.formulas, &program.kb_formulas(asked.scope), goal.as_slice(), budget).ok()??;
    let sentences: Vec<_> = core.members.iter().map(|&member| &program.sentences[kb[member]]).collect();
    let premises: Vec<_> = sentences.iter().map(|sentence| (sentence.formula, true)).chain(goal).collect();
    let proof = prove(&program.formulas, &premises, budget).ok()?.filter(|proof| proof.steps.len() <= MOST_STEPS)?;

    // A sentence that is labelled `kb` takes that word for itself.
    let is_kb_taken = kb.iter().any(|&it| program.label(program.sentences[it].place) == Some("kb"));
    let writer = Writer::new(program, style);
    let mut steps = Vec::new();
    for (position, step) in proof.steps.iter().enumerate() {
        let source = match step.reason {
            _ if step.clause.iter().any(|it| it.atom().index() >= program.formulas.atom_count()) => return None,
            Reason::Given(Origin::Definition { .. }) => return None,
            Reason::Given(Origin::Sentence { sentence, .. }) => {
                match sentences.get(sentence).map(|it| program.label(it.place)) {
                    Some(Some(label)) if prop_syntax::is_plain_name(label) => label.to_owned(),
                    Some(_) => (!is_kb_taken).then(|| "kb".to_owned())?,
                    None => "query".to_owned(),
                }
            }
            Reason::Resolved([first, second], _) => format!("{}, {}", first.min(second) + 1, first.max(second) + 1),
        };
        steps.push((format!("{}. {}", position + 1, writer.clause(&step.clause)), source));
    }
    let width = steps.iter().map(|(clause, _)| clause.width()).max().unwrap_or(0);
    Some(
        steps
            .iter()
            .map(|(clause, source)| format!("{clause}{}  from {source}", " ".repeat(width - clause.width())))
            .collect(),
    )
}
