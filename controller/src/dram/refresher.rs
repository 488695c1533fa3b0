//! Makes a refresh fall due for each rank once per tREFI, evenly staggered over the ranks.
//!
//! The Verilog counts down by the number of ranks and adds tREFI back on underflow, which keeps
//! the period exact when the ranks do not divide it.

use super::Registers;
use crate::Cycle;

#[derive(Clone, Debug)]
pub(super) struct Refresher {
    pub(super) due_at: Cycle,
    /// tREFI, or half of it while the refresh rate is doubled.
    pub(super) interval: u32,
    next_rank: usize,
    /// The counter's last value before it underflows.
    remainder: u32,
}

impl Refresher {
    pub(super) fn stopped() -> Self {
        Self {
            due_at: Cycle::NEVER,
            interval: 0,
            next_rank: 0,
            remainder: 0,
        }
    }

    pub(super) fn start(&mut self, now: Cycle, registers: &Registers) {
        self.count_down(now, self.interval, registers);
    }

    /// The rank whose refresh falls due in cycle `now`.
    #[inline]
    pub(super) fn rank_due(&self, now: Cycle) -> Option<usize> {
        (now >= self.due_at).then_some(self.next_rank)
    }

    /// Moves past cycle `now`, and returns its [`Self::rank_due`].
    #[inline]
    pub(super) fn tick(&mut self, now: Cycle, registers: &Registers) -> Option<usize> {
        let (rank, ranks) = (self.rank_due(now)?, registers.ranks());
        self.next_rank = if rank + 1 == ranks { 0 } else { rank + 1 };
        let count = (self.remainder + self.interval).saturating_sub(2 * ranks as u32);
        self.count_down(now + 1, count, registers);
        Some(rank)
    }

    /// The counter holds `count` in cycle `from`.
    #[inline]
    fn count_down(&mut self, from: Cycle, count: u32, registers: &Registers) {
        let ranks = registers.ranks() as u32;
        self.due_at = from + u64::from(count / ranks + 1);
        self.remainder = count % ranks;
    }

    pub(super) fn phase(&self, now: Cycle) -> (u64, usize, u32) {
        (self.due_at - now, self.next_rank, self.remainder)
    }
}
