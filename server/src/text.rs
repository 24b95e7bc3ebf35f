//! One version of an open document's text, and the files as the editor has them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use prop_analysis::{Disk, Files, Source};
use prop_syntax::{Format, ReadOptions};
use ropey::Rope;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::positions::{Encoding, char_index};

pub struct Text {
    /// As the client spells it.
    pub uri: Url,
    pub version: i32,
    /// See [`key_of`].
    pub key: PathBuf,
    path: PathBuf,
    options: ReadOptions,
    rope: Rope,
    source: OnceLock<Arc<Source>>,
}

impl Text {
    /// A document that is no file looks for its imports in `folder`.
    pub fn new(item: TextDocumentItem, folder: Option<&Path>) -> Self {
        let name = item.uri.path().rsplit('/').next().filter(|name| !name.is_empty()).unwrap_or("untitled");
        let path = file_path(&item.uri).unwrap_or_else(|| folder.unwrap_or(Path::new("")).join(name));
        let is_new_prop_file = path.extension().is_none() && item.language_id != "prop-course";
        let options = ReadOptions { from: is_new_prop_file.then_some(Format::Prop), colours: None };
        let key = key_of(&item.uri);
        let rope = Rope::from_str(&item.text);
        Self { uri: item.uri, version: item.version, key, path, options, rope, source: OnceLock::new() }
    }

    pub fn edited(&self, version: i32, changes: &[TextDocumentContentChangeEvent], encoding: Encoding) -> Self {
        let mut rope = self.rope.clone();
        for change in changes {
            let Some(range) = change.range else {
                rope = Rope::from_str(&change.text);
                continue;
            };
            let start = char_index(&rope, range.start, encoding);
            let end = char_index(&rope, range.end, encoding);
            rope.remove(start.min(end)..start.max(end));
            rope.insert(start.min(end), &change.text);
        }
        let uri = self.uri.clone();
        let key = self.key.clone();
        let path = self.path.clone();
        Self { uri, version, key, path, options: self.options, rope, source: OnceLock::new() }
    }

    /// Parses on first use, so call it off the runtime's thread.
    pub fn source(&self) -> Arc<Source> {
        self.source.get_or_init(|| Source::new(&self.path, self.rope.to_string(), self.options)).clone()
    }
}

/// The same for all the spellings of one file's URI, such as `c%3A` and `C:`.
pub fn key_of(uri: &Url) -> PathBuf {
    file_path(uri).map_or_else(|| uri.as_str().into(), |path| Disk.identity(&path))
}

pub fn file_path(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// The open documents at one moment, in front of the disk.
#[derive(Clone, Default)]
pub struct Overlay(pub HashMap<PathBuf, Arc<Text>>);

impl Overlay {
    /// The client's own spelling, if it has the file open.
    pub fn uri_of(&self, path: &Path) -> Option<Url> {
        let open = self.0.get(&self.identity(path)).map(|text| text.uri.clone());
        open.or_else(|| Url::from_file_path(prop_analysis::tidy_path(&std::path::absolute(path).ok()?)).ok())
    }
}

impl Files for Overlay {
    fn open(&self, path: &Path) -> Result<Arc<Source>, String> {
        self.0.get(&self.identity(path)).map_or_else(|| Disk.open(path), |text| Ok(text.source()))
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }
}
