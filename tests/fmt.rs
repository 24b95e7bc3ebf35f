//! `prop fmt`: which files it rewrites, and what it keeps of them.

use std::fs;

use crate::support::Folder;

fn content(folder: &Folder, name: &str) -> Vec<u8> {
    fs::read(folder.path(name)).unwrap()
}

#[test]
fn a_folder_is_checked_and_then_formatted() {
    let folder = Folder::with(&[("d/a.prop", "A&B"), ("d/e/b.prop", "A | B\n"), ("d/c.txt", "A&B")]);
    let check = folder.run(&["fmt", "d", "--check"]);
    assert_eq!((check.status, check.stdout.replace('\\', "/")), (1, "d/a.prop\n".to_owned()));
    assert_eq!(folder.run(&["fmt", "d", "--check", "--json"]).json()["files"][0]["changed"], true);
    assert_eq!(content(&folder, "d/a.prop"), b"A&B");

    assert_eq!(folder.run(&["fmt", "d"]).status, 0);
    assert_eq!((content(&folder, "d/a.prop"), content(&folder, "d/c.txt")), (b"A & B\n".into(), b"A&B".into()));
    assert_eq!(folder.run(&["fmt", "d", "--check"]).status, 0);
    assert_eq!(fs::read_dir(folder.path("d")).unwrap().count(), 3);
}

#[test]
fn a_folder_does_not_stand_for_what_others_own() {
    let left = [
        (".gitignore", "out/\n*.made.prop\n"),
        ("node_modules/x/a.prop", "A&B"),
        ("d/vendor/a.prop", "A&B"),
        ("out/a.prop", "A&B"),
        ("d/a.made.prop", "A&B"),
        ("rom/build.prop", "# begin build properties\nro.build.id=KOT49H\nimport /oem/oem.prop\nro.x=a  b"),
        ("rom/module.prop", "id=x\nname=A  B"),
    ];
    let folder = Folder::with(&left);
    folder.write("build.prop", "A=>B");
    assert_eq!(folder.run(&["fmt", "."]).status, 0);
    assert_eq!(content(&folder, "build.prop"), b"A => B\n");
    for (name, text) in left {
        assert_eq!(content(&folder, name), text.as_bytes(), "{name}");
    }

    assert_eq!(folder.run(&["fmt", "out", "d/vendor"]).status, 0);
    assert_eq!(content(&folder, "out/a.prop"), b"A & B\n");
    assert_eq!(content(&folder, "d/vendor/a.prop"), b"A & B\n");
}

#[test]
fn standard_input_goes_to_standard_output_in_a_style() {
    let run = Folder::with(&[]).pipe(&["fmt", "-", "--style", "unicode"], "~Ä->B # ~\r\n? B");
    assert_eq!((run.status, run.stdout.as_str()), (0, "¬Ä → B # ~\r\n? B\r\n"));
}

#[test]
fn a_syntax_error_is_reported_and_the_rest_is_formatted() {
    let folder = Folder::with(&[("a.prop", "A&B\nC  &  &D\n")]);
    let run = folder.run(&["fmt", "a.prop"]);
    assert!(run.status == 1 && run.stderr.contains("a.prop:2"), "{run:?}");
    assert_eq!(content(&folder, "a.prop"), b"A & B\nC  &  &D\n");
}

#[test]
fn the_encoding_stays() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let folder = Folder::with(&[("mark.prop", "\u{feff}é&B")]);
    folder.write("wide.prop", utf16("\u{feff}é∧B\r\n"));
    folder.write("old.prop", b"\xac\xe9&B");
    let refused = folder.run(&["fmt", "old.prop", "--style", "unicode"]);
    assert!(refused.status == 2 && refused.stderr.contains("UTF-8"), "{refused:?}");

    assert_eq!(folder.run(&["fmt", "."]).status, 0);
    assert_eq!(content(&folder, "mark.prop"), "\u{feff}é & B\n".as_bytes());
    assert_eq!(content(&folder, "wide.prop"), utf16("\u{feff}é ∧ B\r\n"));
    assert_eq!(content(&folder, "old.prop"), b"\xac\xe9 & B\n");
}

#[test]
fn what_is_not_prop_text_is_left_alone() {
    let files = [
        ("a.cnf", "p cnf 2 1\n1  -2 0", 2),
        ("b.kb", "TELL\np=>q; p;\nASK\nq", 2),
        ("notes.md", "Some  words, then\nA&B", 2),
        ("c.prop", "%PDF-1.7\nA&B", 1),
    ];
    for (name, text, status) in files {
        let folder = Folder::with(&[(name, text), ("z.prop", "A&B")]);
        assert_eq!(folder.run(&["fmt", name, "z.prop"]).status, status, "{name}");
        assert_eq!((content(&folder, name), content(&folder, "z.prop")), (text.into(), b"A & B\n".into()));
    }
    assert_eq!(Folder::with(&[]).run(&["fmt", "missing.prop"]).status, 2);
}

#[cfg(unix)]
#[test]
fn permissions_and_links_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real/a.prop", "A&B"), ("locked.prop", "A&B")]);
    fs::set_permissions(folder.path("real/a.prop"), fs::Permissions::from_mode(0o640)).unwrap();
    fs::set_permissions(folder.path("locked.prop"), fs::Permissions::from_mode(0o444)).unwrap();
    symlink("real/a.prop", folder.path("link.prop")).unwrap();

    assert_eq!(folder.run(&["fmt", "link.prop"]).status, 0);
    assert!(folder.path("link.prop").is_symlink());
    assert_eq!(content(&folder, "real/a.prop"), b"A & B\n");
    assert_eq!(fs::metadata(folder.path("real/a.prop")).unwrap().permissions().mode() & 0o777, 0o640);

    assert_eq!(folder.run(&["fmt", "locked.prop"]).status, 2);
    assert_eq!(content(&folder, "locked.prop"), b"A&B");
}
