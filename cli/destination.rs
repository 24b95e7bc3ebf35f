//! `--output FILE`, which every command gets from here: it only changes where [`crate::output::Output`] writes.

use std::fs::File;
use std::io::{self, Stdout, Write};
use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches, Command, value_parser};
use prop_analysis::{Disk, Files};

use crate::draft::{Draft, unwritable};
use crate::output::Failure;

const OPTION: &str = "output";
const NAMES_OF_STDOUT: [&str; 2] = ["-", "/dev/stdout"];
/// One writes in place, and the other speaks a protocol.
const WITHOUT_OPTION: [&str; 2] = ["fmt", "lsp"];

pub enum Destination {
    Stdout(Stdout),
    File {
        draft: Draft,
        is_empty: bool,
    },
    /// Such as `/dev/null`, which a rename would replace.
    Device(File),
}

pub fn add_option(command: Command) -> Command {
    if WITHOUT_OPTION.contains(&command.get_name()) {
        return command;
    }
    let option = Arg::new(OPTION).long(OPTION).short('o').value_name("FILE").value_parser(value_parser!(PathBuf));
    command.arg(option.help("Write to this file, as UTF-8, instead of to standard output"))
}

impl Destination {
    /// `arguments` are the subcommand's.
    pub fn of(arguments: &ArgMatches) -> Result<Self, Failure> {
        let paths = |id: &str| arguments.try_get_many::<PathBuf>(id).ok().flatten().into_iter().flatten();
        let Some(path) = paths(OPTION).find(|path| !NAMES_OF_STDOUT.iter().any(|it| *path == Path::new(it))) else {
            return Ok(Self::Stdout(io::stdout()));
        };
        let identity = Disk.identity(path);
        let mut inputs = arguments.ids().filter(|id| *id != OPTION).flat_map(|id| paths(id.as_str()));
        if inputs.any(|input| Disk.identity(input) == identity) {
            let path = path.display();
            return Err(Failure::CouldNotRun(format!(
                "`{path}` is an input, and --output would overwrite it.\nChoose another name."
            )));
        }
        let opened = if path.is_dir() {
            Err(io::ErrorKind::IsADirectory.into())
        } else if path.exists() && !path.is_file() || path.starts_with("/dev/fd") || path == Path::new("/dev/stderr") {
            File::options().append(true).open(path).map(Self::Device)
        } else {
            Draft::of(path).map(|draft| Self::File { draft, is_empty: true })
        };
        opened.map_err(|error| unwritable(path, &error))
    }

    /// Puts the file in place. A command that failed before it wrote anything leaves the old one.
    pub fn commit(self, has_failed: bool) -> io::Result<()> {
        match self {
            Self::File { draft, is_empty } if !(has_failed && is_empty) => draft.commit(),
            _ => Ok(()),
        }
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stdout(stdout) => stdout.write(bytes),
            Self::File { draft, is_empty } => {
                *is_empty &= bytes.is_empty();
                draft.write(bytes)
            }
            Self::Device(device) => device.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stdout(stdout) => stdout.flush(),
            Self::File { draft, .. } => draft.flush(),
            Self::Device(device) => device.flush(),
        }
    }
}
