//! The examples and the docs' snippets do what they say.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Folder, run_in_project};

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == extension))
        .collect()
}

#[test]
fn examples_meet_their_expectations_without_a_warning() {
    let examples = files("examples", "prop");
    assert!(examples.len() >= 10);
    for example in examples {
        let run = run_in_project(&["check", "--json", example.to_str().unwrap()]);
        assert_eq!((run.status, run.diagnostics("warning")), (0, Vec::new()), "{example:?}");
    }
}

/// A block marked `prop` is clean. One marked `prop,error`, `prop,warning` or `prop,hint` has such a finding.
#[test]
fn snippets_check() {
    let folder = Folder::with(&[]);
    for example in files("examples", "prop") {
        fs::copy(&example, folder.path(example.file_name().unwrap().to_str().unwrap())).unwrap();
    }
    let mut checked = 0;
    for page in [files("docs", "md"), files(".", "md"), files("editors/vscode", "md")].concat() {
        for block in fs::read_to_string(&page).unwrap().replace("\r\n", "\n").split("\n```prop").skip(1) {
            let (mark, text) = block.split("\n```").next().unwrap().split_once('\n').unwrap();
            folder.write("snippet.prop", text);
            let run = folder.run(&["check", "--json", "snippet.prop"]);
            let worst = ["error", "warning", "hint"].into_iter().find(|severity| !run.diagnostics(severity).is_empty());
            assert_eq!(
                worst.filter(|&it| it != "hint" || !mark.is_empty()),
                mark.strip_prefix(','),
                "{page:?}:\n{text}\n{run:?}"
            );
            checked += 1;
        }
    }
    assert!(checked > 0);
}

#[test]
fn every_code_has_one_entry() {
    let page = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/diagnostics.md")).unwrap();
    let mut listed: Vec<_> =
        page.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once('`')?.0)).collect();
    listed.retain(|entry: &&str| !entry.starts_with('#'));
    let mut codes: Vec<_> = prop_syntax::Code::ALL.iter().map(|code| code.name()).collect();
    listed.sort_unstable();
    codes.sort_unstable();
    assert_eq!(listed, codes);
}
