//! One channel: it picks at most one command a clock.
//!
//! The Verilog picks in one cycle and applies in the next, and keeps whatever a command could
//! affect out of the pick in between. So applying it at once, as here, gives the same commands.

mod apply;
mod status;

use super::data_bus::DataBus;
use super::dfi::Dfi;
use super::multiplexer::Multiplexer;
use super::queue::{Entry, Queue};
use super::rank_group::RankGroup;
use super::readiness::Readiness;
use super::scheduler::Scheduler;
use super::transfers::Transfers;
use super::{PICK_TO_PINS, Register, Registers};
use crate::common::slots::{Slot, Slots};
use crate::{Command, Cycle, Payload};
pub use status::ChannelState;

#[derive(Clone, Debug)]
pub(super) struct Channel<P> {
    index: u8,
    queue: Queue<P>,
    readiness: Readiness,
    scheduler: Scheduler,
    multiplexer: Multiplexer,
    ranks: RankGroup,
    bus: DataBus,
    pub(super) transfers: Transfers<P>,
    dfi: Dfi,
    /// The other half of a BL4 line.
    second_burst: Option<Command>,
    /// No tick before this cycle changes anything.
    pub(super) wake_at: Cycle,
}

impl<P: Payload> Channel<P> {
    pub(super) fn new(index: u8, now: Cycle, queue_depth: usize, registers: &Registers) -> Self {
        Self {
            index,
            queue: Queue::new(now, queue_depth, registers[Register::InOrder] != 0),
            readiness: Readiness::new(),
            scheduler: Scheduler::new(),
            multiplexer: Multiplexer::default(),
            ranks: RankGroup::new(now, registers),
            bus: DataBus::default(),
            transfers: Transfers::new(),
            dfi: Dfi::default(),
            second_burst: None,
            wake_at: now,
        }
    }

    #[inline(always)]
    pub(super) fn room_at(&self) -> Cycle {
        self.queue.room_at
    }

    /// Takes a request, ahead of the tick of cycle `now`.
    #[inline(always)]
    pub(super) fn admit(&mut self, now: Cycle, entry: &Entry<P>, registers: &Registers) {
        let (at, rank) = (entry.location, entry.location.rank_index());
        if self.queue.in_rank(rank) == 0 {
            self.ranks
                .turn_wanted(now, rank, self.queue.is_serving(rank), registers);
        }
        let slot = self.queue.insert(now, entry);
        let bank = &self.ranks[rank].banks[at.bank_index()];
        self.readiness.admit(now, slot.bit(), at.row, bank);
        (self.wake_at, self.scheduler.wake_at) = (now, now);
    }

    /// Ticks cycle `now`, and then the channel's own events before `until`. Returns the last cycle
    /// ticked. It stops where it has room for a request that `is_awaited`, or needs a response taken.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        mut now: Cycle,
        until: Cycle,
        is_awaited: bool,
        registers: &Registers,
        emit: &mut impl FnMut(Command),
    ) -> Cycle {
        loop {
            self.tick(now, registers, emit);
            let has_room = is_awaited && self.wake_at >= self.queue.room_at;
            if has_room || self.wake_at >= until || self.transfers.is_full() {
                return now;
            }
            now = self.wake_at;
        }
    }

    #[inline(always)]
    fn tick(&mut self, now: Cycle, registers: &Registers, emit: &mut impl FnMut(Command)) {
        self.readiness.advance_to(now);
        let eligible = self.scheduler.advance_to(now);
        if now <= self.scheduler.narrows_until {
            self.multiplexer.behind_hit = 0;
        }
        let mut wish = None;
        if now >= self.ranks.next_review() {
            wish = self.ranks.review(now, &mut self.queue, registers);
        }
        let Readiness {
            hits,
            misses,
            ready,
            ..
        } = self.readiness;
        let ready = ready & eligible & !self.queue.parked;

        let mut is_row_command = false;
        // First ready: an access, then upkeep, then ACT, then PRE.
        if let Some(burst) = self
            .second_burst
            .take_if(|burst| burst.cycle == now + PICK_TO_PINS)
        {
            self.send(burst, emit);
        } else if let Some(slot) = self.pick_access(now, ready & hits) {
            let command = self.access(now, slot, registers);
            self.send(command, emit);
        } else if let Some((rank, upkeep)) = wish.take() {
            let command = self.keep_up(now, rank, upkeep, registers);
            self.send(command, emit);
        } else if let Some(slot) =
            self.multiplexer
                .activate(now, ready & misses, &self.queue, &self.ranks)
        {
            let command = self.activate(now, slot, registers);
            is_row_command = true;
            self.send(command, emit);
        } else if let Some(slot) =
            self.multiplexer
                .precharge(ready & !hits & !misses, eligible & hits, &self.queue)
        {
            let command = self.precharge(now, slot, registers);
            is_row_command = true;
            self.send(command, emit);
        }
        if let Some((refused, _)) = wish {
            self.ranks.review_by(refused, now + 1);
        }

        if now >= self.scheduler.wake_at {
            self.scheduler.tick(now, &self.queue, registers);
        }
        // Under load the next cycle nearly always has a command too; asking costs more than trying.
        let is_loaded = is_row_command && self.queue.valid & !self.queue.started != 0;
        self.wake_at = if is_loaded {
            now + 1
        } else {
            self.next_event(now)
        };
    }

    #[inline(always)]
    fn pick_access(&self, now: Cycle, hits: Slots) -> Option<Slot> {
        Multiplexer::access(now, hits, &self.queue, &self.ranks, &self.bus)
            .filter(|_| !self.transfers.is_full())
    }

    #[inline(always)]
    fn send(&mut self, command: Command, emit: &mut impl FnMut(Command)) {
        self.dfi.send(command);
        emit(command);
    }

    #[inline(always)]
    fn next_event(&self, now: Cycle) -> Cycle {
        let ready = self.readiness.ready & self.scheduler.coming() & !self.queue.parked;
        let hits = ready & self.readiness.hits;
        let needs_row_command = ready & !hits & !self.multiplexer.behind_hit != 0;
        if needs_row_command || now < self.scheduler.narrows_until || self.second_burst.is_some() {
            return now + 1;
        }
        let access_at = match hits {
            0 => Cycle::NEVER,
            _ if !self.bus.access.is_done(now) => self.bus.access.done_at(),
            _ => Multiplexer::access_retry(hits, &self.queue, &self.ranks),
        };
        access_at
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
