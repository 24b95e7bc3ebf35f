//! `--output FILE`.

use std::fs;

use crate::support::Folder;

const TEXT: &str = "task t: Ä → B\n? B";

#[test]
fn the_file_gets_what_standard_output_would() {
    let folder = Folder::with(&[("a.prop", TEXT)]);
    for command in [
        "check a.prop --json",
        "prove a.prop",
        "cnf a.prop --steps",
        "models a.prop",
        "convert a.prop --to dimacs",
        "handout a.prop --to html",
        "grade a.prop a.prop gone.prop --csv",
        "completions bash",
    ] {
        let arguments: Vec<_> = command.split(' ').collect();
        let printed = folder.run(&arguments);
        let written = folder.run(&[&arguments[..], &["--output", "out"]].concat());
        assert_eq!((written.status, written.stdout.as_str()), (printed.status, ""), "{command}");
        assert_eq!(fs::read_to_string(folder.path("out")).unwrap(), printed.stdout, "{command}");
    }
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn a_failure_destroys_nothing() {
    let folder = Folder::with(&[("a.prop", TEXT), ("broken.prop", "task t: A or"), ("out", "old")]);
    assert_eq!(folder.run(&["handout", "broken.prop", "--to", "html", "--output", "out"]).status, 1);
    assert_eq!(fs::read_to_string(folder.path("out")).unwrap(), "old");
    for (target, reason) in [("./a.prop", "is an input"), ("no/out", "folder does not exist"), (".", "is a folder")] {
        let run = folder.run(&["handout", "a.prop", "--to", "prop", "--output", target]);
        assert!(run.status == 2 && run.stderr.contains(reason), "{run:?}");
    }
    assert_eq!(fs::read_to_string(folder.path("a.prop")).unwrap(), TEXT);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 3);
}
