//! Splits the open part of a circuit into components that share no variable.

use std::ops::Range;

use num_bigint::BigUint;

use super::Product;
use super::circuit::Circuit;
use crate::Stopped;
use crate::budget::Meter;

/// Open variables, and the live gates that connect them. Equal components have equal counts.
#[derive(PartialEq, Eq, Hash)]
pub struct Component {
    /// Ascending.
    variables: Box<[u32]>,
    /// Ascending: each gate, and a number that tells its true inputs and its output.
    gates: Box<[(u32, u32)]>,
}

impl Component {
    pub fn variables(&self) -> &[u32] {
        &self.variables
    }

    /// With an allowance for the allocator and for a slot in a table.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.variables) + size_of_val(&*self.gates) + 200
    }

    /// Binomial coefficients give the count of a single gate over distinct atoms.
    pub fn count_directly(&self, circuit: &Circuit, meter: &mut Meter) -> Result<Option<BigUint>, Stopped> {
        let [(output, _)] = *self.gates else { return Ok(None) };
        let (Some(gate), Some(value)) = (circuit.live_gate(output), circuit.variable(output).value) else {
            return Ok(None);
        };
        let width = gate.open_inputs;
        if width as usize != self.variables.len() {
            return Ok(None);
        }
        let [start, end] =
            [gate.allowed.start, gate.allowed.end].map(|n| n.saturating_sub(gate.true_inputs).min(width + 1));
        let inside = subsets(width, start..end, meter)?;
        Ok(Some(if value { inside } else { (BigUint::from(1u8) << width) - inside }))
    }
}

/// How many subsets of `items` things have a size in `sizes`.
fn subsets(items: u32, sizes: Range<u32>, meter: &mut Meter) -> Result<BigUint, Stopped> {
    let mut smaller_than = |size: u32| {
        // Pascal's triangle is symmetric, so the nearer end of the row will do.
        let terms = size.min(items + 1 - size);
        let mut sum = BigUint::ZERO;
        let mut binomial = BigUint::from(1u8);
        for chosen in 0..terms {
            meter.spend(binomial.bits() as usize / 64)?;
            sum += &binomial;
            binomial = binomial * (items - chosen) / (chosen + 1);
        }
        Ok(if terms == size { sum } else { (BigUint::from(1u8) << items) - sum })
    };
    Ok(smaller_than(sizes.end)? - smaller_than(sizes.start)?)
}

/// Notes which variables and gates the current split has reached.
pub struct Splitter {
    round: u64,
    /// By variable, the last round that reached it and the last that reached its gate.
    reached: Vec<[u64; 2]>,
}

impl Splitter {
    pub fn new(circuit: &Circuit) -> Self {
        Self { round: 0, reached: vec![[0; 2]; circuit.len() as usize] }
    }

    /// The count over the open ones of `variables`, as a product.
    pub fn split(&mut self, circuit: &Circuit, variables: &[u32]) -> Product {
        self.round += 1;
        let mut free_atoms = 0usize;
        let mut pending = Vec::new();
        for &variable in variables {
            if !circuit.is_open(variable) || !self.reach(variable, 0) {
                continue;
            } else if circuit.gates_at(variable).next().is_none() {
                free_atoms += 1;
            } else {
                pending.push(self.component_around(circuit, variable));
            }
        }
        // The smallest comes off first: if it has no model, the rest is spared.
        pending.sort_by_key(|component| std::cmp::Reverse(component.variables.len()));
        Product { so_far: BigUint::from(1u8) << free_atoms, pending }
    }

    fn component_around(&mut self, circuit: &Circuit, first: u32) -> Component {
        let mut variables = vec![first];
        let mut gates = Vec::new();
        let mut next = 0;
        while let Some(&variable) = variables.get(next) {
            for (output, gate) in circuit.gates_at(variable) {
                if self.reach(output, 1) {
                    gates.push((
                        output,
                        gate.true_inputs << 1 | u32::from(circuit.variable(output).value == Some(true)),
                    ));
                    variables.extend(circuit.open_ends(output, gate).filter(|&end| self.reach(end, 0)));
                }
            }
            next += 1;
        }
        variables.sort_unstable();
        gates.sort_unstable_by_key(|&(output, _)| output);
        Component { variables: variables.into(), gates: gates.into() }
    }

    /// True the first time in a round.
    fn reach(&mut self, variable: u32, role: usize) -> bool {
        std::mem::replace(&mut self.reached[variable as usize][role], self.round) != self.round
    }
}
