//! The real binary, end to end. One test crate links once, which keeps the suite quick.

mod check;
mod cnf;
mod documentation;
mod fmt;
mod formats;
mod grade;
mod handout;
mod layers;
mod limits;
mod models;
mod prove;
mod released;
mod server;
mod support;
