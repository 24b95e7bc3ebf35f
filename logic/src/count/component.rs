//! Splits the open part of a circuit into components that share no variable.

use std::ops::Range;

use num_bigint::BigUint;

use super::Product;
use super::circuit::Circuit;
use crate::Stopped;
use crate::budget::Meter;

/// Open variables, and the live gates that connect them. Equal components have equal counts.
pub struct Component {
    /// Ascending.
    variables: Vec<u32>,
    /// Ascending: each gate, and a number that tells its true inputs and its output.
    gates: Vec<(u32, u32)>,
}

impl Component {
    /// All that is open, connected or not, to be split.
    pub fn whole(circuit: &Circuit) -> Self {
        let gates = (0..circuit.len()).filter(|&output| circuit.live_gate(output).is_some());
        Self { variables: circuit.open_variables().collect(), gates: gates.map(|output| (output, 0)).collect() }
    }

    pub fn gates(&self) -> &[(u32, u32)] {
        &self.gates
    }

    pub fn variables(&self) -> &[u32] {
        &self.variables
    }

    /// With an allowance for the allocator and for its place on the path.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.variables) + size_of_val(&*self.gates) + 200
    }

    /// Binomial coefficients give the count of a single gate over distinct atoms.
    pub fn count_directly(&self, circuit: &Circuit, meter: &mut Meter) -> Result<Option<BigUint>, Stopped> {
        let [(output, _)] = *self.gates else { return Ok(None) };
        let (Some(gate), Some(value)) = (circuit.live_gate(output), circuit.variable(output).value) else {
            return Ok(None);
        };
        if gate.open_inputs as usize != self.variables.len() {
            return Ok(None);
        }
        let width = self.variables.iter().filter(|&&variable| circuit.variable(variable).is_counted).count() as u32;
        // The atoms that are not counted can add any number up to this.
        let slack = gate.open_inputs - width;
        let start = gate.allowed.start.saturating_sub(gate.true_inputs);
        let end = gate.allowed.end.saturating_sub(gate.true_inputs);
        let mut within =
            |start: u32, end: u32| subsets(width, start.min(end).min(width + 1)..end.min(width + 1), meter);
        Ok(Some(if value {
            within(start.saturating_sub(slack), end)?
        } else {
            (BigUint::from(1u8) << width) - within(start, end.saturating_sub(slack))?
        }))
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

/// Gives each component a number, and notes it on the variables and gates that it reaches.
pub struct Splitter {
    /// Numbers only grow, so those of earlier splits need no wiping.
    next_number: u64,
    /// By variable, the last component that reached it.
    of_variable: Vec<u64>,
    /// The same for its gate.
    of_gate: Vec<u64>,
    queue: Vec<u32>,
}

impl Splitter {
    pub fn new(circuit: &Circuit) -> Self {
        let unreached = vec![0; circuit.len() as usize];
        Self { next_number: 1, of_variable: unreached.clone(), of_gate: unreached, queue: Vec::new() }
    }

    /// The count over what is still open of `whole`, as a product.
    pub fn split(&mut self, circuit: &Circuit, whole: &Component) -> Product {
        let first = self.next_number;
        let mut free_atoms = 0usize;
        let mut pending: Vec<Component> = Vec::new();
        // Going through the whole in order leaves each part sorted.
        for &variable in whole.variables.iter().filter(|&&variable| circuit.is_open(variable)) {
            if self.of_variable[variable as usize] < first {
                if circuit.gates_at(variable).next().is_none() {
                    free_atoms += usize::from(circuit.variable(variable).is_counted);
                    continue;
                }
                pending.push(self.number_around(circuit, variable));
            }
            pending[(self.of_variable[variable as usize] - first) as usize].variables.push(variable);
        }
        for &(output, _) in &whole.gates {
            if let Some(part) = self.of_gate[output as usize].checked_sub(first)
                && let Some(gate) = circuit.live_gate(output)
            {
                let state = gate.true_inputs << 1 | u32::from(circuit.variable(output).value == Some(true));
                pending[part as usize].gates.push((output, state));
            }
        }
        // The smallest comes off first: if it has no model, the rest is spared.
        pending.sort_by_key(|component| std::cmp::Reverse(component.variables.len()));
        Product { so_far: BigUint::from(1u8) << free_atoms, pending }
    }

    /// Numbers all that is connected to `start`, and returns an empty component with room for it.
    fn number_around(&mut self, circuit: &Circuit, start: u32) -> Component {
        let number = self.next_number;
        let reach = |numbers: &mut [u64], index: u32| std::mem::replace(&mut numbers[index as usize], number) != number;
        self.next_number += 1;
        self.of_variable[start as usize] = number;
        self.queue.clear();
        self.queue.push(start);
        let mut next = 0;
        let mut gates = 0;
        while let Some(&variable) = self.queue.get(next) {
            circuit.gates_at(variable).for_each(|(output, gate)| {
                if reach(&mut self.of_gate, output) {
                    gates += 1;
                    let ends = circuit.open_ends(output, gate).filter(|&end| reach(&mut self.of_variable, end));
                    ends.for_each(|end| self.queue.push(end));
                }
            });
            next += 1;
        }
        Component { variables: Vec::with_capacity(next), gates: Vec::with_capacity(gates) }
    }
}
