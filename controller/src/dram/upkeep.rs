//! What one rank does on its own account: refresh, page timeouts, power-down and self-refresh.

use super::rank::Rank;
use super::{APPLY_CLOCKS, Register, Registers, Timeout};
use crate::Cycle;
use crate::common::timer::Timer;

/// A rank's power state as the controller sees it, ahead of the pins.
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

/// What a rank asks for on its own account.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Upkeep {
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

const MOST_OWED: u8 = 15;

#[derive(Clone, Debug, Default)]
pub(super) struct Keeper {
    pub(super) power: PowerState,
    pub(super) owed: u8,
    /// Its rows were closed for a refresh, which a request must not put off again.
    is_committed: bool,

    /// Refreshes that fall due before this are the devices' own, in self-refresh.
    owes_from: Cycle,

    /// From the first to the second, the rank knows of no request in the queue.
    idle_since: Cycle,
    pub(super) wanted_from: Cycle,
    /// When each [`Timeout`] runs out.
    timeouts_at: [Cycle; 3],

    /// Blocks every command: tRPA, tRFC, and the entry and exit delays.
    pub(super) busy: Timer,
}

impl Keeper {
    /// Records that something else has put the rank into self-refresh.
    pub(super) fn park(&mut self) {
        self.power = PowerState::SelfRefresh;
        self.owes_from = Cycle::NEVER;
    }

    /// Whether the queue's commands may go to this rank.
    #[inline]
    pub(super) fn is_serving(&self, now: Cycle, registers: &Registers) -> bool {
        self.power == PowerState::Awake && self.busy.is_done(now) && !self.must_refresh(registers)
    }

    #[inline]
    fn must_refresh(&self, registers: &Registers) -> bool {
        self.is_committed || u32::from(self.owed) >= registers[Register::MaxOwed]
    }

    /// The deepest timeout that has run out.
    #[inline]
    pub(super) fn depth(&self, now: Cycle) -> Option<Timeout> {
        let has_run_out = |timeout: &Timeout| now >= self.timeouts_at[*timeout as usize];
        let deepest = Timeout::ALL.into_iter().rev().find(has_run_out);
        deepest.filter(|_| now < self.wanted_from)
    }

    #[inline]
    pub(super) fn is_idle(&self, now: Cycle) -> bool {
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

    /// The priority list of what a rank does for itself.
    #[inline(always)]
    pub(super) fn plan(&self, now: Cycle, rank: &Rank, registers: &Registers) -> Plan {
        if now < rank.free_at() {
            return Plan::NotBefore(rank.free_at());
        }
        let depth = self.depth(now);
        let (expired_bank, next_expiry) = rank.page_expiry(now, registers);
        let (upkeep, legal_at) = match self.power {
            PowerState::Awake => self.plan_awake(now, rank, depth, expired_bank, registers),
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
                    Some(Timeout::PrechargePowerDown) => rank.open_banks == 0,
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
        rank: &Rank,
        depth: Option<Timeout>,
        expired_bank: Option<u8>,
        registers: &Registers,
    ) -> (Upkeep, Cycle) {
        let refreshes = self.must_refresh(registers) || self.owed > 0 && self.is_idle(now);
        let closes = refreshes || depth.is_some_and(|depth| depth != Timeout::PowerDown);
        let settled = rank.all_precharge.max(rank.all_activate);
        let may_sleep_at = settled.max(rank.sleep).done_at();

        if closes && rank.open_banks != 0 {
            (Upkeep::PrechargeAll, rank.all_precharge.done_at())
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

    /// Applies what `upkeep` does to the power state and the debt.
    #[inline]
    pub(super) fn apply(
        &mut self,
        picked: Cycle,
        upkeep: Upkeep,
        has_open_row: bool,
        registers: &Registers,
    ) {
        let busy_for = match upkeep {
            Upkeep::ClosePage { .. } => {
                self.busy = Timer::after(picked, APPLY_CLOCKS);
                return;
            }
            Upkeep::PrechargeAll => {
                self.is_committed = self.owed > 0;
                Register::TRpa
            }
            Upkeep::Refresh => {
                self.is_committed = false;
                self.owed = self.owed.saturating_sub(1);
                Register::TRfc
            }
            Upkeep::PowerDownEntry => {
                self.power = match has_open_row {
                    false => PowerState::PrechargePowerDown,
                    true => PowerState::ActivePowerDown,
                };
                Register::PowerDownEntry
            }
            Upkeep::PowerDownExit => {
                self.power = PowerState::Awake;
                match has_open_row {
                    false => Register::PrechargePowerDownExit,
                    true => Register::ActivePowerDownExit,
                }
            }
            Upkeep::SelfRefreshEntry => {
                self.park();
                Register::SelfRefreshEntry
            }
            Upkeep::SelfRefreshExit => {
                self.power = PowerState::Awake;
                // JEDEC asks for one REF before the next self-refresh.
                self.owed = 1;
                self.owes_from = picked + APPLY_CLOCKS.into();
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
}
