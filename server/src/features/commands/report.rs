//! A command's result: as JSON for the client, and shown by the server for a client that will not draw it.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Mutex;

use prop_analysis::report::{Block, Emphasis, lines_of, markdown};
use prop_analysis::{Answers, Location};
use serde_json::{Value, json};
use tempfile::TempDir;
use tower_lsp::lsp_types::{MessageType, ShowDocumentParams, Url};

use crate::snapshot::Snapshot;
use crate::workspace::{Workspace, lock};

#[derive(Default)]
pub struct Report {
    pub title: String,
    pub verdict: Option<&'static str>,
    pub blocks: Vec<Block>,
    /// A name and a text, to be opened as a new document.
    pub file: Option<(String, String)>,
    /// What the command found out that the document's own run may not have.
    pub answers: Option<Answers>,
}

/// The folder that holds reports for `window/showDocument`. It goes when the server does.
#[derive(Default)]
pub struct Reports(Mutex<Option<(TempDir, u64)>>);

impl Report {
    pub(super) fn result(&self, snapshot: &Snapshot) -> Value {
        let mut uris = HashMap::new();
        let mut source = |location: Location| {
            let uri = uris.entry(location.file).or_insert_with(|| snapshot.uri_of(location.file));
            json!({ "uri": uri, "line": snapshot.program.files[location.file].lines.line_of(location.span.start) })
        };
        let page = markdown(&[vec![Block::Heading(self.title.clone())], self.blocks.clone()].concat());
        let mut result = json!({ "markdown": page.text, "title": self.title });
        result["links"] =
            page.links.iter().map(|&(row, location)| json!({ "row": row, "source": source(location) })).collect();
        result["blocks"] = self.blocks.iter().map(|block| block_json(block, &mut source)).collect();
        if let Some(verdict) = self.verdict {
            result["verdict"] = verdict.into();
        }
        if let Some((name, text)) = &self.file {
            result["file"] = json!({ "name": name, "text": text });
        }
        result
    }
}

impl Reports {
    pub(super) fn show(&self, workspace: &Workspace, report: &Report, result: &Value) {
        let (name, text) = match &report.file {
            Some((name, text)) => (name.as_str(), text.as_str()),
            None => ("report.md", result["markdown"].as_str().unwrap_or_default()),
        };
        let path = workspace.abilities().has("/window/showDocument/support").then(|| self.write(name, text)).flatten();
        let lead = report.blocks.first().and_then(|block| lines_of(block).into_iter().next());
        // Some clients turn `[text](command:…)` in a message into a link.
        let summary = lead.map_or(report.title.clone(), |line| line.text).replace("](", "] (");
        let client = workspace.client.clone();
        let uri = path.and_then(|path| Url::from_file_path(path).ok());
        tokio::spawn(async move {
            let params =
                uri.map(|uri| ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None });
            let is_shown = match params {
                Some(params) => client.show_document(params).await == Ok(true),
                None => false,
            };
            if !is_shown {
                client.show_message(MessageType::INFO, summary).await;
            }
        });
    }

    pub fn clear(&self) {
        *lock(&self.0) = None;
    }

    /// Each report has a new name, since an editor would not reload one that it has open.
    fn write(&self, name: &str, text: &str) -> Option<PathBuf> {
        let mut state = lock(&self.0);
        if state.is_none() {
            *state = Some((TempDir::with_prefix("prop-").ok()?, 0));
        }
        let (folder, count) = state.as_mut()?;
        *count += 1;
        let path = folder.path().join(format!("{count}-{name}"));
        std::fs::write(&path, text).ok().map(|()| path)
    }
}

fn block_json(block: &Block, source: &mut impl FnMut(Location) -> Value) -> Value {
    let mut linked = |mut value: Value, location: Option<Location>| {
        location.into_iter().for_each(|location| value["source"] = source(location));
        value
    };
    match block {
        Block::Heading(text) => json!({ "type": "heading", "text": text }),
        Block::Paragraph(text) => {
            let style = |emphasis: &Emphasis| match emphasis {
                Emphasis::Plain => "plain",
                Emphasis::Code => "code",
                Emphasis::Strong => "strong",
            };
            let spans: Value =
                text.0.iter().map(|(emphasis, text)| json!({ "text": text, "style": style(emphasis) })).collect();
            json!({ "type": "paragraph", "spans": spans })
        }
        Block::Table { header, rows } => {
            let rows: Value = rows.iter().map(|row| linked(json!({ "cells": row.cells }), row.source)).collect();
            json!({ "type": "table", "header": header, "rows": rows })
        }
        Block::Grid { title, columns, rows } => {
            let rows: Value = rows.iter().map(|(label, cells)| json!({ "label": label, "cells": cells })).collect();
            json!({ "type": "grid", "title": title, "columns": columns, "rows": rows })
        }
        Block::Tree(nodes) => {
            let nodes = nodes
                .iter()
                .map(|it| linked(json!({ "depth": it.depth, "text": it.text, "note": it.note }), it.source));
            json!({ "type": "tree", "nodes": nodes.collect::<Value>() })
        }
        Block::Code(lines) => json!({ "type": "code", "lines": lines }),
    }
}
