//! One rank: its banks, the timings they share, its refresh debt and its power state.

use core::hint::select_unpredictable;

use super::bank::{Bank, BankState};
use super::{MAX_BANKS, PICK_TO_PINS, PagePolicy, Register, Registers, Timeout};
use crate::Cycle;
use crate::common::slots::ones;
use crate::common::timer::Timer;

/// A rank's power state as the controller sees it, one clock ahead of the pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PowerState {
    /// CKE is high.
    #[default]
    Awake,
    /// CKE is low with a row open.
    ActivePowerDown,
    /// CKE is low with all rows closed.
    PrechargePowerDown,
    /// The devices refresh themselves.
    SelfRefresh,
}

impl PowerState {
    /// The names, by discriminant.
    pub const NAMES: [&str; 4] = ["AWAKE", "ACTIVE_PD", "PRECHARGE_PD", "SELF_REFRESH"];
}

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

/// What a rank asks for on its own account.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Upkeep {
    ClosePage { bank: u8 },
    PrechargeAll,
    Refresh,
    PowerDownEntry,
    PowerDownExit,
    SelfRefreshEntry,
    SelfRefreshExit,
}

/// A rank's next move.
pub(super) enum Plan {
    Now(Upkeep),
    /// Nothing before this cycle, unless a request or a refresh comes.
    NotBefore(Cycle),
}

/// All that decides an idle rank's future, with times relative to the present.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RankPhase {
    power: PowerState,
    owed: u8,
    depth: Option<Timeout>,
    remaining: [u64; 3],
}

const MOST_OWED: u8 = 15;
/// Clocks from a pick until the Verilog's registers show its effect.
const APPLY_CLOCKS: u32 = 2;

#[derive(Clone, Debug, Default)]
pub(super) struct Rank {
    pub(super) banks: [Bank; MAX_BANKS],
    open_banks: u8,
    pub(super) power: PowerState,
    owed: u8,

    /// Refreshes that fall due before this are the devices' own, in self-refresh.
    owes_from: Cycle,

    /// From the first to the second, the rank knows of no request in the queue.
    idle_since: Cycle,
    pub(super) wanted_from: Cycle,
    /// When each [`Timeout`] runs out.
    timeouts_at: [Cycle; 3],

    /// Blocks upkeep until the last command has reached the Verilog's timers.
    applied: Timer,
    /// Blocks every command: tRPA, tRFC, and the entry and exit delays.
    busy: Timer,
    /// tRRD and tFAW together.
    pub(super) activate: Timer,
    recent_activates: [Timer; 4],
    oldest_activate: usize,
    pub(super) read: Timer,
    sleep: Timer,
    /// The latest of the banks' precharge timers, and of their activate timers.
    all_precharge: Timer,
    all_activate: Timer,
}

impl Rank {
    /// Whether the queue's commands may go to this rank.
    #[inline]
    pub(super) fn is_serving(&self, now: Cycle, registers: &Registers) -> bool {
        self.power == PowerState::Awake && self.busy.is_done(now) && !self.must_refresh(registers)
    }

    #[inline]
    fn must_refresh(&self, registers: &Registers) -> bool {
        u32::from(self.owed) >= registers[Register::MaxOwed]
    }

    /// The deepest timeout that has run out.
    #[inline]
    fn depth(&self, now: Cycle) -> Option<Timeout> {
        let has_run_out = |timeout: &Timeout| now >= self.timeouts_at[*timeout as usize];
        let deepest = Timeout::ALL.into_iter().rev().find(has_run_out);
        deepest.filter(|_| now < self.wanted_from)
    }

    #[inline]
    fn is_idle(&self, now: Cycle) -> bool {
        self.idle_since <= now && now < self.wanted_from
    }

    /// The next cycle in which the rank turns idle or wanted, or a timeout runs out.
    #[inline]
    pub(super) fn next_change(&self, now: Cycle) -> Cycle {
        let ahead = |at: Cycle| if at > now { at } else { Cycle::NEVER };
        if now >= self.wanted_from {
            return Cycle::NEVER;
        }
        let [first, second, third] = self.timeouts_at.map(ahead);
        let timeout = first.min(second).min(third).min(self.wanted_from);
        match self.owed {
            0 => timeout,
            _ => timeout.min(ahead(self.idle_since)),
        }
    }

    /// No upkeep comes before this.
    #[inline]
    pub(super) fn free_at(&self) -> Cycle {
        self.busy.max(self.applied).done_at()
    }

    /// The priority list of what a rank does for itself.
    #[inline]
    pub(super) fn plan(&self, now: Cycle, registers: &Registers) -> Plan {
        if now < self.free_at() {
            return Plan::NotBefore(self.free_at());
        }
        let depth = self.depth(now);
        let (expired_bank, next_expiry) = self.page_expiry(now, registers);
        let (upkeep, legal_at) = match self.power {
            PowerState::Awake => self.plan_awake(now, depth, expired_bank, registers),
            PowerState::SelfRefresh => {
                let stays = depth == Some(Timeout::SelfRefresh);
                (
                    Upkeep::SelfRefreshExit,
                    if stays { Cycle::NEVER } else { now },
                )
            }
            PowerState::ActivePowerDown | PowerState::PrechargePowerDown => {
                let is_right_depth = match depth {
                    Some(Timeout::PowerDown) => true,
                    Some(Timeout::PrechargePowerDown) => self.open_banks == 0,
                    Some(Timeout::SelfRefresh) | None => false,
                };
                let stays = is_right_depth && self.owed == 0 && expired_bank.is_none();
                (
                    Upkeep::PowerDownExit,
                    if stays { Cycle::NEVER } else { now },
                )
            }
        };
        if now >= legal_at {
            Plan::Now(upkeep)
        } else {
            Plan::NotBefore(legal_at.min(next_expiry).min(self.next_change(now)))
        }
    }

    #[inline]
    fn plan_awake(
        &self,
        now: Cycle,
        depth: Option<Timeout>,
        expired_bank: Option<u8>,
        registers: &Registers,
    ) -> (Upkeep, Cycle) {
        let refreshes = self.must_refresh(registers) || self.owed > 0 && self.is_idle(now);
        let closes = refreshes || depth.is_some_and(|depth| depth != Timeout::PowerDown);
        let settled = self.all_precharge.max(self.all_activate);
        let may_sleep_at = settled.max(self.sleep).done_at();

        if closes && self.open_banks != 0 {
            (Upkeep::PrechargeAll, self.all_precharge.done_at())
        } else if refreshes {
            (Upkeep::Refresh, settled.done_at())
        } else if let Some(bank) = expired_bank {
            (Upkeep::ClosePage { bank }, now)
        } else {
            match depth {
                Some(Timeout::SelfRefresh) => (Upkeep::SelfRefreshEntry, may_sleep_at),
                Some(_) => (Upkeep::PowerDownEntry, may_sleep_at),
                None => (Upkeep::PowerDownEntry, Cycle::NEVER),
            }
        }
    }

    /// The lowest bank whose page has timed out, and when the next one will.
    #[inline]
    fn page_expiry(&self, now: Cycle, registers: &Registers) -> (Option<u8>, Cycle) {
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
        let busy_for = match upkeep {
            Upkeep::ClosePage { .. } => {
                self.busy = self.applied;
                return;
            }
            Upkeep::PrechargeAll => Register::TRpa,
            Upkeep::Refresh => {
                self.owed = self.owed.saturating_sub(1);
                Register::TRfc
            }
            Upkeep::PowerDownEntry => {
                self.power = match self.open_banks {
                    0 => PowerState::PrechargePowerDown,
                    _ => PowerState::ActivePowerDown,
                };
                Register::PowerDownEntry
            }
            Upkeep::PowerDownExit => {
                self.power = PowerState::Awake;
                self.sleep.hold(picked, registers[Register::TCke]);
                match self.open_banks {
                    0 => Register::PrechargePowerDownExit,
                    _ => Register::ActivePowerDownExit,
                }
            }
            Upkeep::SelfRefreshEntry => {
                self.power = PowerState::SelfRefresh;
                self.owes_from = Cycle::NEVER;
                Register::SelfRefreshEntry
            }
            Upkeep::SelfRefreshExit => {
                self.power = PowerState::Awake;
                // JEDEC asks for one REF before the next self-refresh.
                self.owed = 1;
                self.owes_from = picked + APPLY_CLOCKS.into();
                self.read.hold(picked, registers[Register::TXsrd]);
                self.sleep.hold(picked, registers[Register::TXsrd]);
                Register::SelfRefreshExit
            }
        };
        self.busy = Timer::after(picked, registers[busy_for]);
    }

    /// Whether a refresh that falls due in cycle `now` adds to the debt.
    #[inline]
    pub(super) fn owes(&self, now: Cycle) -> bool {
        now >= self.owes_from && self.owed < MOST_OWED
    }

    #[inline]
    pub(super) fn owe_refresh(&mut self) {
        self.owed += 1;
    }

    /// Records that the queue's last request for rank `index` is gone from cycle `from`.
    #[inline]
    pub(super) fn turn_idle(&mut self, from: Cycle, index: usize, registers: &Registers) {
        self.idle_since = from;
        self.wanted_from = Cycle::NEVER;
        self.load_timeouts(index, registers);
    }

    /// Turns the timeout registers of rank `index` into deadlines.
    #[inline]
    pub(super) fn load_timeouts(&mut self, index: usize, registers: &Registers) {
        for timeout in Timeout::ALL {
            self.timeouts_at[timeout as usize] = match registers.timeout(timeout, index) {
                Timeout::OFF => Cycle::NEVER,
                // The Verilog registers the comparison, hence one clock more.
                clocks => self.idle_since + u64::from(clocks) + 1,
            };
        }
    }

    /// The rank's phase, once its rows are closed and its last request has left no trace.
    pub(super) fn phase(&self, now: Cycle) -> Option<RankPhase> {
        // A timer that has just run out is still running at the pins, where state times are counted.
        let seen = Cycle(now.0.saturating_sub(PICK_TO_PINS));
        let last_timer = (self.recent_activates.into_iter())
            .chain([self.activate, self.all_precharge, self.all_activate])
            .reduce(Timer::max)?;
        (self.is_idle(now) && self.open_banks == 0 && last_timer.is_done(seen)).then(|| RankPhase {
            power: self.power,
            owed: self.owed,
            depth: self.depth(now),
            remaining: [self.busy, self.read, self.sleep].map(|timer| timer.remaining(seen)),
        })
    }

    pub(super) fn skip(&mut self, clocks: u64) {
        for timer in [&mut self.busy, &mut self.read, &mut self.sleep] {
            timer.skip(clocks);
        }
    }

    pub(super) fn state(&self, now: Cycle) -> RankState {
        RankState {
            power: self.power,
            refreshes_owed: self.owed,
            banks: self.banks.each_ref().map(|bank| bank.state(now)),
        }
    }
}
