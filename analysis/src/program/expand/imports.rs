//! Follows `import` statements, and works out which sentences each scope ends up with.

use prop_syntax::{Code, Diagnostic, Import};

use super::{Builder, Part, Unit};
use crate::program::{Finding, Location, Place, ROOT, TOP_LEVEL};

const MAX_IMPORT_DEPTH: usize = 10_000;

impl Builder<'_> {
    /// The position of the imported file, which is expanded on its first import.
    pub(super) fn import(&mut self, unit: &Unit, place: Place, scope: usize, import: &Import) -> Option<usize> {
        let file = match self.load(unit, import) {
            Ok(file) => file,
            Err(error) => {
                self.report(Finding::new(unit.file, error), Some(scope));
                return None;
            }
        };
        self.program.imports.push((place, file));
        let fault = self.modules[file].fault.clone();
        let has_hole = self.modules[file].has_hole;
        if unit.file != ROOT {
            let module = &mut self.modules[unit.file];
            module.fault = module.fault.take().or(fault);
            module.has_hole = module.has_hole || has_hole;
            return Some(file);
        }
        self.program.scopes[scope].provisional |= has_hole;
        if let Some((location, message)) = fault {
            let summary = format!("An imported file has an error, at {}: {message}", self.program.where_is(location));
            let error = Diagnostic::error(Code::Import, import.span, summary)
                .help("Mend it there. Until then, the verdicts here are provisional.");
            self.report(Finding::new(ROOT, error).related(location, "the error"), Some(scope));
        }
        Some(file)
    }

    fn load(&mut self, unit: &Unit, import: &Import) -> Result<usize, Diagnostic> {
        let path = unit.source.import_path(&import.path);
        let identity = self.files.identity(&path);
        if let Some(&file) = self.known.get(&identity) {
            let message = format!("This import is a cycle: `{}` ends up importing itself.", import.path);
            let cycle = Diagnostic::error(Code::Import, import.span, message)
                .help("Move what the files share into a file of its own, and import that from each.");
            return if self.modules[file].is_finished { Ok(file) } else { Err(cycle) };
        }
        if self.depth == MAX_IMPORT_DEPTH {
            return Err(Diagnostic::error(
                Code::Limit,
                import.span,
                "This chain of imports passes the limit of 10,000 files.",
            )
            .help("Import the files from one place instead of each from the next."));
        }
        self.program.dependencies.push(identity.clone());
        let source = self.files.open(&path).map_err(|reason| {
            Diagnostic::error(Code::Import, import.span, format!("`{}` cannot be read: {reason}.", import.path))
                .help(format!("An import names a file, relative to this one. This one leads to `{}`.", path.display()))
        })?;
        let mut imported = self.open(source);
        self.known.insert(identity, imported.file);
        self.depth += 1;
        stacker::maybe_grow(8 << 20, 32 << 20, || self.expand_file(&mut imported));
        self.depth -= 1;
        Ok(imported.file)
    }

    /// The top level goes first, since a problem does not take again what the top level has.
    pub(super) fn gather_scopes(&mut self) {
        let (top_level, problems): (Vec<_>, Vec<_>) =
            std::mem::take(&mut self.modules[ROOT].parts).into_iter().partition(|&(scope, _)| scope == TOP_LEVEL);
        let scopes = &mut self.program.scopes;
        let mut pending = Vec::new();
        for (scope, root_part) in top_level.into_iter().chain(problems) {
            pending.push(root_part);
            while let Some(part) = pending.pop() {
                match (part, root_part) {
                    (Part::Sentence(sentence), _) => scopes[scope].sentences.push(sentence),
                    (Part::Import(file, _), Part::Import(_, through))
                        if [TOP_LEVEL, scope].iter().all(|&it| !scopes[it].imported.contains_key(&file)) =>
                    {
                        scopes[scope].imported.insert(file, through);
                        pending.extend(self.modules[file].parts.iter().rev().map(|&(_, part)| part));
                    }
                    _ => {}
                }
            }
        }
    }
}

impl crate::program::Program {
    /// Where the root shows a place that `scope` sees: there itself, or at the `import` that brings it in.
    pub(crate) fn shown_at(&self, place: Place, scope: usize) -> Location {
        let through = [TOP_LEVEL, scope].iter().find_map(|&it| self.scopes[it].imported.get(&place.file));
        through.map_or(self.location(place), |&span| Location { file: ROOT, span })
    }
}
