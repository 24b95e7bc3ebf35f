//! What the client can do, and what the server offers in return.

use std::path::PathBuf;

use serde_json::Value;
use tower_lsp::lsp_types::*;

use crate::commands::COMMANDS;
use crate::features::actions;
use crate::positions::Encoding;

#[derive(Default)]
pub struct Abilities {
    capabilities: Value,
    pub encoding: Encoding,
    pub shows_reports: bool,
    pub wants_verdicts: bool,
    pub asks_for_choices: bool,
    pub folders: Vec<PathBuf>,
}

impl Abilities {
    pub fn of(params: &InitializeParams) -> Self {
        let option = |name: &str| params.initialization_options.as_ref().is_some_and(|options| options[name] == true);
        let folders = params.workspace_folders.iter().flatten().map(|folder| &folder.uri).chain(&params.root_uri);
        let mut folders: Vec<_> = folders.filter_map(|uri| uri.to_file_path().ok()).collect();
        folders.dedup();
        let mut abilities = Self {
            capabilities: serde_json::to_value(&params.capabilities).unwrap_or_default(),
            encoding: Encoding::Utf16,
            shows_reports: option("showsReports"),
            wants_verdicts: option("verdictNotifications"),
            asks_for_choices: option("asksForChoices"),
            folders,
        };
        // The client lists encodings in its order of preference.
        let offered = abilities.get("/general/positionEncodings").and_then(Value::as_array).into_iter().flatten();
        if offered.into_iter().find(|&name| name == "utf-8" || name == "utf-16").is_some_and(|name| name == "utf-8") {
            abilities.encoding = Encoding::Utf8;
        }
        abilities
    }

    /// `path` leads into the client's capabilities, as in `/window/workDoneProgress`.
    pub fn get(&self, path: &str) -> Option<&Value> {
        self.capabilities.pointer(path).filter(|value| !value.is_null())
    }

    /// Whether the capability is true, or is an object.
    pub fn has(&self, path: &str) -> bool {
        self.get(path).is_some_and(|value| *value != false)
    }

    /// Whether the capability is a list that holds `item`.
    pub fn lists(&self, path: &str, item: impl Into<Value>) -> bool {
        self.get(path).and_then(Value::as_array).is_some_and(|list| list.contains(&item.into()))
    }
}

pub fn offered(abilities: &Abilities) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let apply_edit = actions::takes_only_commands(abilities).then_some(actions::APPLY_EDIT);
    ServerCapabilities {
        position_encoding: Some(match abilities.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        code_action_provider: Some(true.into()),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: COMMANDS.iter().map(|&(name, _)| name).chain(apply_edit).map(str::to_owned).collect(),
            work_done_progress_options: WorkDoneProgressOptions { work_done_progress: Some(true) },
        }),
        ..Default::default()
    }
}
