//! When each feature runs, and how its answer gets to the client. Each module uses only those before it.

mod pool;

mod document;

mod workspace;

mod requests;

mod progress;

mod reports;

mod commands;

mod worker;

mod publish;

mod backend;

mod repair;

mod guard;

mod log;

pub mod stdio;
