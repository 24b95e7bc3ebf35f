//! Finds the submissions, and grades them in parallel so that whatever goes wrong with one stays with that one.

use std::fs::{self, File};
use std::io::{self, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use prop_analysis::{Assignment, Disk, Files, Grader, Marks, Program, ROOT, STACK_SIZE, Walk};
use rayon::prelude::*;

use super::Arguments;
use crate::input::files_in;
use crate::output::Failure;

/// Each thread's solver needs memory, and more threads would gain little.
const MAX_THREADS: usize = 8;

pub struct Graded {
    pub path: PathBuf,
    pub marks: Marks,
    pub is_unreadable: bool,
}

/// In the order of the arguments, and a folder's files by name. There is at least one.
pub fn grade_all(
    arguments: &Arguments,
    solution: &Program,
    assignment: &Assignment,
    grader: &Grader,
) -> Result<Vec<Graded>, Failure> {
    let own_files: Vec<PathBuf> = solution.files.iter().map(|file| Disk.identity(&file.path)).collect();
    let named = arguments.submissions.iter().flat_map(|path| match find(path, &own_files, arguments.gradescope) {
        Ok(files) => files.into_iter().map(|file| (file, None)).collect(),
        Err(fault) => vec![(path.clone(), Some(fault))],
    });
    let named: Vec<(PathBuf, Option<String>)> = named.collect();

    let reader = Reader { solution: &arguments.solution, own_files, assignment, max_size: grader.max_file_size() };
    let grade = |(path, fault): (PathBuf, Option<String>)| {
        let content = fault.map_or_else(|| reader.content(&path), Err);
        let is_unreadable = content.is_err();
        let marks = content.and_then(|bytes| {
            let graded = catch_unwind(AssertUnwindSafe(|| grader.grade(bytes)));
            graded.map_err(|_| "Grading it failed, which is a bug in prop.".to_owned())
        });
        Graded { path, marks: marks.unwrap_or_else(|fault| grader.ungraded(fault)), is_unreadable }
    };
    let style = ProgressStyle::with_template("Grading {wide_bar} {pos}/{len}").expect("the template is valid");
    let bar = ProgressBar::new(named.len() as u64).with_style(style).with_finish(ProgressFinish::AndClear);
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS).min(named.len());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_SIZE).build();
    let pool = pool.map_err(|error| Failure::CouldNotRun(format!("No thread could be started: {error}.")))?;
    // One at a time, so that none waits in line behind a slow one while a thread is free.
    let jobs = named.into_par_iter().with_max_len(1);
    Ok(pool.install(|| jobs.map(grade).inspect(|_| bar.inc(1)).collect()))
}

/// A folder may hold the solution too, which is then left out.
fn find(path: &Path, own_files: &[PathBuf], only_one: bool) -> Result<Vec<PathBuf>, String> {
    let mut files = files_in(path, Walk::Everything).map_err(|failure| match failure {
        Failure::CouldNotRun(message) => message.replace('\n', " "),
        _ => "It cannot be read.".to_owned(),
    })?;
    files.retain(|file| file == path || file.is_symlink() || !own_files.contains(&Disk.identity(file)));
    match files.len() {
        0 => Err("The folder holds no submission.".to_owned()),
        count @ 2.. if only_one => {
            Err(format!("There are {count} .prop files. Hand in only the one with your answers."))
        }
        _ => Ok(files),
    }
}

struct Reader<'a> {
    solution: &'a Path,
    /// The identities of the solution and of its imports.
    own_files: Vec<PathBuf>,
    assignment: &'a Assignment<'a>,
    max_size: usize,
}

impl Reader<'_> {
    fn content(&self, path: &Path) -> Result<Vec<u8>, String> {
        let unreadable = |reason: &str| format!("The file cannot be read: {reason}.");
        let failed = |error: io::Error| unreadable(&Disk::reason(&error));
        let input: Box<dyn Read> = if path == Path::new("-") {
            Box::new(io::stdin())
        } else {
            let identity = Disk.identity(path);
            match (
                fs::metadata(path).map_err(failed)?.is_file(),
                self.own_files.iter().position(|own| *own == identity),
            ) {
                // Opening a pipe or reading a device may never end.
                (false, _) => return Err(unreadable("it is a folder, a device or a pipe")),
                (_, Some(_)) if path.is_symlink() && path != self.solution => {
                    return Err(unreadable("it is a link to the instructor's file"));
                }
                // The solution's own imports are followed, since they may hold tasks.
                (_, Some(ROOT)) if self.own_files.len() > 1 => {
                    return Ok(self.assignment.filled_starter().into_bytes());
                }
                _ => Box::new(File::open(path).map_err(failed)?),
            }
        };
        let mut bytes = Vec::new();
        input.take(self.max_size as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
        Ok(bytes)
    }
}
