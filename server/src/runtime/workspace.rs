//! The open documents and the settings. All state changes here, and with no `.await`, so edits keep their order.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use serde_json::Value;
use tokio::sync::Semaphore;
use tower_lsp::Client;
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

use crate::capabilities::Abilities;
use crate::commands::{Reports, Running};
use crate::document::Document;
use crate::editing::Library;
use crate::settings::{Check, Settings};
use crate::text::{Overlay, Text, key_of};
use crate::{publish, worker};

/// Each takes a thread with a large stack.
const CONCURRENT_REQUESTS: usize = 6;

pub struct Workspace {
    pub client: Client,
    pub abilities: OnceLock<Arc<Abilities>>,
    /// The process whose end is the server's too.
    pub editor: OnceLock<u32>,
    pub request_slots: Arc<Semaphore>,
    pub refresher: publish::Refresher,
    pub running: Running,
    pub reports: Reports,
    pub library: Library,
    settings: Mutex<Settings>,
    /// By the client's URI, since two of them may lead to one file.
    documents: Mutex<HashMap<Url, Arc<Document>>>,
}

/// A panic in one request must not take the later ones with it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Workspace {
    pub fn new(client: Client, editor: Option<u32>) -> Self {
        Self {
            client,
            abilities: OnceLock::new(),
            editor: editor.map_or_else(OnceLock::new, OnceLock::from),
            request_slots: Arc::new(Semaphore::new(CONCURRENT_REQUESTS)),
            refresher: publish::Refresher::default(),
            running: Running::default(),
            reports: Reports::default(),
            library: Library::default(),
            settings: Mutex::default(),
            documents: Mutex::default(),
        }
    }

    pub fn abilities(&self) -> Arc<Abilities> {
        self.abilities.get().cloned().unwrap_or_default()
    }

    pub fn settings(&self) -> Settings {
        *lock(&self.settings)
    }

    pub fn document(&self, uri: &Url) -> Option<Arc<Document>> {
        let exact = lock(&self.documents).get(uri).cloned();
        exact.or_else(|| {
            let key = key_of(uri);
            self.documents().into_iter().find(|document| document.text().key == key)
        })
    }

    pub fn documents(&self) -> Vec<Arc<Document>> {
        lock(&self.documents).values().cloned().collect()
    }

    pub fn overlay(&self) -> Overlay {
        Overlay(self.documents().iter().map(|document| document.text()).map(|text| (text.key.clone(), text)).collect())
    }

    pub fn open(self: &Arc<Self>, item: TextDocumentItem) {
        let text = Text::new(item, self.abilities().folders.first().map(PathBuf::as_path));
        let uri = text.uri.clone();
        let key = text.key.clone();
        self.revise_importers(&key, Check::OnSave);
        let document = Arc::new(Document::new(text, self.timeout_on(Check::OnSave)));
        if let Some(replaced) = lock(&self.documents).insert(uri, document.clone()) {
            replaced.close();
        }
        tokio::spawn(worker::run(self.clone(), document.clone()));
        tokio::spawn(publish::run(self.clone(), document));
    }

    pub fn change(&self, params: &DidChangeTextDocumentParams) {
        let Some(document) = self.document(&params.text_document.uri) else { return };
        let text =
            document.text().edited(params.text_document.version, &params.content_changes, self.abilities().encoding);
        self.revise_importers(&text.key, Check::OnType);
        document.revise(Some(text), self.timeout_on(Check::OnType));
    }

    pub fn save(&self) {
        // The saved file may be one that others import.
        if self.settings().check == Check::OnSave {
            self.documents().iter().for_each(|document| document.solve(self.timeout_on(Check::OnSave)));
        }
    }

    pub fn close(&self, uri: &Url) {
        let Some(document) = self.document(uri) else { return };
        lock(&self.documents).remove(&document.text().uri);
        document.close();
        self.revise_importers(&document.text().key, Check::OnSave);
    }

    pub fn configure(&self, sent: &Value) {
        let old = self.settings();
        let new = self.settings().updated(sent);
        *lock(&self.settings) = new;
        if (old.timeout, old.check) != (new.timeout, new.check) {
            self.documents().iter().for_each(|document| document.solve(self.timeout_on(Check::OnSave)));
        }
    }

    /// A document that is still being expanded may turn out to import the file, so it starts again too.
    pub fn revise_importers(&self, key: &Path, event: Check) {
        for document in self.documents() {
            let imports =
                |result: &crate::document::Analysed| result.program.dependencies.iter().any(|path| path == key);
            let may_import = document.stage.borrow().result.as_ref().is_none_or(imports);
            if may_import {
                // It keeps the request to solve that it has not got to yet.
                let pending = Some(document.stage.borrow().clone()).filter(|stage| stage.result.is_none());
                document.revise(None, self.timeout_on(event).or(pending.and_then(|stage| stage.timeout)));
            }
        }
    }

    /// The time for each query, if the settings say to solve on such an event.
    pub fn timeout_on(&self, event: Check) -> Option<Duration> {
        let settings = self.settings();
        (settings.check == Check::OnType || settings.check == event).then_some(settings.timeout)
    }
}
