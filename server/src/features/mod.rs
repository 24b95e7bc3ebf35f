//! One file a feature: from protocol types to the analysis and back.

pub mod actions;
pub mod diagnostics;
pub mod hover;
pub mod verdicts;
