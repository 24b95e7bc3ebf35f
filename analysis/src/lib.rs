//! From trees and logic to answers: scopes, expansion, verdicts, explanations, editor features and reports.
//!
//! This crate speaks byte offsets and plain structs. It knows no protocol type, and files reach it through [`Files`].

mod actions;
mod atoms;
mod cnf_report;
mod colouring;
mod convert;
mod declarations;
mod disk;
mod editing;
mod expand;
mod explain;
mod findings;
mod grade;
mod handout;
mod hover;
pub mod ide;
mod lenses;
mod lints;
mod mentions;
mod methods;
mod models;
mod picture;
mod program;
mod proof;
#[cfg(test)]
mod random;
pub mod report;
mod solve;
mod source;
mod spelling;
#[cfg(test)]
mod testing;
mod vocabulary;
mod writer;

pub use actions::{Action, ActionKind, Effect, actions};
pub use atoms::{Atoms, Value};
pub use cnf_report::{ClauseList, CnfSteps, Conversion, cnf_failure};
pub use colouring::vertex_colours;
pub use convert::{ConvertError, Converted, Export, Target};
pub use disk::Disk;
pub use explain::{
    Because, BothWays, Detail, Evidence, Explainer, Instance, Reason, evidence_blocks, reasons_table, verdict_line,
};
pub use findings::{MAX_FINDINGS, all_findings, empty_file_finding};
pub use grade::{Grader, Mark, Marks, TaskResult};
pub use handout::{Assignment, Sheet, Task};
pub use hover::{Hover, hover};
pub use lenses::{Lens, lenses, verdict_label};
pub use lints::{lints, silencing, solver_hints};
pub use methods::{METHOD_NAMES, TraceLength, Watcher, textbook_method};
pub use models::{Listing, Models};
pub use picture::model_blocks;
pub use program::{
    Addition, Definition, Finding, Location, Meaning, Place, Program, Question, ROOT, Role, Scope, Sentence, Set,
    TOP_LEVEL,
};
pub use proof::{Conclusion, Inquiry, Refutation, Shortfall};
pub use solve::{Answers, Memo, Outcome, ScopeAnswer, Solving, verdict_of};
pub use source::{Files, NoFiles, Source, tidy_path};
pub use writer::Writer;

/// The stack that a thread needs to work on a formula nested as deeply as the language allows.
pub const STACK_SIZE: usize = 32 << 20;
