//! Forward chaining: an agenda of known atoms, and for each rule a count of the premises still missing.

use std::collections::VecDeque;

use super::{Event, Outcome, Rule, Task, Tracer, horn};
use crate::{Model, Stopped};

pub(super) fn run(task: &Task<'_>, tracer: &mut Tracer<'_>) -> Result<Outcome, Stopped> {
    let [derived] = tracer.declare(["derived"]);
    let rules = match horn::rules(task) {
        Ok(rules) => rules,
        Err(outcome) => return Ok(outcome),
    };
    let mut missing: Vec<_> = rules.iter().map(|rule| rule.body.len()).collect();
    let mut waiting_for = vec![Vec::new(); task.formulas.atom_count()];
    for (position, rule) in rules.iter().enumerate() {
        rule.body.iter().for_each(|atom| waiting_for[atom.index()].push(position));
    }
    let mut agenda: VecDeque<&Rule> = rules.iter().filter(|rule| rule.body.is_empty()).collect();
    let mut known = Model::default();
    while let Some(rule) = agenda.pop_front() {
        if rule.head.is_some_and(|head| known.value(head)) {
            continue;
        }
        tracer.emit(Event::Derived { depth: 0, rule })?;
        let Some(head) = rule.head else { return Ok(Outcome::Unsatisfiable) };
        tracer.add(derived, 1);
        known.set(head, true);
        for &position in &waiting_for[head.index()] {
            missing[position] -= 1;
            match &rules[position] {
                _ if missing[position] > 0 => {}
                // The textbook stops as soon as the query leaves the agenda.
                goal @ Rule { head: None, .. } => agenda.push_front(goal),
                rule => agenda.push_back(rule),
            }
        }
    }
    Ok(Outcome::Satisfiable(Some(known)))
}
