//! Find references, and highlight occurrences.

use super::project::Project;
use crate::program::Location;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    pub location: Location,
    pub is_declaration: bool,
}

impl Project {
    /// Every mention of what the name at `offset` refers to, by file and then in source order.
    pub fn references(&self, offset: u32) -> Vec<Reference> {
        let Some(usage) = self.usage_at(offset) else { return Vec::new() };
        let declarations = usage.declarations();
        let reference =
            |location| Reference { location, is_declaration: declarations.binary_search(&location).is_ok() };
        usage.occurrences.iter().map(|occurrence| reference(occurrence.location())).collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::{Fixture, check_marks};

    #[track_caller]
    fn check(text: &str) {
        check_marks(text, |project, offset| project.references(offset).iter().map(|it| it.location).collect());
    }

    #[test]
    fn one_name_may_be_several_things() {
        check("A: «A$0» or A(A) or «\"A\"» or (forall A in S: P(A)) # A");
        check("A: A or «A$0»(A) or «A»(1, 2)");
        check("atom P(«A»)\natom Q(A) \"about A\"\nA or P(«A$0»)");
        check("«v$0» v «v»");
    }

    #[test]
    fn a_member_is_an_atom_where_a_variable_is_used_as_a_formula() {
        check("exactly 1 s in {«Amy», Bob}: s\n? «Amy$0» and Likes(«Amy»)");
        check("let who = «Amy»\nwho\n? «Amy$0»");
    }

    #[test]
    fn problems_share_a_name_only_through_what_both_see() {
        check("problem \"a\" { «A$0»; ? «A» }\nproblem \"b\" { A }");
        check("problem \"a\" { «A$0» }\nproblem \"b\" { «A» }\n«A»");
        check("problem \"a\" { let «n» = 1; P(«n$0») }\nproblem \"b\" { let n = 2; P(n) }\nP(n)");
    }

    #[test]
    fn imports_are_followed_both_ways() {
        check("«A$0»\n--- user.prop\nimport \"main.prop\"\nimport \"lib.prop\"\n--- lib.prop\n«A»\n--- other.prop\nA");
        check(
            "import \"lib.prop\"\n«A$0»\n--- lib.prop\nproblem \"p\" { A }\n--- sibling.prop\nimport \"lib.prop\"\nA",
        );
        check("import \"lib.prop\"\nlet «n$0» = 1\n--- lib.prop\nP(n)\n--- user.prop\nimport \"main.prop\"\nP(«n»)");
        check("import \"main.prop\"\n«A$0»");
    }

    #[test]
    fn declarations_are_told_apart() {
        let Fixture { project, offset, .. } = Fixture::new("A$0\natom A");
        assert_eq!(project.references(offset).iter().map(|it| it.is_declaration).collect::<Vec<_>>(), [false, true]);
    }
}
