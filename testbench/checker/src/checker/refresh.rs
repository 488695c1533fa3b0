//! The account of a rank's refreshes: one falls due every tREFI spent outside self-refresh.

use std::hint::select_unpredictable;

use twindimm_controller::CommandKind;

use crate::time::{Clocks, LONG_AGO, Time};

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
    /// A new interval, and when it applies from.
    planned: Option<(Time, Clocks)>,
    /// When the interval last changed, and the longest wait from `refreshed` that this left.
    changed: (Time, Clocks),
}

impl RefreshLedger {
    /// The account of a rank that was refreshed just `now` and owes nothing.
    pub(super) fn new(now: Time, t_refi: Clocks) -> Self {
        Self {
            t_refi,
            refreshed: now,
            due: now + t_refi,
            paused: None,
            planned: None,
            changed: (LONG_AGO, 0),
        }
    }

    /// This account with a fresh start `now`.
    pub(super) fn forgiven(&self, now: Time) -> Self {
        Self {
            planned: self.planned,
            ..Self::new(now, self.t_refi)
        }
    }

    /// Makes the interval `t_refi` from `start` on, in place of any change yet to come `now`.
    pub(super) fn plan_interval(&mut self, now: Time, start: Time, t_refi: Clocks) {
        self.advance(now);
        self.planned = Some((start, t_refi));
    }

    /// Makes a planned change whose time has come. Every span keeps its length in intervals.
    pub(super) fn advance(&mut self, now: Time) {
        let Some((start, t_refi)) = self.planned.take_if(|&mut (start, _)| start <= now) else {
            return;
        };
        let (pivot, old) = (self.paused.unwrap_or(start), self.t_refi.max(1));
        let rescaled = |time: Time| {
            let span = i128::from(time - pivot) * i128::from(t_refi);
            pivot + span.div_euclid(old.into()) as Clocks
        };
        let latest = rescaled(self.refreshed + self.longest_interval());
        self.changed = (start, latest - self.refreshed);
        self.due = rescaled(self.due);
        self.t_refi = t_refi;
    }

    pub(super) fn is_paused(&self) -> bool {
        self.paused.is_some()
    }

    /// How many refreshes have fallen due by `now` and are unpaid.
    pub(super) fn owed(&self, now: Time) -> Clocks {
        (now - self.due).div_euclid(self.t_refi.max(1)) + 1
    }

    /// The longest that a refresh can be put off after it falls due.
    pub(super) fn longest_delay(&self) -> Clocks {
        LEEWAY * self.t_refi
    }

    /// The longest time from the last refresh to the next.
    pub(super) fn longest_interval(&self) -> Clocks {
        match self.changed {
            (changed, carried) if self.refreshed < changed => carried,
            _ => self.longest_delay() + self.t_refi,
        }
    }

    /// The account needs no look up to this moment, as commands only move its deadline later.
    pub(super) fn safe_until(&self) -> Time {
        let unchanged_until = self.planned.map_or(Time::MAX, |(start, _)| start - 1);
        self.deadline().min(unchanged_until)
    }

    /// The last moment for the next REF.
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
