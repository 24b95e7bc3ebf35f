//! Expands `*` and `?` in paths, which the shells of Windows leave to the program.

use std::any::TypeId;
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use clap::Command;
use glob::MatchOptions;

const LIKE_A_SHELL: MatchOptions =
    MatchOptions { case_sensitive: false, require_literal_separator: true, require_literal_leading_dot: true };

/// The command line, with each pattern that stands for files replaced by them. A formula or a title is left alone.
pub fn expand(command: Command, arguments: Vec<OsString>) -> Vec<OsString> {
    let paths = paths_among(command, &arguments).unwrap_or_default();
    let mut expanded = Vec::new();
    for argument in arguments {
        let files = if paths.contains(&argument) { files_matching(&argument) } else { Vec::new() };
        if files.is_empty() {
            expanded.push(argument);
        } else {
            expanded.extend(files);
        }
    }
    expanded
}

/// `None` if the command line is wrong, which is reported when it is read for good.
fn paths_among(mut command: Command, arguments: &[OsString]) -> Option<Vec<OsString>> {
    let matches = command.try_get_matches_from_mut(arguments).ok()?;
    let (name, matches) = matches.subcommand()?;
    let options = command.find_subcommand(name)?.get_arguments();
    let takes_paths = options.filter(|option| option.get_value_parser().type_id() == TypeId::of::<PathBuf>());
    let values = takes_paths.filter_map(|option| matches.get_raw(option.get_id().as_str())).flatten();
    Some(values.map(OsStr::to_owned).collect())
}

fn files_matching(path: &OsStr) -> Vec<OsString> {
    let Some(pattern) = path.to_str().filter(|text| text.contains(['*', '?'])) else { return Vec::new() };
    // Brackets are plain text on Windows, as in the `hw[1].prop` of a second download.
    let files = glob::glob_with(&pattern.replace('[', "[[]"), LIKE_A_SHELL);
    files.into_iter().flatten().flatten().map(PathBuf::into_os_string).collect()
}
