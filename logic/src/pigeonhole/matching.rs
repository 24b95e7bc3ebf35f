//! Shares capacities out among demands by augmenting paths.
//!
//! When a demand cannot be met, the demands and capacities that its search has reached break Hall's condition: together
//! those demands need more than is open to them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::bounds::{Candidate, Part};
use super::{Bound, Tally};
use crate::Stopped;
use crate::budget::Meter;

/// Marks what a failed search has reached. No later one can get through there.
const STUCK: usize = usize::MAX;

/// The open operands of a group of capacities.
pub struct Places<'a> {
    capacities: &'a [&'a Candidate],
    /// Each one's capacity, and its position there.
    places: Vec<(usize, usize)>,
    by_key: FxHashMap<u64, usize>,
}

#[derive(Default)]
struct Network<'a> {
    demands: Vec<Demand<'a>>,
    capacities: Vec<Capacity>,
    edges: Vec<Edge>,
    searches: usize,
}

struct Demand<'a> {
    candidate: &'a Candidate,
    edges: Range<usize>,
    /// Its parts that take up no place.
    elsewhere: usize,
    unmet: usize,
    visit: Visit,
}

#[derive(Default)]
struct Capacity {
    weight: usize,
    room: usize,
    used_edges: Vec<usize>,
    visit: Visit,
}

/// The latest search that came here, and the edge that it came by.
#[derive(Default)]
struct Visit {
    search: usize,
    edge: usize,
}

/// A way for a demand to take up one unit of a capacity.
#[derive(Clone, Copy)]
struct Edge {
    demand: usize,
    capacity: usize,
    is_used: bool,
}

impl<'a> Places<'a> {
    pub fn new(capacities: &'a [&'a Candidate]) -> Self {
        let mut places = Vec::new();
        let mut by_key = FxHashMap::default();
        for (capacity, candidate) in capacities.iter().enumerate() {
            for part in &candidate.parts {
                by_key.extend(part.keys.iter().map(|&key| (key, places.len())));
                places.push((capacity, part.position));
            }
        }
        Self { capacities, places, by_key }
    }

    /// Those of `demands` that need more than there is, if any.
    pub fn overfilled_by(&self, demands: &[&Candidate], meter: &mut Meter) -> Result<Option<Tally>, Stopped> {
        let mut network = self.network(demands, meter)?;
        network.share_out(meter)?;
        let mut tally =
            Tally { demands: Vec::new(), capacities: Vec::new(), elsewhere: 0, links: FxHashMap::default() };
        let mut positions = vec![None; self.capacities.len()];
        for (index, capacity) in network.capacities.iter().enumerate().filter(|(_, it)| it.visit.search == STUCK) {
            positions[index] = Some(tally.capacities.len());
            tally.capacities.push(Bound { weight: capacity.weight, ..self.capacities[index].bound.clone() });
        }
        for demand in network.demands.iter().filter(|demand| demand.visit.search == STUCK) {
            let others = network.edges[demand.edges.clone()].iter().filter(|edge| positions[edge.capacity].is_none());
            tally.elsewhere += demand.elsewhere + others.count();
            tally.demands.push(demand.candidate.bound.clone());
            tally.links.extend(demand.candidate.parts.iter().filter_map(|part| {
                let (capacity, position) = self.places[self.place_of(part)?];
                Some((part.condition, (positions[capacity]?, position)))
            }));
        }
        Ok((!tally.demands.is_empty()).then_some(tally))
    }

    fn place_of(&self, part: &Part) -> Option<usize> {
        part.keys.iter().find_map(|key| self.by_key.get(key).copied())
    }

    fn network<'d>(&self, demands: &[&'d Candidate], meter: &mut Meter) -> Result<Network<'d>, Stopped> {
        let mut network = Network::default();
        network.capacities.resize_with(self.capacities.len(), Capacity::default);
        let mut claims = vec![0; self.places.len()];
        for &candidate in demands {
            meter.spend(candidate.parts.len())?;
            let need = candidate.bound.limit;
            // A place can make one operand true only once. Where one will do, the whole demand is like one operand.
            let claim = |part: &Part| Some((if need == 1 { 0 } else { part.position }, self.place_of(part)?));
            let mut claimed: Vec<_> = candidate.parts.iter().filter_map(claim).collect();
            let elsewhere = candidate.parts.len() - claimed.len();
            if elsewhere >= need {
                continue;
            }
            claimed.sort_unstable();
            claimed.dedup();
            let start = network.edges.len();
            for (_, place) in claimed {
                let capacity = self.places[place].0;
                claims[place] += 1;
                network.capacities[capacity].weight = network.capacities[capacity].weight.max(claims[place]);
                network.edges.push(Edge { demand: network.demands.len(), capacity, is_used: false });
            }
            let edges = start..network.edges.len();
            network.demands.push(Demand {
                candidate,
                edges,
                elsewhere,
                unmet: need - elsewhere,
                visit: Visit::default(),
            });
        }
        for (capacity, candidate) in network.capacities.iter_mut().zip(self.capacities) {
            capacity.room = capacity.weight * candidate.bound.limit;
        }
        Ok(network)
    }
}

impl Network<'_> {
    fn share_out(&mut self, meter: &mut Meter) -> Result<(), Stopped> {
        for index in 0..self.edges.len() {
            let Edge { demand, capacity, .. } = self.edges[index];
            if self.demands[demand].unmet > 0 && self.has_room(capacity) {
                self.demands[demand].unmet -= 1;
                self.toggle(index);
            }
        }
        for demand in 0..self.demands.len() {
            while self.demands[demand].unmet > 0 && self.demands[demand].visit.search != STUCK {
                self.augment(demand, meter)?;
            }
        }
        Ok(())
    }

    /// Finds one more unit for `start`, moving other demands if need be, or marks all that it reaches as stuck.
    fn augment(&mut self, start: usize, meter: &mut Meter) -> Result<(), Stopped> {
        self.searches += 1;
        let search = self.searches;
        self.demands[start].visit.search = search;
        let mut demands = vec![start];
        let mut capacities = Vec::new();
        let mut next = 0;
        while let Some(&demand) = demands.get(next) {
            meter.spend(self.demands[demand].edges.len())?;
            for edge in self.demands[demand].edges.clone() {
                let Edge { capacity, is_used, .. } = self.edges[edge];
                if is_used || self.capacities[capacity].visit.search >= search {
                    continue;
                }
                self.capacities[capacity].visit = Visit { search, edge };
                if self.has_room(capacity) {
                    self.shift(start, edge);
                    return Ok(());
                }
                capacities.push(capacity);
                for &edge in &self.capacities[capacity].used_edges {
                    let holder = self.edges[edge].demand;
                    if self.demands[holder].visit.search < search {
                        self.demands[holder].visit = Visit { search, edge };
                        demands.push(holder);
                    }
                }
            }
            next += 1;
        }
        demands.into_iter().for_each(|demand| self.demands[demand].visit.search = STUCK);
        capacities.into_iter().for_each(|capacity| self.capacities[capacity].visit.search = STUCK);
        Ok(())
    }

    /// Follows the search back from its last edge. Each demand on the way gives one unit up for another.
    fn shift(&mut self, start: usize, mut edge: usize) {
        self.toggle(edge);
        while self.edges[edge].demand != start {
            let given_up = self.demands[self.edges[edge].demand].visit.edge;
            self.toggle(given_up);
            edge = self.capacities[self.edges[given_up].capacity].visit.edge;
            self.toggle(edge);
        }
        self.demands[start].unmet -= 1;
    }

    fn has_room(&self, capacity: usize) -> bool {
        self.capacities[capacity].used_edges.len() < self.capacities[capacity].room
    }

    fn toggle(&mut self, index: usize) {
        let edge = &mut self.edges[index];
        let used_edges = &mut self.capacities[edge.capacity].used_edges;
        edge.is_used = !edge.is_used;
        if edge.is_used { used_edges.push(index) } else { used_edges.retain(|&used| used != index) }
    }
}
