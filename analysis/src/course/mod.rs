//! Assignments: handouts for a class, and marks for what it hands in.

mod grade;
mod handout;

pub use self::grade::{Grader, Mark, Marks, TaskResult};
pub use self::handout::{Assignment, Sheet, Task};
