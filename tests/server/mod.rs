//! The language server, driven over standard input and output.

mod commands;
mod documents;
mod robustness;
mod verdicts;
