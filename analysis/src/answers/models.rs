//! The models of one scope: listed, counted, or boiled down to what they all share.

use std::time::Duration;

use num_bigint::BigUint;
use prop_logic::{Atom, Budget, Literal, Model, Oracle, Stopped, count_models, list_models};
use rustc_hash::FxHashMap;

use crate::answers::{Detail, Explainer, reasons_table};
use crate::program::Program;
use crate::report::{Block, Text, colouring, count_of, model_blocks, out_of};

/// Beside a list, the total is a nicety that is not worth a wait.
const TIME_FOR_TOTAL: Duration = Duration::from_secs(1);

#[non_exhaustive]
pub struct Models<'p> {
    pub program: &'p Program,
    pub scope: usize,
    /// The atoms of the scope's sentences, in reading order.
    pub atoms: Vec<Atom>,
}

#[non_exhaustive]
pub struct Listing {
    pub models: Vec<Model>,
    /// How many models there are in all, if that was quick to find.
    pub total: Option<BigUint>,
    pub stopped: Option<Stopped>,
}

impl<'p> Models<'p> {
    pub fn of(program: &'p Program, scope: usize) -> Self {
        let mut atoms = program.kb_atoms(scope);
        program.atoms.sort(&mut atoms);
        Self { program, scope, atoms }
    }

    pub fn count(&self, budget: &Budget) -> Result<BigUint, Stopped> {
        count_models(&self.program.formulas, &self.program.kb_formulas(self.scope), budget)
    }

    pub fn list(&self, limit: usize, budget: &Budget) -> Listing {
        let (models, stopped) =
            list_models(&self.program.formulas, &self.program.kb_formulas(self.scope), limit, budget);
        let total = match stopped {
            Some(_) => None,
            None if models.len() < limit => Some(models.len().into()),
            None => self.count(&budget.at_most(TIME_FOR_TOTAL)).ok(),
        };
        Listing { models, total, stopped }
    }

    /// The literals that are true in every model, or `None` if there is no model.
    pub fn forced(&self, budget: &Budget) -> Result<Option<Vec<Literal>>, Stopped> {
        let mut oracle = Oracle::new(&self.program.formulas, &self.program.kb_formulas(self.scope), &[], budget)?;
        oracle.is_satisfiable(budget)?.then(|| oracle.forced(&self.atoms, budget)).transpose()
    }

    /// With no model, the conflict is shown instead.
    pub fn listing_blocks(&self, listing: &Listing, timeout: Duration, budget: &Budget) -> Vec<Block> {
        let shown = listing.models.len();
        let (noun, heading, over) = match colouring::palette(self.program) {
            Some(palette) => ("colouring", "Colouring", palette),
            None => ("model", "Model", format!("over {}", count_of(self.atoms.len(), "atom"))),
        };
        let summary = match (&listing.total, listing.stopped) {
            (Some(total), _) if *total == BigUint::ZERO => return self.conflict_blocks(budget),
            (Some(total), _) if *total == shown.into() => format!("{} {over}.", count_of(total, noun)),
            (Some(total), _) => format!("{} {over}. Showing {shown}.", count_of(total, noun)),
            (None, None) => format!("Showing {} {over}. There may be more.", count_of(shown, noun)),
            (None, Some(stopped)) => {
                format!("Found {}, and then {}.", count_of(shown, noun), out_of(stopped, timeout))
            }
        };
        let mut blocks = vec![Block::text(summary)];
        for (position, model) in listing.models.iter().enumerate().filter(|_| !self.atoms.is_empty()) {
            blocks.push(Block::Heading(format!("{heading} {}", position + 1)));
            match colouring::table(self.program, model) {
                Some(table) => blocks.push(table),
                None => blocks.extend(model_blocks(self.program, &self.atoms, &|atom| Some(model.value(atom)))),
            }
        }
        blocks
    }

    pub fn forced_blocks(&self, forced: &[Literal]) -> Vec<Block> {
        let values: FxHashMap<Atom, bool> =
            forced.iter().map(|literal| (literal.atom(), literal.is_positive())).collect();
        let drawn = model_blocks(self.program, &self.atoms, &|atom| values.get(&atom).copied());
        let has_grid = drawn.iter().any(|block| matches!(block, Block::Grid { .. }));
        let legend = if has_grid { " In a grid, ● is true, · is false and ? is open." } else { "" };
        let summary =
            format!("Every model agrees on {} of {}.{legend}", forced.len(), count_of(self.atoms.len(), "atom"));
        [Block::text(summary)].into_iter().chain(drawn).collect()
    }

    /// The scope must be inconsistent.
    pub fn conflict_blocks(&self, budget: &Budget) -> Vec<Block> {
        let lead = match colouring::palette(self.program) {
            Some(palette) => Text::default().strong("No colouring").plain(format!(": there is none {palette}.")),
            None => Text::default().strong("No models").plain(": the knowledge base is inconsistent."),
        };
        // Where the conflict is a hard one, the answer should not wait for it.
        match Explainer::new(self.program, self.scope).conflict(&budget.at_most(3 * TIME_FOR_TOTAL)) {
            Ok(conflict) => {
                let table = reasons_table(self.program, &conflict.reasons, Detail::Brief);
                vec![lead.plain(" The conflict lies here:").into(), table]
            }
            Err(_) => vec![lead.into()],
        }
    }
}
