//! Semantic tokens, in the protocol's standard types so that every theme colours them.

use lsp_types::*;
use prop_analysis::ide::SemanticKind;
use prop_syntax::Span;

use crate::snapshot::TextSnapshot;

const TYPES: [&str; 11] = [
    "variable",
    "function",
    "type",
    "enumMember",
    "parameter",
    "property",
    "keyword",
    "operator",
    "number",
    "string",
    "comment",
];
const MODIFIERS: [&str; 3] = ["declaration", "readonly", "documentation"];
const DECLARATION: u32 = 1;
const READONLY: u32 = 1 << 1;
const DOCUMENTATION: u32 = 1 << 2;

pub fn options() -> SemanticTokensOptions {
    let legend = SemanticTokensLegend {
        token_types: TYPES.map(SemanticTokenType::new).into(),
        token_modifiers: MODIFIERS.map(SemanticTokenModifier::new).into(),
    };
    let full = Some(SemanticTokensFullOptions::Bool(true));
    SemanticTokensOptions { legend, range: Some(true), full, ..Default::default() }
}

pub fn tokens(snapshot: &TextSnapshot, range: Option<Range>) -> SemanticTokens {
    let whole = Span::new(0, snapshot.source.text.len());
    let positions = snapshot.positions();
    let span = range.map_or(whole, |range| positions.span(range));
    let mut last = Position::default();
    let mut data = Vec::new();
    for token in snapshot.project().semantic_tokens(span) {
        let Range { start, end } = positions.range(token.span);
        let (name, modifiers) = encode(token.kind);
        data.extend(TYPES.iter().position(|&known| known == name).map(|token_type| SemanticToken {
            delta_line: start.line - last.line,
            delta_start: start.character - if start.line == last.line { last.character } else { 0 },
            length: end.character - start.character,
            token_type: token_type as u32,
            token_modifiers_bitset: modifiers | if token.is_declaration { DECLARATION } else { 0 },
        }));
        last = start;
    }
    SemanticTokens { result_id: None, data }
}

fn encode(kind: SemanticKind) -> (&'static str, u32) {
    match kind {
        SemanticKind::Atom => ("variable", 0),
        SemanticKind::Constant => ("variable", READONLY),
        SemanticKind::Predicate => ("function", 0),
        SemanticKind::Set => ("type", 0),
        SemanticKind::Member => ("enumMember", 0),
        SemanticKind::Variable => ("parameter", 0),
        SemanticKind::Label => ("property", 0),
        SemanticKind::Keyword => ("keyword", 0),
        SemanticKind::Operator => ("operator", 0),
        SemanticKind::Number => ("number", 0),
        SemanticKind::Text => ("string", 0),
        SemanticKind::Comment => ("comment", 0),
        SemanticKind::Description => ("comment", DOCUMENTATION),
    }
}
