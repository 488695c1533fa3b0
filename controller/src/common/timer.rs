//! Keeps one command a minimum distance after another.

use super::cycle::Cycle;

/// The first cycle in which the later command may be picked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Timer(Cycle);

impl Timer {
    /// Holds for `gap` clocks after a command picked in cycle `picked`.
    #[inline]
    pub(crate) fn after(picked: Cycle, gap: u32) -> Self {
        Self(picked + u64::from(gap))
    }

    /// As [`Self::after`], for a timer that may be running: it never shortens a hold.
    #[inline]
    pub(crate) fn hold(&mut self, picked: Cycle, gap: u32) {
        *self = Self::after(picked, gap).max(*self);
    }

    #[inline]
    pub(crate) fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    #[inline]
    pub(crate) fn is_done(self, now: Cycle) -> bool {
        now >= self.0
    }

    #[inline]
    pub(crate) fn done_at(self) -> Cycle {
        self.0
    }

    /// What the Verilog's counter has left to count.
    pub(crate) fn remaining(self, now: Cycle) -> u64 {
        self.0.max(now) - now
    }

    pub(crate) fn skip(&mut self, clocks: u64) {
        self.0 += clocks;
    }
}
