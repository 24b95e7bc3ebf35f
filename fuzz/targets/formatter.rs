//! Formatting twice changes nothing more, and keeps every statement and comment.
#![no_main]

use prop_syntax::{Style, format, parse};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let style = [None, Some(Style::Words), Some(Style::Ascii), Some(Style::Unicode)][text.len() % 4];
    let once = format(text, style);
    assert_eq!(format(&once, style), once);
    let before = parse(text);
    let after = parse(&once);
    assert_eq!((before.statements.len(), before.comments.len()), (after.statements.len(), after.comments.len()));
});
