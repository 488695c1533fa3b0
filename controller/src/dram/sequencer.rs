//! A channel's requests and ranks: which commands could go now, and what each does. What carries
//! them to the devices, and how many at once, is the channel's business.
//!
//! The Verilog picks in one cycle and applies in the next, and keeps whatever a command could
//! affect out of the pick in between. So applying it at once, as here, gives the same commands.

mod apply;
mod retention;
mod status;

use super::multiplexer::Multiplexer;
use super::queue::{Entry, Queue};
use super::rank_group::RankGroup;
use super::readiness::Readiness;
use super::scheduler::Scheduler;
use super::upkeep::Upkeep;
use super::{Location, Parameters, Register, Registers};
use crate::common::slots::{Slot, Slots};
use crate::{Cycle, Payload};
pub(crate) use apply::Access;
pub use status::ChannelState;

/// The part that every kind of channel has.
#[derive(Clone, Debug)]
pub struct Sequencer<P> {
    index: u8,
    pub(crate) queue: Queue<P>,
    readiness: Readiness,
    scheduler: Scheduler,
    multiplexer: Multiplexer,
    pub(crate) ranks: RankGroup,
    /// No tick of the channel before this cycle changes anything.
    pub(crate) wake_at: Cycle,
}

/// What competes in one cycle.
pub(crate) struct Bids {
    /// Requests whose bank can take their RD or WR, their ACT and their PRE.
    pub(crate) hits: Slots,
    misses: Slots,
    conflicts: Slots,
    eligible_hits: Slots,
    /// A rank's upkeep, which the channel takes from here if it grants it.
    pub(crate) wish: Option<(usize, Upkeep)>,
}

impl Bids {
    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.hits | self.misses | self.conflicts == 0 && self.wish.is_none()
    }
}

impl<P: Payload> Sequencer<P> {
    pub(crate) fn new(
        index: u8,
        now: Cycle,
        parameters: Parameters,
        registers: &Registers,
    ) -> Self {
        let is_in_order = registers[Register::InOrder] != 0;
        Self {
            index,
            queue: Queue::new(now, parameters.queue_depth(), is_in_order),
            readiness: Readiness::new(),
            scheduler: Scheduler::new(!parameters.is_buffered()),
            multiplexer: Multiplexer::default(),
            ranks: RankGroup::new(now, registers),
            wake_at: now,
        }
    }

    /// Whether no request is waiting or retained.
    pub(crate) fn is_empty(&self) -> bool {
        self.queue.valid | self.queue.retained == 0
    }

    /// Takes a request, ahead of the tick of cycle `now`.
    #[inline(always)]
    pub(crate) fn admit(&mut self, now: Cycle, entry: &Entry<P>, registers: &Registers) {
        let slot = self.queue.insert(now, entry);
        self.welcome(now, slot, entry.location, registers);
    }

    /// Tells the other parts of a request that has begun to wait.
    #[inline(always)]
    fn welcome(&mut self, now: Cycle, slot: Slot, at: Location, registers: &Registers) {
        let rank = at.rank_index();
        if self.queue.in_rank(rank) == slot.bit() {
            self.ranks
                .turn_wanted(now, rank, self.queue.is_serving(rank), registers);
        }
        let bank = &self.ranks[rank].banks[at.bank_index()];
        self.readiness.admit(now, slot.bit(), at.row, bank);
        (self.wake_at, self.scheduler.wake_at) = (now, now);
    }

    /// Opens cycle `now`.
    #[inline(always)]
    pub(crate) fn bids(&mut self, now: Cycle, registers: &Registers) -> Bids {
        self.readiness.advance_to(now);
        let eligible = self.scheduler.advance_to(now);
        if now <= self.scheduler.narrows_until {
            self.multiplexer.behind_hit = 0;
        }
        let mut wish = None;
        if now >= self.ranks.next_review() {
            wish = self.ranks.review(now, &mut self.queue, registers);
        }
        let Readiness { hits, misses, .. } = self.readiness;
        let ready = self.readiness.ready & eligible & !self.queue.parked;
        Bids {
            hits: ready & hits,
            misses: ready & misses,
            conflicts: ready & !hits & !misses,
            eligible_hits: eligible & hits,
            wish,
        }
    }

    #[inline(always)]
    pub(crate) fn find_activate(&self, now: Cycle, bids: &Bids) -> Option<Slot> {
        self.multiplexer
            .activate(now, bids.misses, &self.queue, &self.ranks)
    }

    #[inline(always)]
    pub(crate) fn find_precharge(&mut self, bids: &Bids) -> Option<Slot> {
        self.multiplexer
            .precharge(bids.conflicts, bids.eligible_hits, &self.queue)
    }

    /// Closes cycle `now`.
    #[inline(always)]
    pub(crate) fn settle(&mut self, now: Cycle, bids: Bids, registers: &Registers) {
        if let Some((refused, _)) = bids.wish {
            self.ranks.review_by(refused, now + 1);
        }
        if now >= self.scheduler.wake_at {
            self.scheduler.tick(now, &self.queue, registers);
        }
    }

    /// Whether any request has yet to get its first command.
    #[inline(always)]
    pub(crate) fn has_unstarted(&self) -> bool {
        self.queue.valid & !self.queue.started != 0
    }

    /// The next cycle to tick. No access to the requests given to `access_at` comes before its answer.
    #[inline(always)]
    pub(crate) fn next_event(&self, now: Cycle, access_at: impl FnOnce(Slots) -> Cycle) -> Cycle {
        let ready = self.readiness.ready & self.scheduler.coming() & !self.queue.parked;
        let hits = ready & self.readiness.hits;
        let row_commands = ready & !hits & !self.multiplexer.behind_hit;
        if row_commands & self.scheduler.next() != 0 || now < self.scheduler.narrows_until {
            return now + 1;
        }
        let command_at = match (row_commands, hits) {
            (0, 0) => Cycle::NEVER,
            (0, _) if hits & self.scheduler.next() != 0 => access_at(hits),
            _ => now + self.scheduler.clocks_to_eligible(row_commands | hits),
        };
        command_at
            .min(self.readiness.next_change(now))
            .min(self.ranks.next_review())
            .min(self.scheduler.wake_at)
            .max(now + 1)
    }

    /// Follows the tick of cycle `now`.
    #[inline(always)]
    pub(super) fn owe_refresh(&mut self, now: Cycle, rank: usize) {
        if self.ranks[rank].keeper.owes(now) {
            self.ranks[rank].keeper.owe_refresh();
            self.ranks.review_by(rank, now + 1);
            self.wake_at = now + 1;
        }
    }

    pub(super) fn load_timeouts(&mut self, now: Cycle, registers: &Registers) {
        self.ranks.load_timeouts(now + 1, registers);
        self.wake_at = now + 1;
    }

    pub(super) fn skip(&mut self, now: Cycle, clocks: u64) {
        self.ranks.skip(now, clocks);
        self.wake_at = now + clocks;
    }
}
