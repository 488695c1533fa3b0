//! A FIFO of slots, each with the cycle from which it can be used.
//!
//! Reads and writes come in no pattern, so it is made to be used without a branch.

use core::hint::select_unpredictable;

use super::slots::MAX_SLOTS;
use crate::Cycle;

/// There is always room for the mark of its end.
const PLACES: usize = 2 * MAX_SLOTS;

#[derive(Clone, Debug)]
pub(super) struct SlotQueue {
    /// Never, at the tail.
    cycles: [Cycle; PLACES],
    ids: [u8; PLACES],
    head: usize,
    tail: usize,
}

impl SlotQueue {
    pub(super) fn new() -> Self {
        Self {
            cycles: [Cycle::NEVER; PLACES],
            ids: [0; PLACES],
            head: 0,
            tail: 0,
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.tail - self.head
    }

    /// Never if it is empty.
    #[inline(always)]
    pub(super) fn first_at(&self) -> Cycle {
        self.cycles[self.head % PLACES]
    }

    #[inline(always)]
    pub(super) fn first(&self) -> u8 {
        self.ids[self.head % PLACES]
    }

    #[inline(always)]
    pub(super) fn pop_if(&mut self, pops: bool) {
        self.head += usize::from(pops);
    }

    /// Pushes in cycle `now`, for use from the next.
    #[inline(always)]
    pub(super) fn push_if(&mut self, pushes: bool, now: Cycle, id: u8) {
        self.cycles[self.tail % PLACES] = select_unpredictable(pushes, now + 1, Cycle::NEVER);
        self.ids[self.tail % PLACES] = id;
        self.tail += usize::from(pushes);
        self.cycles[self.tail % PLACES] = Cycle::NEVER;
    }
}
