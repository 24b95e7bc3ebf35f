//! Tokens are in order, apart, and inside the text.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut end = 0;
    for token in prop_syntax::tokenize(text) {
        assert!(end <= token.span.start && !token.span.text(text).is_empty());
        end = token.span.end;
    }
});
