//! The language server, driven over standard input and output.

mod actions;
mod commands;
mod documents;
mod editing;
mod embedded;
mod handout;
mod robustness;
mod verdicts;
