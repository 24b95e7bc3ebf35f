//! Warnings and hints about text that is legal, but probably a slip.

mod solver;
mod statements;

use prop_syntax::Format;

pub use self::solver::solver_hints;
use crate::{Finding, Program};

/// The lints that need no solver. They take time in step with the size of the program.
pub fn lints(program: &Program) -> Vec<Finding> {
    let mut findings = Vec::new();
    if program.root().format == Format::Prop {
        statements::check(program, &mut findings);
    }
    findings
}
