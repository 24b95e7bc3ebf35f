//! `prop detect`: say which format a file is in, or that it holds no logic.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use clap::Args;
use prop_syntax::MAX_FILE_SIZE;

use crate::input::unreadable;
use crate::output::{Failure, Output, Status, complain};

/// Print the format of a file, or exit with 1 if it does not hold logic
#[derive(Args)]
#[command(after_help = "Example:\n  prop detect homework.kb")]
pub struct Arguments {
    /// A file, or - for standard input
    file: PathBuf,
    /// Print JSON for a script to read
    #[arg(long)]
    pub json: bool,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Status, Failure> {
    let path = &arguments.file;
    let mut bytes = Vec::new();
    let mut read = |input: &mut dyn Read| input.take(MAX_FILE_SIZE as u64).read_to_end(&mut bytes);
    match path.to_str() {
        Some("-") => read(&mut io::stdin()),
        _ => File::open(path).and_then(|mut file| read(&mut file)),
    }
    .map_err(|error| unreadable(path, &error))?;

    let format = prop_syntax::decode(bytes).map_err(|not_text| not_text.to_string()).and_then(|(text, _)| {
        prop_syntax::recognise(&path.to_string_lossy(), &text).ok_or_else(|| {
            "This file does not look like logic in any known format.\n`prop check --from FORMAT` shows why.".to_owned()
        })
    });
    match &format {
        _ if arguments.json => out.json(&serde_json::json!({ "format": format.as_ref().ok().map(|it| it.name()) }))?,
        Ok(format) => out.text(&format!("{}\n", format.name()))?,
        Err(reason) => _ = complain(reason),
    }
    Ok(if format.is_ok() { Status::Fine } else { Status::InputError })
}
