//! Keeps requests until a link that can lose commands has confirmed them.

use super::Sequencer;
use crate::common::slots::Slot;
use crate::dram::Registers;
use crate::dram::multiplexer::Multiplexer;
use crate::dram::rank_group::RankGroup;
use crate::dram::readiness::Readiness;
use crate::dram::scheduler::Scheduler;
use crate::{Cycle, Payload};

impl<P: Payload> Sequencer<P> {
    /// The access of the retained `slot` was confirmed in cycle `at`.
    #[inline(always)]
    pub(crate) fn release(&mut self, at: Cycle, slot: Slot) {
        if self.queue.blocked != 0 {
            self.scheduler.wake_at = at;
        }
        self.queue.release(at, slot);
    }

    /// Whether a release would let a request go on, so that it must not be left for later.
    #[inline(always)]
    pub(crate) fn awaits_release(&self) -> bool {
        self.queue.blocked != 0 || self.queue.room_at == Cycle::NEVER
    }

    /// The link is down: no request competes or enters, and all ranks count as in self-refresh.
    pub(crate) fn suspend(&mut self, now: Cycle, registers: &Registers) {
        self.queue.retain_all();
        self.queue.room_at = Cycle::NEVER;
        self.readiness = Readiness::new();
        self.scheduler = Scheduler::new(false);
        self.multiplexer = Multiplexer::default();
        self.ranks = RankGroup::parked(now, registers);
    }

    /// The link is up again from cycle `now`, and every request is as if admitted then.
    pub(crate) fn resume(&mut self, now: Cycle, registers: &Registers) {
        self.ranks = RankGroup::parked(now, registers);
        while self.queue.retained != 0 {
            let slot = self.queue.oldest(self.queue.retained);
            self.queue.restore(slot);
            self.welcome(now, slot, self.queue.location(slot), registers);
        }
        self.queue.open_from(now + 2);
    }
}
