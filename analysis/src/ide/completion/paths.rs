//! Offers the files that an import could name.

use std::path::Path;

use super::{Completion, CompletionKind, FolderEntry, Offers};
use crate::program::Source;

pub(super) fn offer(source: &Source, folder: &str, list: &dyn Fn(&Path) -> Vec<FolderEntry>, offers: &mut Offers) {
    let path = source.import_path(folder);
    let mut entries = list(&path);
    entries.sort_by(|a, b| (a.is_folder, &a.name).cmp(&(b.is_folder, &b.name)));
    for FolderEntry { name, is_folder } in entries {
        let is_prop = Path::new(&name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("prop"));
        let is_itself = crate::program::tidy_path(&path.join(&name)) == crate::program::tidy_path(&source.path);
        if name.starts_with('.') || name.contains(char::is_control) || is_itself || !(is_folder || is_prop) {
            continue;
        }
        let (label, kind) =
            if is_folder { (format!("{name}/"), CompletionKind::Folder) } else { (name, CompletionKind::File) };
        let text = Some(label.replace('\\', "\\\\").replace('"', "\\\""));
        offers.add(&label, || Completion { text, ..Completion::new(&label, kind, "") });
    }
}
