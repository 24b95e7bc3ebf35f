//! `prop/detect`: what `prop detect` says, for a client that cannot start a process.

use lsp_types::Url;
use serde::Deserialize;

#[derive(Deserialize)]
pub struct DetectParams {
    uri: Url,
    text: String,
}

/// `None` if the text is not logic.
pub fn format(params: &DetectParams) -> Option<&'static str> {
    prop_syntax::recognise(params.uri.path(), &params.text).map(|format| format.name())
}
