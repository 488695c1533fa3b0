//! Finds the oldest request that is ready for each kind of command.

use super::APPLY_CLOCKS;
use super::data_bus::DataBus;
use super::queue::Queue;
use super::rank_group::RankGroup;
use crate::Cycle;
use crate::common::slots::{Slot, Slots, only_if};
use crate::common::timer::Timer;

#[derive(Clone, Debug, Default)]
pub(super) struct Multiplexer {
    /// ACTs are two clocks apart on the whole channel, as the first takes that long to apply.
    activate: Timer,
    last_activated: usize,
    /// Requests already found to wait behind a row hit, so that no cycle looks at them again.
    pub(super) behind_hit: Slots,
}

/// `slots` while `timer` runs.
#[inline(always)]
fn held(now: Cycle, timer: Timer, slots: Slots) -> Slots {
    only_if(!timer.is_done(now), slots)
}

/// The oldest of `candidates` that `held_in` does not return for its rank.
#[inline(always)]
pub(crate) fn oldest_unless<P>(
    mut candidates: Slots,
    queue: &Queue<P>,
    held_in: impl Fn(usize) -> Slots,
) -> Option<Slot> {
    while candidates != 0 {
        let slot = queue.oldest(candidates);
        candidates &= !held_in(queue.location(slot).rank_index());
        if candidates & slot.bit() != 0 {
            return Some(slot);
        }
    }
    None
}

impl Multiplexer {
    #[inline(always)]
    pub(super) fn access<P>(
        now: Cycle,
        hits: Slots,
        queue: &Queue<P>,
        ranks: &RankGroup,
        bus: &DataBus,
    ) -> Option<Slot> {
        if !bus.access.is_done(now) {
            return None;
        }
        let (reads, writes) = (!queue.writes, queue.writes);
        let elsewhere = held(now, bus.other_read, reads) | held(now, bus.other_write, writes);
        let off_bus = held(now, bus.write, writes) | elsewhere & !queue.in_rank(bus.last_rank);
        let held_in = |rank: usize| held(now, ranks[rank].read, queue.in_rank(rank) & reads);
        // The last rank is the likeliest to be held.
        oldest_unless(hits & !off_bus & !held_in(bus.last_rank), queue, held_in)
    }

    /// No access to any of `hits` comes before this. It matters after self-refresh, when reads
    /// wait for hundreds of clocks.
    #[cold]
    pub(super) fn access_retry<P>(hits: Slots, queue: &Queue<P>, ranks: &RankGroup) -> Cycle {
        if hits & queue.writes != 0 {
            return Cycle(0);
        }
        let waiting = ranks
            .iter()
            .enumerate()
            .filter(|&(index, _)| queue.in_rank(index) & hits != 0);
        waiting.fold(Cycle::NEVER, |first, (_, rank)| {
            first.min(rank.read.done_at())
        })
    }

    #[inline(always)]
    pub(super) fn activate<P>(
        &self,
        now: Cycle,
        misses: Slots,
        queue: &Queue<P>,
        ranks: &RankGroup,
    ) -> Option<Slot> {
        let misses = misses & !held(now, self.activate, Slots::MAX);
        let held_in = |rank: usize| held(now, ranks[rank].activate, queue.in_rank(rank));
        oldest_unless(misses & !held_in(self.last_activated), queue, held_in)
    }

    #[inline(always)]
    pub(super) fn note_activate(&mut self, now: Cycle, rank: usize) {
        self.activate = Timer::after(now, APPLY_CLOCKS);
        self.last_activated = rank;
    }

    /// A row stays open while any of `eligible_hits` wants it.
    #[inline(always)]
    pub(super) fn precharge<P>(
        &mut self,
        mut conflicts: Slots,
        eligible_hits: Slots,
        queue: &Queue<P>,
    ) -> Option<Slot> {
        loop {
            conflicts &= !self.behind_hit;
            if conflicts == 0 {
                return None;
            }
            let slot = queue.oldest(conflicts);
            let in_bank = queue.in_bank_of(queue.location(slot));
            if in_bank & eligible_hits == 0 {
                return Some(slot);
            }
            self.behind_hit |= in_bank;
        }
    }
}
