//! Single literals: those that a knowledge base forces, and those that would settle a query.

use super::Oracle;
use crate::encode::Condition;
use crate::{Atom, Budget, Formula, Formulas, Literal, Node, Stopped};

impl Oracle<'_> {
    /// The literals over `atoms` that are true in every model, in that order. Empty if there is no model.
    pub fn forced(&mut self, atoms: &[Atom], budget: &Budget) -> Result<Vec<Literal>, Stopped> {
        let mut candidates = self.candidates(&[], atoms, budget)?;
        std::iter::from_fn(|| self.next_forced(&[], &mut candidates, budget).transpose()).collect()
    }

    /// Up to `limit` literals over `atoms`, in that order, each of which makes the undetermined `query` follow and
    /// keeps the sentences consistent. The query itself does not count. If the budget ends, those found so far.
    pub fn missing_facts(&mut self, query: Formula, atoms: &[Atom], limit: usize, budget: &Budget) -> Vec<Literal> {
        let given = [(query, false)];
        let mut candidates = self.candidates(&given, atoms, budget).unwrap_or_default();
        let mut facts = Vec::new();
        // A fact rules out all counter-models exactly when its negation is true in all of them.
        while facts.len() < limit
            && let Ok(Some(forced)) = self.next_forced(&given, &mut candidates, budget)
        {
            if as_literal(self.encoding.formulas, query) != Some(!forced) && self.allows(!forced, budget) == Ok(true) {
                facts.push(!forced);
            }
        }
        facts
    }

    /// The literals over `atoms`, last to first, in one model that meets `given`. The solver will try to falsify them.
    fn candidates(&mut self, given: &[Condition], atoms: &[Atom], budget: &Budget) -> Result<Vec<Literal>, Stopped> {
        let Some(model) = self.model_where(given, budget)? else { return Ok(Vec::new()) };
        let candidates: Vec<_> = atoms.iter().rev().map(|&atom| Literal::new(atom, model.value(atom))).collect();
        self.prefer_false(&candidates)?;
        Ok(candidates)
    }

    /// Takes candidates from the end until one is true in all models that meet `given`. Each model found on the way
    /// rules out many more.
    fn next_forced(
        &mut self,
        given: &[Condition],
        candidates: &mut Vec<Literal>,
        budget: &Budget,
    ) -> Result<Option<Literal>, Stopped> {
        let triggers = self.triggers(given, budget)?;
        while let Some(candidate) = candidates.pop() {
            let lit = self.encoding.literal(candidate)?;
            if self.encoding.solver.knows(lit) {
                return Ok(Some(candidate));
            }
            let answer = self.encoding.solve_steered(&[&triggers[..], &[!lit]].concat(), budget)?;
            let Some(model) = self.accept(answer, given) else { return Ok(Some(candidate)) };
            candidates.retain(|&other| model.satisfies(other));
            self.prefer_false(candidates)?;
        }
        Ok(None)
    }

    fn prefer_false(&mut self, literals: &[Literal]) -> Result<(), Stopped> {
        let lits = literals.iter().map(|&literal| self.encoding.literal(!literal)).collect::<Result<_, _>>()?;
        self.steer_towards(lits);
        Ok(())
    }

    /// Whether `literal` is true in some model.
    fn allows(&mut self, literal: Literal, budget: &Budget) -> Result<bool, Stopped> {
        let lit = self.encoding.literal(literal)?;
        if self.encoding.solver.knows(!lit) {
            return Ok(false);
        }
        let answer = self.encoding.solve_steered(&[lit], budget)?;
        Ok(self.accept(answer, &[]).is_some())
    }
}

fn as_literal(formulas: &Formulas, formula: Formula) -> Option<Literal> {
    match formulas.node(formula) {
        Node::Atom(atom) => Some(Literal::new(atom, true)),
        Node::Not(operand) => as_literal(formulas, operand).map(|literal| !literal),
        _ => None,
    }
}
