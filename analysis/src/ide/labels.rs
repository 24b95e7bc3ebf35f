//! Ties a label to the places that cite it: after `from` in a proof, and after `given` in a task's options.

use rustc_hash::{FxHashMap, FxHashSet};

use super::project::Project;
use super::symbol::Usage;
use crate::program::resolve::{Occurrence, Region, Role, Symbol};

impl Project {
    /// `None` for a citation of a label that its scope does not see, such as `kb`.
    pub(super) fn label_usage(&self, start: Occurrence) -> Option<Usage> {
        let name = self.resolution.name(start);
        let namesakes = (0..self.resolution.files.len()).flat_map(|file| self.named(file, name));
        let namesakes = namesakes.filter(|it| it.mention.role == Role::Label);
        let (labels, citations): (Vec<_>, Vec<_>) = namesakes.partition(|it| it.mention.declares);
        let mut by_region = FxHashMap::default();
        let mut cited = |citation: Occurrence| {
            *by_region.entry(citation.region()).or_insert_with(|| self.nearest(&labels, citation.region()))
        };
        let label = if start.mention.declares { start } else { cited(start)? };
        let is_same = |citation: &Occurrence| cited(*citation).is_some_and(|it| it.location() == label.location());
        let mut occurrences: Vec<_> = citations.into_iter().filter(is_same).chain([label]).collect();
        occurrences.sort_by_key(|it| it.location());
        let mut neighbours = FxHashSet::default();
        self.walk_down(self.walk_up(vec![label.region()], &mut FxHashSet::default()), &mut neighbours);
        Some(Usage { symbol: Symbol::Label, occurrences, neighbours, members_are_atoms: false })
    }

    /// A file's own label comes before an imported one.
    fn nearest(&self, labels: &[Occurrence], region: Region) -> Option<Occurrence> {
        let mut seen = FxHashSet::default();
        self.walk_down(vec![region], &mut seen);
        labels.iter().filter(|it| seen.contains(&it.region())).min_by_key(|it| it.file != region.file).copied()
    }
}
