//! What each command does to the queue and the ranks.

use super::Sequencer;
use crate::common::slots::{Slot, ones};
use crate::dram::queue::Entry;
use crate::dram::upkeep::Upkeep;
use crate::dram::{Location, MAX_BANKS, PagePolicy, Registers};
use crate::{Command, CommandKind, Cycle, Payload, RowOutcome};

/// A request whose RD or WR has been picked.
pub(crate) struct Access<P> {
    pub(crate) entry: Entry<P>,
    pub(crate) outcome: RowOutcome,
    pub(crate) command: Command,
}

/// Each command is dated with the cycle of its pick.
impl<P: Payload> Sequencer<P> {
    #[inline(always)]
    fn start(&mut self, now: Cycle, slot: Slot, registers: &Registers) {
        self.queue.started |= slot.bit();
        self.scheduler
            .note_started(now, slot.bit(), &self.queue, registers);
    }

    #[inline(always)]
    pub(crate) fn activate(&mut self, now: Cycle, slot: Slot, registers: &Registers) -> Command {
        let at = self.queue.location(slot);
        self.start(now, slot, registers);
        self.multiplexer.note_activate(now, at.rank_index());
        let rank = &mut self.ranks[at.rank_index()];
        rank.open(now, at.bank_index(), at.row, registers);

        let in_bank = self.queue.in_bank_of(at);
        let hits = self.queue.with_row(in_bank & !slot.bit(), at.row) | slot.bit();
        self.readiness
            .opened(in_bank, hits, &rank.banks[at.bank_index()]);
        Command {
            row: at.row,
            ..self.bank_command(now, CommandKind::Activate, at)
        }
    }

    #[inline(always)]
    pub(crate) fn precharge(&mut self, now: Cycle, slot: Slot, registers: &Registers) -> Command {
        let at = self.queue.location(slot);
        self.start(now, slot, registers);
        self.queue.precharged |= slot.bit();
        self.close(now, at.rank_index(), at.bank_index(), registers);
        self.bank_command(now, CommandKind::Precharge, at)
    }

    #[inline(always)]
    pub(crate) fn access(
        &mut self,
        now: Cycle,
        slot: Slot,
        retains: bool,
        registers: &Registers,
    ) -> Access<P> {
        let (entry, outcome) = self.queue.remove(now, slot, retains);
        let (at, is_write) = (entry.location, entry.is_write);
        let in_bank = self.queue.in_bank_of(at);
        self.scheduler.forget(now, slot.bit());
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

        let kind = match (is_write, registers.has_page_policy(PagePolicy::Closed)) {
            (false, false) => CommandKind::Read,
            (false, true) => CommandKind::ReadAutoPrecharge,
            (true, false) => CommandKind::Write,
            (true, true) => CommandKind::WriteAutoPrecharge,
        };
        let command = Command {
            column: at.column(),
            ..self.bank_command(now, kind, at)
        };
        Access {
            entry,
            outcome,
            command,
        }
    }

    #[inline(always)]
    pub(crate) fn keep_up(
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

    #[inline(always)]
    fn close(&mut self, now: Cycle, rank: usize, bank: usize, registers: &Registers) {
        let in_bank = self.queue.in_bank(rank, bank);
        self.ranks[rank].close(now, bank, registers);
        self.readiness
            .closed(in_bank, &self.ranks[rank].banks[bank]);
        self.multiplexer.behind_hit &= !in_bank;
    }

    #[inline(always)]
    fn bank_command(&self, now: Cycle, kind: CommandKind, at: Location) -> Command {
        Command {
            cycle: now,
            kind,
            channel: self.index,
            rank: at.rank,
            bank: at.bank,
            row: 0,
            column: 0,
        }
    }
}
