//! Notices that an import has changed on disk, which no client reliably tells.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use prop_analysis::{Files, Source};

use super::FileSet;
use super::system::{FileSystem, Stamp};

/// Each closed file that was read, as it was just before. `None` if it was missing.
#[derive(Default)]
pub struct Stamps(Vec<(PathBuf, Option<Stamp>)>);

impl Stamps {
    pub fn record<T>(files: &FileSet, work: impl FnOnce(&dyn Files) -> T) -> (T, Self) {
        let recorder = Recorder { files, stamps: RefCell::default() };
        (work(&recorder), recorder.stamps.into_inner())
    }

    pub fn are_stale(&self, system: &dyn FileSystem) -> bool {
        self.0.iter().any(|(path, then)| system.stamp(path) != *then)
    }
}

struct Recorder<'a> {
    files: &'a FileSet,
    stamps: RefCell<Stamps>,
}

impl Files for Recorder<'_> {
    fn open(&self, path: &Path) -> Result<Arc<Source>, String> {
        if self.files.open_text(path).is_none() {
            self.stamps.borrow_mut().0.push((path.to_owned(), self.files.cache.system.stamp(path)));
        }
        self.files.open(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.files.identity(path)
    }
}
