//! Grants up to three commands a clock, each to another DIMM.
//!
//! The first takes slot A of its frame. The others take B and C of the frame before, which reach
//! the devices in the same cycle, so they also avoid the DIMM of that frame's A.

use super::RANKS_PER_DIMM;
use crate::Cycle;

pub(super) const SLOTS: usize = 3;

#[derive(Clone, Debug, Default)]
pub(super) struct SlotArbiter {
    /// The latest cycle with a grant, and the DIMM of its slot A as one bit.
    granted_at: Cycle,
    a_dimm: u8,
    /// The DIMMs that can get no further command in that cycle.
    taken: u8,
    used: usize,
}

impl SlotArbiter {
    /// The slot for a command to `rank`, if there is one. Calls come in order of priority.
    #[inline(always)]
    pub(super) fn grant(&mut self, now: Cycle, rank: usize) -> Option<usize> {
        let dimm = 1 << (rank / RANKS_PER_DIMM);
        if now != self.granted_at {
            let earlier_a = if now == self.granted_at + 1 {
                self.a_dimm
            } else {
                0
            };
            (self.granted_at, self.a_dimm, self.taken, self.used) = (now, dimm, earlier_a, 0);
        } else if self.used == SLOTS || self.taken & dimm != 0 {
            return None;
        }
        self.taken |= dimm;
        self.used += 1;
        Some(self.used - 1)
    }
}
