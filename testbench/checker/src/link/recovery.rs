//! Errors on the link, and the recovery from them: reset frames, then resume frames.

use super::frame::Payload;
use super::report::{Limit, Report};
use crate::time::{Clocks, LONG_AGO, Time};
use crate::violation::Gap;

const NORTH_CRC: &str = "northbound CRC";
const LATE_RESET: &str = "alert to reset";
const ORDER: &str = "recovery order";

/// The longest time from an alert to the first reset frame.
const REACTION: Clocks = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Working,
    Alerted { since: Time },
    Resetting,
    Resuming,
}

#[derive(Clone, Debug)]
pub(super) struct Recovery {
    phase: Phase,
    last_alert: Time,
    /// When the link last began to work.
    started: Time,
    /// The latest injected error that no recovery has begun after.
    injected: Option<Time>,
    /// An error that a working link has not shown for this long has passed unseen.
    patience: Clocks,
}

impl Recovery {
    pub(super) fn new(patience: Clocks) -> Self {
        Self {
            phase: Phase::Working,
            last_alert: LONG_AGO,
            started: LONG_AGO,
            injected: None,
            patience,
        }
    }

    /// Whether northbound frames mean anything.
    pub(super) fn is_working(&self) -> bool {
        self.phase == Phase::Working
    }

    pub(super) fn start_working(&mut self, now: Time) {
        (self.phase, self.started) = (Phase::Working, now);
    }

    pub(super) fn note_injected_error(&mut self, at: Time) {
        self.injected = Some(at);
    }

    /// Follows one cycle: its southbound payload, and whether its northbound frame is an alert.
    #[inline]
    pub(super) fn follow(&mut self, payload: Payload, is_alert: bool, report: &mut Report) {
        let recovers = matches!(payload, Payload::Reset | Payload::Resume);
        if !recovers {
            self.follow_ordinary(report);
        }
        if is_alert {
            self.follow_alert(report);
        }
        if let Phase::Alerted { since } = self.phase
            && report.now - since == REACTION + 1
        {
            let (gap, cycle) = (Gap::new(REACTION, REACTION + 1), report.cycle(since));
            let account = format_args!("a reset frame after the bad frame of cycle {cycle}");
            report.add_with_gap(LATE_RESET, Some(gap), account);
        }
        match payload {
            Payload::Reset => self.follow_reset(report),
            Payload::Resume => self.follow_resume(report),
            _ => {}
        }
    }

    #[inline]
    fn follow_ordinary(&mut self, report: &mut Report) {
        if self.phase == Phase::Resetting {
            report.add(
                ORDER,
                format_args!("no resume frame follows the reset frames"),
            );
        }
        if matches!(self.phase, Phase::Resetting | Phase::Resuming) {
            self.start_working(report.now);
        }
    }

    fn follow_alert(&mut self, report: &mut Report) {
        let now = report.now;
        self.last_alert = now;
        if self.is_working() {
            let explains = |injected: Time| now - injected.max(self.started) <= self.patience;
            if !self.injected.is_some_and(explains) {
                report.add(
                    NORTH_CRC,
                    format_args!("a bad frame that no injected error explains"),
                );
            }
            self.phase = Phase::Alerted { since: now };
        }
    }

    fn follow_reset(&mut self, report: &mut Report) {
        let now = report.now;
        match self.phase {
            Phase::Resetting => return,
            Phase::Alerted { since } => report.note(Limit::Reaction, now - since == REACTION),
            Phase::Working | Phase::Resuming if now - self.last_alert > REACTION => {
                report.add(
                    ORDER,
                    format_args!("a reset frame that no bad frame has called for"),
                );
            }
            _ => {}
        }
        self.injected = self.injected.filter(|&injected| injected >= now);
        self.phase = Phase::Resetting;
    }

    fn follow_resume(&mut self, report: &mut Report) {
        if !matches!(self.phase, Phase::Resetting | Phase::Resuming) {
            report.add(
                ORDER,
                format_args!("a resume frame with no reset frame before it"),
            );
        }
        self.phase = Phase::Resuming;
    }
}
