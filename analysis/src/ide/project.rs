//! The files around the one being edited, and which of their scopes see which.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::Arc;

use prop_syntax::{Broken, Span, StatementKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::index::{Index, scope_of};
use crate::program::{Files, Location, ROOT, Source, TOP_LEVEL};

/// Offsets that its methods take are in the root.
pub struct Project {
    pub(super) files: Vec<Arc<Source>>,
    imports: FxHashMap<Region, Imports>,
    /// For each file, the regions that import it.
    importers: Vec<Vec<Region>>,
    /// The quoted path of each of the root's imports, and the file that it leads to.
    links: Vec<(Span, usize)>,
    lets: FxHashMap<String, Lets>,
}

/// The top level of a file, or one of its problems.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Region {
    pub file: usize,
    pub scope: u32,
}

#[derive(Default)]
struct Imports {
    direct: Vec<usize>,
    all: OnceCell<FxHashSet<Region>>,
}

/// The `let`s of one name, each as the place of that name.
#[derive(Default)]
struct Lets {
    by_region: FxHashMap<Region, Location>,
    top_level: Vec<Location>,
}

impl Project {
    /// `root` and what it imports.
    pub fn new(root: Arc<Source>, files: &dyn Files) -> Self {
        Self::with_workspace(root, files, Vec::new())
    }

    /// Also the files of `workspace`, any of which may import the others.
    pub fn with_workspace(root: Arc<Source>, files: &dyn Files, workspace: Vec<Arc<Source>>) -> Self {
        let (imports, importers, links, lets) = Default::default();
        let mut project = Self { files: Vec::new(), imports, importers, links, lets };
        let mut known: FxHashMap<PathBuf, Option<usize>> = FxHashMap::default();
        for source in std::iter::once(root).chain(workspace) {
            known.entry(files.identity(&source.path)).or_insert_with(|| Some(project.add(source)));
        }
        let mut file = 0;
        while let Some(source) = project.files.get(file).cloned() {
            for statement in &source.tree.statements {
                let region = Region { file, scope: scope_of(statement) };
                match &statement.kind {
                    StatementKind::Import(import) => {
                        let path = source.import_path(&import.path);
                        let open = || files.open(&path).ok().map(|source| project.add(source));
                        if let Some(imported) = *known.entry(files.identity(&path)).or_insert_with(open) {
                            project.imports.entry(region).or_default().direct.push(imported);
                            project.importers[imported].push(region);
                            project.links.extend((file == ROOT).then_some((import.span, imported)));
                        }
                    }
                    StatementKind::Let(it) => project.define(region, &source.tree.names[it.name.name], it.name.span),
                    StatementKind::Broken(Broken::Let(Some(it))) => {
                        project.define(region, &source.tree.names[it.name], it.span);
                    }
                    _ => {}
                }
            }
            file += 1;
        }
        project
    }

    /// The file that a [`Location`] is in.
    pub fn file(&self, file: usize) -> &Source {
        &self.files[file]
    }

    /// The quoted path of each import in the root that can be read, and the file that it leads to.
    pub fn links(&self) -> &[(Span, usize)] {
        &self.links
    }

    pub(super) fn index(&self, file: usize) -> &Index {
        Index::of(&self.files[file])
    }

    /// The name in the `let` that `name` refers to in `region`, even if that comes too late.
    pub(super) fn find_let(&self, region: Region, name: &str) -> Option<Location> {
        let lets = self.lets.get(name)?;
        let here = [region, Region::top_level(region.file)];
        here.iter().find_map(|region| lets.by_region.get(region)).copied().or_else(|| {
            here.iter().filter_map(|region| self.imports.get(region)).find_map(|imports| {
                let all = imports.all.get_or_init(|| {
                    let mut all = FxHashSet::default();
                    self.walk_down(imports.direct.iter().map(|&file| Region::top_level(file)).collect(), &mut all);
                    all
                });
                lets.top_level.iter().find(|it| all.contains(&Region::top_level(it.file))).copied()
            })
        })
    }

    /// Adds to `seen` the regions of `from` and all that they see. Returns those that are new.
    pub(super) fn walk_down(&self, from: Vec<Region>, seen: &mut FxHashSet<Region>) -> Vec<Region> {
        walk(from, seen, |region, next| {
            next.push(Region::top_level(region.file));
            let imported = self.imports.get(&region).into_iter().flat_map(|imports| &imports.direct);
            next.extend(imported.map(|&file| Region::top_level(file)));
        })
    }

    /// Adds to `seen` the regions of `from` and all that see them. Returns those that are new.
    pub(super) fn walk_up(&self, from: Vec<Region>, seen: &mut FxHashSet<Region>) -> Vec<Region> {
        walk(from, seen, |region, next| {
            if region == Region::top_level(region.file) {
                let problems = self.files[region.file].tree.problems.len() as u32;
                next.extend((1..=problems).map(|scope| Region { scope, ..region }));
                next.extend(&self.importers[region.file]);
            }
        })
    }

    fn add(&mut self, source: Arc<Source>) -> usize {
        self.files.push(source);
        self.importers.push(Vec::new());
        self.files.len() - 1
    }

    fn define(&mut self, region: Region, name: &str, span: Span) {
        let lets = self.lets.entry(name.to_owned()).or_default();
        let location = Location { file: region.file, span };
        if *lets.by_region.entry(region).or_insert(location) == location && region == Region::top_level(region.file) {
            lets.top_level.push(location);
        }
    }
}

impl Region {
    pub fn top_level(file: usize) -> Self {
        Self { file, scope: TOP_LEVEL as u32 }
    }
}

fn walk(mut next: Vec<Region>, seen: &mut FxHashSet<Region>, step: impl Fn(Region, &mut Vec<Region>)) -> Vec<Region> {
    let mut new = Vec::new();
    while let Some(region) = next.pop() {
        if seen.insert(region) {
            new.push(region);
            step(region, &mut next);
        }
    }
    new
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::Fixture;

    #[test]
    fn only_imports_that_can_be_read_are_links() {
        let project =
            Fixture::new("import \"lost.prop\"\nimport \"a/b.prop\"\n--- a/b.prop\nimport \"../main.prop\"").project;
        let show =
            |&(span, file): &(prop_syntax::Span, usize)| (span.text(&project.file(0).text), project.file(file).name());
        assert_eq!(project.links().iter().map(show).collect::<Vec<_>>(), [("\"a/b.prop\"", "b.prop".to_owned())]);
    }
}
