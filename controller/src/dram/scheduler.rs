//! Decides which requests may compete for commands: write batching and the starvation guard.

use core::hint::select_unpredictable;

use super::queue::Queue;
use super::{QUEUE_LAG, Register, Registers};
use crate::Cycle;
use crate::common::slots::Slots;

#[derive(Clone, Debug)]
pub(super) struct Scheduler {
    /// The eligible requests of the cycles after the last tick. The last entry stays in force.
    coming: [Slots; QUEUE_LAG as usize],
    ticked_at: Cycle,
    /// Up to this cycle, requests may stop being eligible.
    pub(super) narrows_until: Cycle,
    /// No tick before this cycle decides otherwise.
    pub(super) wake_at: Cycle,

    /// Without batching, reads and writes are eligible together.
    batches_writes: bool,
    is_write_batch: bool,
    batch_changed_at: Cycle,
    /// Requests that were queued when the ageing period began.
    old: Slots,
    /// Requests that have waited through a whole period. While there are any, they go first.
    overdue: Slots,
    /// The last cycle of the ageing period, if one is running.
    period_ends: Cycle,
}

impl Scheduler {
    pub(super) fn new(batches_writes: bool) -> Self {
        Self {
            coming: [0; QUEUE_LAG as usize],
            ticked_at: Cycle(0),
            narrows_until: Cycle(0),
            wake_at: Cycle::NEVER,
            batches_writes,
            is_write_batch: false,
            batch_changed_at: Cycle(0),
            old: 0,
            overdue: 0,
            period_ends: Cycle::NEVER,
        }
    }

    /// Moves on to cycle `now`, and returns its eligible requests.
    #[inline(always)]
    pub(super) fn advance_to(&mut self, now: Cycle) -> Slots {
        let [first, second, third] = self.coming;
        let clocks = now - self.ticked_at;
        self.ticked_at = now;
        self.coming = [
            select_unpredictable(clocks == 1, second, third),
            third,
            third,
        ];
        select_unpredictable(
            clocks == 1,
            first,
            select_unpredictable(clocks == 2, second, third),
        )
    }

    /// The requests that are eligible in the next cycle.
    #[inline(always)]
    pub(super) fn next(&self) -> Slots {
        self.coming[0]
    }

    /// The requests that are eligible in any coming cycle.
    #[inline(always)]
    pub(super) fn coming(&self) -> Slots {
        self.coming[0] | self.coming[1] | self.coming[2]
    }

    /// Clocks until the first of `slots`, which are among those, is eligible.
    #[inline(always)]
    pub(super) fn clocks_to_eligible(&self, slots: Slots) -> u64 {
        let [first, second, _] = self.coming;
        1 + u64::from(slots & first == 0) + u64::from(slots & (first | second) == 0)
    }

    /// Decides on the queue as cycle `now` leaves it.
    #[inline(always)]
    pub(super) fn tick<P>(&mut self, now: Cycle, queue: &Queue<P>, registers: &Registers) {
        let free = queue.valid & !queue.blocked;
        let favoured = match (self.overdue, self.is_write_batch) {
            (0, _) if !self.batches_writes => Slots::MAX,
            (0, true) => queue.writes,
            (0, false) => !queue.writes,
            (overdue, _) => overdue,
        };
        // Started requests finish in either kind of batch, which hides the next batch's ACTs.
        let eligible = free & (favoured | queue.started);
        if self.coming[2] & !eligible != 0 {
            self.narrows_until = now + QUEUE_LAG;
        }
        self.coming[2] = eligible;

        self.age(now, queue.valid, registers);
        if self.ends_batch(free & !queue.started, queue, registers) {
            self.is_write_batch = !self.is_write_batch;
            self.batch_changed_at = now;
            self.wake_at = now + 1;
        }
    }

    /// Spares cycle `now` its tick if all that has changed is that `slot` has started.
    #[inline(always)]
    pub(super) fn note_started<P>(
        &mut self,
        now: Cycle,
        slot: Slots,
        queue: &Queue<P>,
        registers: &Registers,
    ) {
        self.coming[2] |= slot;
        if self.ends_batch(
            queue.valid & !queue.blocked & !queue.started,
            queue,
            registers,
        ) {
            self.wake_at = now;
        }
    }

    #[inline(always)]
    fn ends_batch<P>(&self, waiting: Slots, queue: &Queue<P>, registers: &Registers) -> bool {
        if !self.batches_writes {
            return false;
        }
        let (has_reads, has_writes) = (waiting & !queue.writes != 0, waiting & queue.writes != 0);
        if self.is_write_batch {
            has_reads & (!has_writes | (queue.write_count <= registers[Register::WriteLow]))
        } else {
            has_writes & (!has_reads | (queue.write_count >= registers[Register::WriteHigh]))
        }
    }

    #[inline(always)]
    fn age(&mut self, now: Cycle, valid: Slots, registers: &Registers) {
        if valid == 0 || self.overdue != 0 {
            self.period_ends = Cycle::NEVER;
        } else if self.period_ends == Cycle::NEVER {
            self.period_ends = now + u64::from(registers[Register::StarvationLimit].max(2) - 1);
        } else if now == self.period_ends {
            (self.overdue, self.old) = (self.old, valid);
            (self.period_ends, self.wake_at) = (Cycle::NEVER, now + 1);
            return;
        }
        self.wake_at = self.period_ends;
    }

    #[inline(always)]
    pub(super) fn forget(&mut self, now: Cycle, served: Slots) {
        self.wake_at = now;
        self.coming = self.coming.map(|eligible| eligible & !served);
        self.old &= !served;
        self.overdue &= !served;
    }

    /// Whether the Verilog's register says "write batch" in cycle `now + 1`.
    pub(super) fn shows_write_batch(&self, now: Cycle) -> bool {
        self.is_write_batch ^ (self.batch_changed_at + QUEUE_LAG > now + 1)
    }
}
