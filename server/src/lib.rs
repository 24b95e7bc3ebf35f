//! The language server for the prop logic language.
