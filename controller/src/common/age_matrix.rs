//! Remembers the order in which slots were filled, and finds the oldest of any set.

use super::slots::{MAX_SLOTS, Slot, Slots};

#[derive(Clone, Debug)]
pub(crate) struct AgeMatrix {
    /// For each slot, the slots that were filled before it.
    older: [Slots; MAX_SLOTS],
    depth: usize,
}

impl AgeMatrix {
    pub(crate) fn new(depth: usize) -> Self {
        Self {
            older: [0; MAX_SLOTS],
            depth,
        }
    }

    /// Makes `slot` younger than all of `occupied`.
    #[inline]
    pub(crate) fn insert(&mut self, slot: Slot, occupied: Slots) {
        // Fixed lengths let the compiler unroll these into vector instructions.
        let (low, high) = self.older.split_at_mut(MAX_SLOTS / 2);
        low.iter_mut().for_each(|row| *row &= !slot.bit());
        if self.depth > MAX_SLOTS / 2 {
            high.iter_mut().for_each(|row| *row &= !slot.bit());
        }
        self.older[slot.index()] = occupied;
    }

    /// The oldest of a set that is not empty.
    #[inline]
    pub(crate) fn oldest(&self, mut candidates: Slots) -> Slot {
        loop {
            let slot = Slot::first_of(candidates);
            candidates &= self.older[slot.index()];
            if candidates == 0 {
                return slot;
            }
        }
    }
}
