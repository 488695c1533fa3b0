//! The account of a rank's refreshes: one falls due every tREFI spent outside self-refresh.

use std::hint::select_unpredictable;

use twindimm_controller::CommandKind;

use crate::time::{Clocks, Time};

/// How many refreshes a rank may owe, and how many paid in advance count.
pub(super) const LEEWAY: Clocks = 8;

#[derive(Clone, Debug)]
pub(super) struct RefreshLedger {
    t_refi: Clocks,
    /// The last REF or the end of self-refresh, whichever came later.
    pub(super) refreshed: Time,
    /// When the oldest unpaid refresh falls or fell due.
    pub(super) due: Time,
    /// When the present self-refresh began.
    paused: Option<Time>,
}

impl RefreshLedger {
    /// The account of a rank that was refreshed just `now` and owes nothing.
    pub(super) fn new(now: Time, t_refi: Clocks) -> Self {
        Self {
            t_refi,
            refreshed: now,
            due: now + t_refi,
            paused: None,
        }
    }

    pub(super) fn t_refi(&self) -> Clocks {
        self.t_refi
    }

    pub(super) fn is_paused(&self) -> bool {
        self.paused.is_some()
    }

    /// The longest that a refresh can be put off after it falls due.
    pub(super) fn longest_delay(&self) -> Clocks {
        LEEWAY * self.t_refi
    }

    /// The longest time from one refresh to the next.
    pub(super) fn longest_interval(&self) -> Clocks {
        self.longest_delay() + self.t_refi
    }

    /// The last moment for the next REF. It only ever moves later.
    pub(super) fn deadline(&self) -> Time {
        (self.refreshed + self.longest_interval()).min(self.due + self.longest_delay())
    }

    #[inline]
    pub(super) fn record(&mut self, kind: CommandKind, now: Time) {
        let refreshes = kind == CommandKind::Refresh;
        let payment = select_unpredictable(self.due - now <= self.longest_delay(), self.t_refi, 0);
        self.due += select_unpredictable(refreshes, payment, 0);
        self.refreshed = select_unpredictable(refreshes, now, self.refreshed);
        match kind {
            CommandKind::SelfRefreshEntry => self.pause(now),
            CommandKind::SelfRefreshExit => self.resume(now),
            _ => {}
        }
    }

    pub(super) fn pause(&mut self, now: Time) {
        self.paused = Some(now);
    }

    pub(super) fn resume(&mut self, now: Time) {
        if let Some(paused) = self.paused.take() {
            self.due += now - paused;
            self.refreshed = now;
        }
    }
}
