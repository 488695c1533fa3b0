//! One rank: its banks, and the timings that they share.

use core::hint::select_unpredictable;

use super::bank::{Bank, BankState};
use super::upkeep::{Keeper, Plan, PowerState, Upkeep};
use super::{APPLY_CLOCKS, MAX_BANKS, PagePolicy, Register, Registers, Timeout};
use crate::Cycle;
use crate::common::slots::ones;
use crate::common::timer::Timer;

/// What a rank shows on the status outputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RankState {
    /// Its power state.
    pub power: PowerState,
    /// Refreshes that have fallen due and not been issued.
    pub refreshes_owed: u8,
    /// Its banks' states.
    pub banks: [BankState; MAX_BANKS],
}

/// All that decides an idle rank's future, with times relative to the present.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RankPhase {
    power: PowerState,
    owed: u8,
    depth: Option<Timeout>,
    remaining: [u64; 3],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rank {
    pub(super) banks: [Bank; MAX_BANKS],
    pub(super) open_banks: u8,
    pub(super) keeper: Keeper,

    /// Blocks upkeep until the last command has reached the Verilog's timers.
    applied: Timer,
    /// tRRD and tFAW together.
    pub(super) activate: Timer,
    recent_activates: [Timer; 4],
    oldest_activate: usize,
    pub(crate) read: Timer,
    pub(super) sleep: Timer,
    /// The latest of the banks' precharge timers, and of their activate timers.
    pub(super) all_precharge: Timer,
    pub(super) all_activate: Timer,
}

impl Rank {
    /// No upkeep comes before this.
    #[inline]
    pub(super) fn free_at(&self) -> Cycle {
        self.keeper.busy.max(self.applied).done_at()
    }

    #[inline(always)]
    pub(super) fn plan(&self, now: Cycle, registers: &Registers) -> Plan {
        self.keeper.plan(now, self, registers)
    }

    /// The lowest bank whose page has timed out, and when the next one will.
    #[inline]
    pub(super) fn page_expiry(&self, now: Cycle, registers: &Registers) -> (Option<u8>, Cycle) {
        let (mut expired, mut next) = (None, Cycle::NEVER);
        if registers.has_page_policy(PagePolicy::Timeout) {
            for bank in ones(self.open_banks.into()) {
                match self.banks[bank % MAX_BANKS].expires_at() {
                    at if at > now => next = next.min(at),
                    _ => expired = expired.or(Some(bank as u8)),
                }
            }
        }
        (expired, next)
    }

    #[inline]
    pub(super) fn open(&mut self, picked: Cycle, bank: usize, row: u16, registers: &Registers) {
        self.banks[bank].open(picked, row, registers);
        self.open_banks |= 1 << bank;
        self.applied = Timer::after(picked, APPLY_CLOCKS);
        self.all_precharge = self.all_precharge.max(self.banks[bank].precharge);
        self.all_activate = self.all_activate.max(self.banks[bank].activate);

        self.recent_activates[self.oldest_activate % 4] =
            Timer::after(picked, registers[Register::TFaw]);
        self.oldest_activate += 1;
        self.activate = self.recent_activates[self.oldest_activate % 4];
        self.activate.hold(picked, registers[Register::TRrd]);
    }

    #[inline]
    pub(super) fn transfer(
        &mut self,
        picked: Cycle,
        bank: usize,
        is_write: bool,
        registers: &Registers,
    ) {
        let to_sleep =
            select_unpredictable(is_write, Register::WriteToSleep, Register::ReadToSleep);
        let to_read = select_unpredictable(is_write, registers[Register::WriteToRead], 0);
        self.read.hold(picked, to_read);
        self.sleep.hold(picked, registers[to_sleep]);
        self.applied = Timer::after(picked, APPLY_CLOCKS);
        self.banks[bank].transfer(picked, is_write, registers);
        self.all_precharge = self.all_precharge.max(self.banks[bank].precharge);
        if registers.has_page_policy(PagePolicy::Closed) {
            self.banks[bank].close_by_itself(registers);
            self.note_closed(bank);
        }
    }

    #[inline]
    pub(super) fn close(&mut self, picked: Cycle, bank: usize, registers: &Registers) {
        self.applied = Timer::after(picked, APPLY_CLOCKS);
        self.banks[bank].close(picked, registers);
        self.note_closed(bank);
    }

    #[inline]
    fn note_closed(&mut self, bank: usize) {
        self.open_banks &= !(1 << bank);
        self.all_activate = self.all_activate.max(self.banks[bank].activate);
    }

    /// The banks that `upkeep` would close, one bit each.
    #[inline]
    pub(super) fn banks_closed_by(&self, upkeep: Upkeep) -> u8 {
        match upkeep {
            Upkeep::ClosePage { bank } => 1 << bank,
            Upkeep::PrechargeAll => self.open_banks,
            _ => 0,
        }
    }

    /// Applies all of `upkeep` but the closing of banks.
    #[inline]
    pub(super) fn apply(&mut self, picked: Cycle, upkeep: Upkeep, registers: &Registers) {
        self.keeper
            .apply(picked, upkeep, self.open_banks != 0, registers);
        match upkeep {
            Upkeep::PowerDownExit => self.sleep.hold(picked, registers[Register::TCke]),
            Upkeep::SelfRefreshExit => {
                self.read.hold(picked, registers[Register::TXsrd]);
                self.sleep.hold(picked, registers[Register::TXsrd]);
            }
            _ => {}
        }
    }

    /// The rank's phase, once its rows are closed and its last request has left no trace.
    pub(super) fn phase(&self, now: Cycle, pick_to_pins: u64) -> Option<RankPhase> {
        // A timer that has just run out is still running at the pins, where state times are counted.
        let seen = Cycle(now.0.saturating_sub(pick_to_pins));
        let last_timer = (self.recent_activates.into_iter())
            .chain([self.activate, self.all_precharge, self.all_activate])
            .reduce(Timer::max)?;
        (self.keeper.is_idle(now) && self.open_banks == 0 && last_timer.is_done(seen)).then(|| {
            RankPhase {
                power: self.keeper.power,
                owed: self.keeper.owed,
                depth: self.keeper.depth(now),
                remaining: [self.keeper.busy, self.read, self.sleep]
                    .map(|timer| timer.remaining(seen)),
            }
        })
    }

    pub(super) fn skip(&mut self, clocks: u64) {
        for timer in [&mut self.keeper.busy, &mut self.read, &mut self.sleep] {
            timer.skip(clocks);
        }
    }

    pub(super) fn state(&self, now: Cycle) -> RankState {
        RankState {
            power: self.keeper.power,
            refreshes_owed: self.keeper.owed,
            banks: self.banks.each_ref().map(|bank| bank.state(now)),
        }
    }
}
