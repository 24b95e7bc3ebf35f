//! The files around a document: open ones as the editor has them, and the rest of the workspace from disk.

use std::collections::{HashMap, HashSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use prop_analysis::{Disk, Files, Source};
use prop_logic::Cancel;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tower_lsp::lsp_types::{WorkspaceFolder, WorkspaceFoldersChangeEvent};

use crate::text::{Overlay, file_path};
use crate::workspace::{Workspace, lock};

/// They have slots of their own, so that completion never queues behind a solver.
const CONCURRENT_REQUESTS: usize = 4;
/// The workspace may be someone's whole home folder.
const MOST_ENTRIES: usize = 200_000;
/// A tree takes many times the memory of its text.
const MOST_BYTES_AT_ONCE: usize = 32 << 20;
const MOST_BYTES_KEPT: usize = 16 << 20;

pub struct Library {
    /// Each folder that the client has added (true) or removed since it started.
    folder_changes: Mutex<HashMap<PathBuf, bool>>,
    kept: Arc<Mutex<Kept>>,
    slots: Arc<Semaphore>,
}

/// Parsed files, so that a large import is not read again for each key.
#[derive(Default)]
struct Kept {
    sources: HashMap<PathBuf, ((SystemTime, u64), Arc<Source>)>,
    bytes: usize,
}

impl Default for Library {
    fn default() -> Self {
        let slots = Arc::new(Semaphore::new(CONCURRENT_REQUESTS));
        Self { folder_changes: Mutex::default(), kept: Arc::default(), slots }
    }
}

impl Library {
    pub fn change_folders(&self, event: &WorkspaceFoldersChangeEvent) {
        let paths = |folders: &[WorkspaceFolder], is_added| -> Vec<_> {
            folders.iter().filter_map(|folder| Some((file_path(&folder.uri)?, is_added))).collect()
        };
        lock(&self.folder_changes).extend([paths(&event.removed, false), paths(&event.added, true)].concat());
    }

    pub(super) async fn slot(&self) -> Option<OwnedSemaphorePermit> {
        self.slots.clone().acquire_owned().await.ok()
    }
}

/// The library as one request sees it.
pub(super) struct Shelf {
    pub open: Overlay,
    folders: Vec<PathBuf>,
    kept: Arc<Mutex<Kept>>,
    cancel: Cancel,
}

pub(super) struct Found {
    pub sources: Vec<Arc<Source>>,
    /// False if a limit cut the search short.
    pub is_complete: bool,
}

impl Shelf {
    pub fn new(workspace: &Workspace, cancel: &Cancel) -> Self {
        let changes = lock(&workspace.library.folder_changes);
        let mut folders = workspace.abilities().folders.clone();
        folders.retain(|folder| !changes.contains_key(folder));
        folders.extend(changes.iter().filter(|(_, is_added)| **is_added).map(|(folder, _)| folder.clone()));
        Self { open: workspace.overlay(), folders, kept: workspace.library.kept.clone(), cancel: cancel.clone() }
    }

    /// For an edit, which must not rest on a file's time stamp.
    pub fn forget(&self) {
        *lock(&self.kept) = Kept::default();
    }

    /// The `.prop` files that are open, beside an open one or in a workspace folder, if they are `wanted`.
    pub fn search(&self, wanted: impl Fn(&Source) -> bool) -> Found {
        let mut open: Vec<_> = self.open.0.values().filter_map(|text| file_path(&text.uri)).collect();
        open.sort();
        let beside = open.iter().filter_map(|path| Some((path.parent()?.to_owned(), false)));
        let (paths, is_complete) = self.walk(beside.chain(self.folders.iter().map(|it| (it.clone(), true))).collect());
        let mut found = Found { sources: Vec::new(), is_complete };
        let mut seen = HashSet::new();
        let mut bytes = 0;
        for path in open.iter().chain(&paths).filter(|path| seen.insert(self.identity(path))) {
            if bytes > MOST_BYTES_AT_ONCE || self.cancel.is_cancelled() {
                found.is_complete = false;
                break;
            }
            if let Some(source) = self.open(path).ok().filter(|source| wanted(source)) {
                bytes += source.text.len();
                found.sources.push(source);
            }
        }
        found
    }

    /// Each folder comes with whether to go below it. Links to folders are not followed, since they can form a loop.
    fn walk(&self, mut folders: VecDeque<(PathBuf, bool)>) -> (Vec<PathBuf>, bool) {
        let mut paths = Vec::new();
        let mut visited = HashSet::new();
        let mut entries = 0;
        while let Some((folder, goes_below)) = folders.pop_front() {
            if !visited.insert((folder.clone(), goes_below)) {
                continue;
            }
            let first = paths.len();
            for entry in fs::read_dir(&folder).into_iter().flatten().flatten() {
                entries += 1;
                if entries > MOST_ENTRIES || self.cancel.is_cancelled() {
                    return (paths, false);
                }
                let name = entry.file_name();
                let path = entry.path();
                if name.as_encoded_bytes().starts_with(b".") || name == "node_modules" {
                    continue;
                }
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    folders.extend(goes_below.then_some((path, true)));
                } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("prop")) {
                    paths.push(path);
                }
            }
            paths[first..].sort();
        }
        (paths, true)
    }
}

impl Files for Shelf {
    fn open(&self, path: &Path) -> Result<Arc<Source>, String> {
        let stamp = path.metadata().ok().and_then(|metadata| Some((metadata.modified().ok()?, metadata.len())));
        let Some(stamp) = stamp.filter(|_| !self.open.0.contains_key(&self.identity(path))) else {
            return self.open.open(path);
        };
        if let Some((_, source)) = lock(&self.kept).sources.get(path).filter(|(then, _)| *then == stamp) {
            return Ok(source.clone());
        }
        let source = Disk.open(path)?;
        let mut kept = lock(&self.kept);
        if kept.bytes + source.text.len() > MOST_BYTES_KEPT {
            *kept = Kept::default();
        }
        if source.text.len() <= MOST_BYTES_KEPT {
            kept.bytes += source.text.len();
            kept.sources.insert(path.to_owned(), (stamp, source.clone()));
        }
        Ok(source)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.open.identity(path)
    }
}

/// Only such a file can be tied to the document without being imported by one that is.
pub(super) fn has_import(source: &Source) -> bool {
    source.tree.statements.iter().any(|statement| matches!(statement.kind, prop_syntax::StatementKind::Import(_)))
}
