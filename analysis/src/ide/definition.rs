//! Go to definition.

use prop_syntax::Span;

use super::project::Project;
use super::symbol::Usage;
use crate::program::resolve::{Occurrence, Role, Symbol};
use crate::program::{Location, ROOT};

impl Project {
    /// The name or path at `offset`, and where it is defined. An import leads to the start of its file.
    pub fn definition(&self, offset: u32) -> Option<(Span, Vec<Location>)> {
        if let Some(&(path, file)) = self.links().iter().find(|(path, _)| path.touches(offset)) {
            return Some((path, vec![Location { file, span: Span::at(0) }]));
        }
        let (origin, symbol) = self.resolution.symbol_at(offset)?;
        if let Symbol::Let(definition) = symbol {
            return Some((origin.span(), vec![self.resolution[definition].location()]));
        }
        let usage = self.usage_at(offset)?;
        let declarations = usage.declarations();
        // An atom needs no declaration. Then its first use is the next best thing, and imports come first.
        let first_use = || usage.occurrences.iter().map(|it| it.location()).min_by_key(|it| it.file == ROOT);
        Some((origin.span(), if declarations.is_empty() { Vec::from_iter(first_use()) } else { declarations }))
    }
}

impl Usage {
    /// In ascending order.
    pub(super) fn declarations(&self) -> Vec<Location> {
        let mut all = self.occurrences.iter().filter(|it| it.mention.declares);
        let is_listed = |it: &&Occurrence| it.mention.role == Role::Term;
        let proper: Vec<_> = all.clone().filter(|it| !is_listed(it)).map(|it| it.location()).collect();
        // A member may be listed in many sets, as in a set of edges. The first introduces it.
        if proper.is_empty() { Vec::from_iter(all.next().map(|it| it.location())) } else { proper }
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::check_marks;

    #[track_caller]
    fn check(text: &str) {
        check_marks(text, |project, offset| project.definition(offset).map(|found| found.1).unwrap_or_default());
    }

    #[test]
    fn declared_names() {
        check("Rain$0 -> Wet\natom «Rain» \"it rains\"");
        check("atom «Pit»(x, y)\nPit\n$0Pit(1, 2)");
        check("let «n» = 3\nlet S = {n, 2}\nP(n$0)");
        check("P(red)\nlet Hue = {«red», blue}\nlet Pair = {(red, blue)}\nP(red$0)");
    }

    #[test]
    fn an_undeclared_atom_leads_to_its_first_use() {
        check("A -> «B»\n? \"B$0\"");
        check("B$0\nimport \"r.prop\"\n--- r.prop\nA -> «B»");
    }

    #[test]
    fn a_variable_is_bound_after_its_set_and_hides_a_let() {
        check("let x = 3\nforall «x» in 1..x: P(x$0)");
        check("let «x» = 3\nforall x in 1..x$0: P(x)");
        check("forall «x» in S: (exists x in S: P(x)) and Q(x$0)");
        check("forall (a, «b») in E, c in 1..b$0: P(c)");
        check("let «k» = 1\nexactly k$0 k in S: P(k)");
        check("let «x» = 1\natmost 1 of (exists x in S: P(x), P(x$0))");
    }

    #[test]
    fn across_imports_and_in_broken_statements() {
        check("import \"a.prop\"\nforall x in Si$0de P(\n--- a.prop\nimport \"b.prop\"\n--- b.prop\nlet «Side» = 1..");
        check("import \"a.pr$0op\"\n--- a.prop\n«»A");
        check("forall «x» in S: P(x$0, -> and");
    }

    #[test]
    fn other_words_lead_nowhere() {
        for text in ["A v$0 v", "? A expect entailed$0", "A # A$0", "P(abs$0(1))", "ta$0sk t: A", "atom A \"A$0\""] {
            check(text);
        }
    }
}
