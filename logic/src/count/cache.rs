//! The counts of components that were met before.
//!
//! All entries lie in one list of bytes, so that millions of them take little room and are freed at once.

use std::hash::BuildHasher;

use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::component::Component;

/// A slot of the table, with its share of the empty ones and of the copy that growing makes.
const BYTES_PER_SLOT: usize = 56;

pub struct Cache {
    /// Each entry is a key, the length of a count in four bytes, and the count.
    entries: Vec<u8>,
    /// Where an entry starts, by the hash of its key. Of two with the same hash, the earlier is lost.
    starts: FxHashMap<u64, usize>,
    key: Vec<u8>,
    max_bytes: usize,
}

impl Cache {
    pub fn new(max_bytes: usize) -> Self {
        Self { entries: Vec::new(), starts: FxHashMap::default(), key: Vec::new(), max_bytes }
    }

    pub fn get(&mut self, component: &Component) -> Option<BigUint> {
        let hash = self.set_key(component);
        let entry = &self.entries[*self.starts.get(&hash)?..];
        let (length, rest) = entry.strip_prefix(&self.key[..])?.split_first_chunk()?;
        Some(BigUint::from_bytes_le(&rest[..u32::from_le_bytes(*length) as usize]))
    }

    /// When it is full, it starts again.
    pub fn insert(&mut self, component: &Component, count: &BigUint) {
        let hash = self.set_key(component);
        let count = count.to_bytes_le();
        let bytes = self.key.len() + 4 + count.len();
        let is_full = self.entries.len() + bytes + self.starts.len() * BYTES_PER_SLOT > self.max_bytes;
        if is_full || crate::memory::ensure_growth(&self.entries, bytes).is_err() {
            self.entries.clear();
            self.starts.clear();
        }
        self.starts.insert(hash, self.entries.len());
        self.entries.extend(&self.key);
        self.entries.extend((count.len() as u32).to_le_bytes());
        self.entries.extend(count);
    }

    /// No key is the start of another, since each begins with its lengths. Returns its hash.
    fn set_key(&mut self, component: &Component) -> u64 {
        self.key.clear();
        self.write(component.variables().len() as u32);
        self.write(component.gates().len() as u32);
        let mut previous = 0;
        for &variable in component.variables() {
            self.write(variable - std::mem::replace(&mut previous, variable));
        }
        previous = 0;
        for &(output, state) in component.gates() {
            // Nearly all states are 0 or 1, and fit beside the gap.
            self.write((output - std::mem::replace(&mut previous, output)) << 2 | state.min(3));
            if state >= 3 {
                self.write(state);
            }
        }
        FxBuildHasher.hash_one(&self.key)
    }

    /// Seven bits a byte, with the eighth set on all but the last.
    fn write(&mut self, mut number: u32) {
        while number >= 0x80 {
            self.key.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.key.push(number as u8);
    }
}
