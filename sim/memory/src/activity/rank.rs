//! One rank's counts, and as much of its state as they depend on.

use std::hint::select_unpredictable;

use twindimm_controller::CommandKind;

use super::totals::{PowerState, RankTotals};

const MOST_BANKS: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Cke {
    #[default]
    High,
    PowerDown,
    SelfRefresh,
}

/// Times are plain cycle numbers and deadlines saturate, because a user's log may hold any cycle.
#[derive(Clone, Debug, Default)]
pub(super) struct Rank {
    /// The latest command's cycle, up to which `clocks` is complete.
    now: u64,
    /// When the last auto-precharge begins or the last refresh ends.
    active_until: u64,
    refreshing_until: u64,
    /// A bit for each bank that stays open until a further command closes it.
    open: u8,
    cke: Cke,
    /// When each bank may precharge.
    recovered_at: [u64; MOST_BANKS],
    commands: [u64; CommandKind::ALL.len()],
    /// Active standby is left out here: it is whatever time remains.
    clocks: [u64; PowerState::ALL.len()],
}

impl Rank {
    pub(super) fn now(&self) -> u64 {
        self.now
    }

    #[inline]
    pub(super) fn is_awake(&self) -> bool {
        self.cke == Cke::High
    }

    /// The common case: a command to one bank of a rank that is awake. While any bank is open the
    /// rank is in active standby, so time needs booking only as the first one opens.
    #[inline(always)]
    pub(super) fn record_access(&mut self, cycle: u64, kind: CommandKind, bank: u8, recovery: u64) {
        self.commands[kind as usize] += 1;
        if self.open == 0 {
            self.advance(cycle);
        }
        self.now = self.now.max(cycle);
        let bank = usize::from(bank) % MOST_BANKS;
        let recovered_at = &mut self.recovered_at[bank];
        match kind {
            CommandKind::Activate => {
                *recovered_at = self.now.saturating_add(recovery);
                self.open |= 1 << bank;
            }
            CommandKind::Precharge => self.open &= !(1 << bank),
            _ => {
                *recovered_at = self.now.saturating_add(recovery).max(*recovered_at);
                if matches!(
                    kind,
                    CommandKind::ReadAutoPrecharge | CommandKind::WriteAutoPrecharge
                ) {
                    self.active_until = self.active_until.max(*recovered_at);
                    self.open &= !(1 << bank);
                }
            }
        }
    }

    /// Any other command. With CKE low, a rank heeds nothing but CKE rising.
    pub(super) fn record_other(&mut self, cycle: u64, kind: CommandKind, t_rfc: u64) {
        self.commands[kind as usize] += 1;
        self.advance(cycle);
        match (self.cke, kind) {
            (_, CommandKind::PowerDownExit | CommandKind::SelfRefreshExit) => self.cke = Cke::High,
            (Cke::High, CommandKind::PowerDownEntry) => self.cke = Cke::PowerDown,
            (Cke::High, CommandKind::SelfRefreshEntry) => self.cke = Cke::SelfRefresh,
            (Cke::High, CommandKind::PrechargeAll) => self.open = 0,
            (Cke::High, CommandKind::Refresh) => {
                self.refreshing_until = self.now.saturating_add(t_rfc);
                self.active_until = self.active_until.max(self.refreshing_until);
            }
            _ => {}
        }
    }

    /// Moves on to `cycle`, unless that is in the past. Returns how many of the clocks on the way
    /// had every bank closed and no refresh under way.
    #[inline]
    fn move_to(&mut self, cycle: u64) -> u64 {
        let was_active_until = self.active_until.max(self.now);
        self.now = self.now.max(cycle);
        self.active_until = was_active_until.max(cycle);
        select_unpredictable(self.open == 0, self.active_until - was_active_until, 0)
    }

    /// Books the time up to `cycle`.
    #[inline]
    fn advance(&mut self, cycle: u64) {
        let before = self.now;
        let precharged = self.move_to(cycle);
        match self.cke {
            Cke::High => self.book(PowerState::PrechargeStandby, precharged),
            Cke::SelfRefresh => self.book(PowerState::SelfRefresh, self.now - before),
            Cke::PowerDown => {
                let asleep = self.now.saturating_sub(self.refreshing_until.max(before));
                self.book(PowerState::PrechargePowerDown, precharged);
                self.book(PowerState::ActivePowerDown, asleep - precharged);
            }
        }
    }

    #[inline]
    fn book(&mut self, state: PowerState, clocks: u64) {
        self.clocks[state as usize] += clocks;
    }

    /// `end` must not be before [`Self::now`].
    pub(super) fn totals(&self, channel: u8, rank: u8, end: u64) -> RankTotals {
        let mut last = self.clone();
        last.advance(end);
        let Self {
            commands,
            mut clocks,
            ..
        } = last;
        clocks[PowerState::ActiveStandby as usize] = end - clocks.iter().sum::<u64>();
        RankTotals {
            channel,
            rank,
            commands,
            clocks,
        }
    }

    /// Adds what happened from `earlier` to `later`, `times` over, which takes `clocks` in all.
    pub(super) fn repeat(
        &mut self,
        earlier: &RankTotals,
        later: &RankTotals,
        times: u64,
        clocks: u64,
    ) {
        for kind in CommandKind::ALL {
            let each = later.commands(kind) - earlier.commands(kind);
            self.commands[kind as usize] += times * each;
        }
        for state in PowerState::ALL {
            if state != PowerState::ActiveStandby {
                self.book(state, times * (later.clocks(state) - earlier.clocks(state)));
            }
        }
        let moments = [
            &mut self.now,
            &mut self.active_until,
            &mut self.refreshing_until,
        ];
        for moment in moments.into_iter().chain(&mut self.recovered_at) {
            *moment += clocks;
        }
    }
}
