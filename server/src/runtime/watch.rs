//! Notices what no client reliably tells: that an import changed on disk, or that the editor has died.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use prop_analysis::{Files, Source};

use crate::settings::Check;
use crate::text::Overlay;
use crate::workspace::Workspace;

const INTERVAL: Duration = Duration::from_millis(500);

/// Each file that was read from disk, as it was just before. `None` if it was missing.
#[derive(Default)]
pub struct Stamps(Vec<(PathBuf, Option<(SystemTime, u64)>)>);

impl Stamps {
    pub fn record<T>(overlay: &Overlay, work: impl FnOnce(&dyn Files) -> T) -> (T, Self) {
        let recorder = Recorder { overlay, stamps: RefCell::default() };
        (work(&recorder), recorder.stamps.into_inner())
    }

    fn are_stale(&self) -> bool {
        self.0.iter().any(|(path, then)| stamp(path) != *then)
    }
}

pub async fn until_the_editor_ends(workspace: &Workspace) {
    while workspace.editor.get().is_none_or(|&editor| is_alive(editor)) {
        tokio::time::sleep(INTERVAL).await;
        for document in workspace.documents() {
            if document.stage.borrow().result.as_ref().is_some_and(|result| result.stamps.are_stale()) {
                document.revise(None, workspace.timeout_on(Check::OnSave));
            }
        }
    }
}

#[cfg(unix)]
pub fn is_alive(process: u32) -> bool {
    let process = i32::try_from(process).ok().and_then(rustix::process::Pid::from_raw);
    process.is_some_and(|process| rustix::process::test_kill_process(process) != Err(rustix::io::Errno::SRCH))
}

/// Elsewhere the end of standard input is the only sign.
#[cfg(not(unix))]
pub fn is_alive(_: u32) -> bool {
    true
}

struct Recorder<'a> {
    overlay: &'a Overlay,
    stamps: RefCell<Stamps>,
}

impl Files for Recorder<'_> {
    fn open(&self, path: &Path) -> Result<Arc<Source>, String> {
        if !self.overlay.0.contains_key(&self.identity(path)) {
            self.stamps.borrow_mut().0.push((path.to_owned(), stamp(path)));
        }
        self.overlay.open(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.overlay.identity(path)
    }
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
    Some((metadata.modified().ok()?, metadata.len()))
}
