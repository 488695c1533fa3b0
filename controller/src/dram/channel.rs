//! One channel: it picks at most one command a clock.
//!
//! The Verilog picks in one cycle and applies in the next, and keeps whatever a command could
//! affect out of the pick in between. So applying it at once, as here, gives the same commands.

use super::data_bus::DataBus;
use super::dfi::Dfi;
use super::multiplexer::Multiplexer;
use super::queue::{Entry, Queue};
use super::rank::{RankPhase, Upkeep};
use super::rank_group::RankGroup;
use super::readiness::Readiness;
use super::response_port::ResponsePort;
use super::scheduler::Scheduler;
use super::transfers::Transfers;
use super::{
    Location, MAX_BANKS, MAX_RANKS, PICK_TO_PINS, PagePolicy, Pins, PowerState, RankState,
    Register, Registers,
};
use crate::common::slots::{Slot, Slots, ones};
use crate::{Command, CommandKind, Cycle, Payload};

/// What a channel shows on the status outputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChannelState {
    /// Requests in the queue.
    pub queue_level: u8,
    /// Whether writes are favoured over reads.
    pub is_write_batch: bool,
    /// Its ranks; those that are not populated stay awake and idle.
    pub ranks: [RankState; MAX_RANKS],
}

/// A BL4 burst moves half a line.
const HALF_LINE_COLUMNS: u16 = 4;
const HALF_LINE_CLOCKS: u64 = 2;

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

    #[inline]
    pub(super) fn room_at(&self) -> Cycle {
        self.queue.room_at
    }

    /// Takes a request, ahead of the tick of cycle `now`.
    #[inline]
    pub(super) fn admit(&mut self, now: Cycle, entry: &Entry<P>, registers: &Registers) {
        let (at, rank) = (entry.location, entry.location.rank_index());
        if self.queue.in_rank(rank) == 0 {
            self.ranks
                .turn_wanted(now, rank, self.queue.is_serving(rank), registers);
        }
        let slot = self.queue.insert(now, entry);
        let bank = &self.ranks[rank].banks[at.bank_index()];
        self.readiness.admit(now, slot.bit(), at.row, bank);
        self.wake_at = now;
    }

    #[inline]
    pub(super) fn tick(
        &mut self,
        now: Cycle,
        responses: &mut ResponsePort,
        registers: &Registers,
        emit: &mut impl FnMut(Command),
    ) {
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

        // First ready: an access, then upkeep, then ACT, then PRE.
        if let Some(burst) = self
            .second_burst
            .take_if(|burst| burst.cycle == now + PICK_TO_PINS)
        {
            self.send(burst, emit);
        } else if let Some(slot) = self.pick_access(now, ready & hits) {
            let command = self.access(now, slot, responses, registers);
            self.send(command, emit);
        } else if let Some((rank, upkeep)) = wish.take() {
            let command = self.keep_up(now, rank, upkeep, registers);
            self.send(command, emit);
        } else if let Some(slot) =
            self.multiplexer
                .activate(now, ready & misses, &self.queue, &self.ranks)
        {
            let command = self.activate(now, slot, registers);
            self.send(command, emit);
        } else if let Some(slot) =
            self.multiplexer
                .precharge(ready & !hits & !misses, eligible & hits, &self.queue)
        {
            let command = self.precharge(now, slot, registers);
            self.send(command, emit);
        }
        if let Some((refused, _)) = wish {
            self.ranks.review_by(refused, now + 1);
        }

        self.scheduler.tick(now, &self.queue, registers);
        self.wake_at = self.next_event(now);
    }

    #[inline]
    fn pick_access(&self, now: Cycle, hits: Slots) -> Option<Slot> {
        Multiplexer::access(now, hits, &self.queue, &self.ranks, &self.bus)
            .filter(|_| !self.transfers.is_full())
    }

    #[inline]
    fn send(&mut self, command: Command, emit: &mut impl FnMut(Command)) {
        self.dfi.send(command);
        emit(command);
    }

    #[inline]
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
    }

    #[inline]
    fn activate(&mut self, now: Cycle, slot: Slot, registers: &Registers) -> Command {
        let at = self.queue.location(slot);
        let rank = &mut self.ranks[at.rank_index()];
        rank.open(now, at.bank_index(), at.row, registers);

        let in_bank = self.queue.in_bank_of(at);
        let hits = self.queue.with_row(in_bank, at.row);
        self.queue.started |= slot.bit();
        self.readiness
            .opened(in_bank, hits, &rank.banks[at.bank_index()]);
        Command {
            row: at.row,
            ..self.bank_command(now, CommandKind::Activate, at)
        }
    }

    #[inline]
    fn precharge(&mut self, now: Cycle, slot: Slot, registers: &Registers) -> Command {
        let at = self.queue.location(slot);
        self.queue.started |= slot.bit();
        self.queue.precharged |= slot.bit();
        self.close(now, at.rank_index(), at.bank_index(), registers);
        self.bank_command(now, CommandKind::Precharge, at)
    }

    #[inline]
    fn access(
        &mut self,
        now: Cycle,
        slot: Slot,
        responses: &mut ResponsePort,
        registers: &Registers,
    ) -> Command {
        let (entry, outcome) = self.queue.remove(now, slot);
        let (at, is_write) = (entry.location, entry.is_write);
        let in_bank = self.queue.in_bank_of(at);
        self.scheduler.forget(slot.bit());
        self.multiplexer.behind_hit &= !(in_bank | slot.bit());

        let rank = &mut self.ranks[at.rank_index()];
        let earlier = rank.banks[at.bank_index()].precharge;
        rank.transfer(now, at.bank_index(), is_write, registers);
        let bank = &rank.banks[at.bank_index()];
        self.readiness.served(slot.bit(), in_bank, earlier, bank);
        if registers.has_page_policy(PagePolicy::Timeout) {
            let expires_at = bank.expires_at();
            self.ranks.review_by(at.rank_index(), expires_at);
        }
        if self.queue.in_rank(at.rank_index()) == 0 {
            self.ranks.turn_idle(now, at.rank_index(), registers);
        }
        self.bus.transfer(now, at.rank_index(), is_write, registers);
        self.transfers
            .start(now + PICK_TO_PINS, &entry, outcome, registers);
        responses.expect(self.transfers.done_at());

        let kind = |closes| match (is_write, closes) {
            (false, false) => CommandKind::Read,
            (false, true) => CommandKind::ReadAutoPrecharge,
            (true, false) => CommandKind::Write,
            (true, true) => CommandKind::WriteAutoPrecharge,
        };
        let closes = registers.has_page_policy(PagePolicy::Closed);
        let whole = Command {
            column: at.column(),
            ..self.bank_command(now, kind(closes), at)
        };
        if !registers.is_burst_of_four() {
            return whole;
        }
        self.second_burst = Some(Command {
            cycle: whole.cycle + HALF_LINE_CLOCKS,
            column: whole.column + HALF_LINE_COLUMNS,
            ..whole
        });
        Command {
            kind: kind(false),
            ..whole
        }
    }

    #[inline]
    fn keep_up(
        &mut self,
        now: Cycle,
        rank: usize,
        upkeep: Upkeep,
        registers: &Registers,
    ) -> Command {
        for bank in ones(self.ranks[rank].banks_closed_by(upkeep).into()) {
            self.close(now, rank, bank % MAX_BANKS, registers);
        }
        self.ranks.apply(now, rank, upkeep, registers);
        self.queue.set_serving(rank, false);

        let (kind, bank) = match upkeep {
            Upkeep::ClosePage { bank } => (CommandKind::Precharge, bank),
            Upkeep::PrechargeAll => (CommandKind::PrechargeAll, 0),
            Upkeep::Refresh => (CommandKind::Refresh, 0),
            Upkeep::PowerDownEntry => (CommandKind::PowerDownEntry, 0),
            Upkeep::PowerDownExit => (CommandKind::PowerDownExit, 0),
            Upkeep::SelfRefreshEntry => (CommandKind::SelfRefreshEntry, 0),
            Upkeep::SelfRefreshExit => (CommandKind::SelfRefreshExit, 0),
        };
        let at = Location {
            rank: rank as u8,
            bank,
            ..Location::default()
        };
        self.bank_command(now, kind, at)
    }

    #[inline]
    fn close(&mut self, now: Cycle, rank: usize, bank: usize, registers: &Registers) {
        let in_bank = self.queue.in_bank(rank, bank);
        self.ranks[rank].close(now, bank, registers);
        self.readiness
            .closed(in_bank, &self.ranks[rank].banks[bank]);
        self.multiplexer.behind_hit &= !in_bank;
    }

    #[inline]
    fn bank_command(&self, now: Cycle, kind: CommandKind, at: Location) -> Command {
        Command {
            cycle: now + PICK_TO_PINS,
            kind,
            channel: self.index,
            rank: at.rank,
            bank: at.bank,
            row: 0,
            column: 0,
        }
    }

    /// Follows the tick of cycle `now`.
    #[inline]
    pub(super) fn owe_refresh(&mut self, now: Cycle, rank: usize) {
        if self.ranks[rank].owes(now) {
            self.ranks[rank].owe_refresh();
            self.ranks.review_by(rank, now + 1);
            self.wake_at = now + 1;
        }
    }

    pub(super) fn load_timeouts(&mut self, now: Cycle, registers: &Registers) {
        self.ranks.load_timeouts(now + 1, registers);
        self.wake_at = now + 1;
    }

    /// Whether any pin but CKE is active in cycle `now`, or about to be.
    #[inline]
    pub(super) fn is_using_pins(&self, now: Cycle) -> bool {
        self.dfi.pending(now).next().is_some() || !self.transfers.is_empty()
    }

    pub(super) fn pins(&self, now: Cycle, registers: &Registers) -> Pins {
        let awake = self
            .ranks
            .iter()
            .enumerate()
            .fold(0, |awake, (index, rank)| {
                awake | u16::from(rank.power == PowerState::Awake) << index
            });
        self.dfi.pins(now, awake, &self.transfers, registers)
    }

    /// The state in cycle `now + 1`, given the rank whose refresh is `due` in cycle `now`.
    pub(super) fn next_state(&self, now: Cycle, due: Option<usize>) -> ChannelState {
        let mut state = ChannelState {
            queue_level: self.queue.valid.count_ones() as u8,
            is_write_batch: self.scheduler.shows_write_batch(now),
            ..ChannelState::default()
        };
        for (state, rank) in state.ranks.iter_mut().zip(self.ranks.iter()) {
            *state = rank.state(now + 1);
        }
        if let Some(rank) = due.filter(|&rank| self.ranks[rank].owes(now)) {
            state.ranks[rank].refreshes_owed += 1;
        }
        state
    }

    /// Adds the ranks' phases to `phases`, if they are all that decides the channel's future.
    pub(super) fn add_phases(&self, now: Cycle, phases: &mut Vec<RankPhase>) -> Option<()> {
        let is_at_rest = self.queue.valid == 0 && !self.is_using_pins(now);
        is_at_rest.then_some(())?;
        for rank in self.ranks.iter() {
            phases.push(rank.phase(now)?);
        }
        Some(())
    }

    pub(super) fn next_timeout(&self, now: Cycle) -> Cycle {
        let timeouts = self.ranks.iter().map(|rank| rank.next_change(now));
        timeouts.min().unwrap_or(Cycle::NEVER)
    }

    pub(super) fn skip(&mut self, now: Cycle, clocks: u64) {
        self.ranks.skip(now, clocks);
        self.wake_at = now + clocks;
    }
}
