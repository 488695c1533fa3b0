//! The upper limits on time: how long a row stays open and a refresh is put off.

use std::fmt::Display;

use twindimm_controller::{Command, CommandKind};

use super::history::Rank;
use super::refresh::{LEEWAY, RefreshLedger};
use crate::Datasheet;
use crate::time::{Clocks, Time, Timeline};
use crate::violation::{Described, Findings, Gap};

const ROW_OPEN_TOO_LONG: &str = "tRAS max";
const REFRESH_INTERVAL: &str = "REF to REF";
const REFRESH_RATE: &str = "tREFI";
pub(super) const LIMITS: [&str; 3] = [ROW_OPEN_TOO_LONG, REFRESH_INTERVAL, REFRESH_RATE];

#[derive(Clone, Debug)]
pub(super) struct Deadlines {
    t_ras_max: Clocks,
    read_to_precharge: Clocks,
    write_to_precharge: Clocks,
}

/// A moment at which a rank's deadlines are looked at.
pub(super) struct Audit<'a> {
    pub(super) now: Time,
    pub(super) timeline: Timeline,
    pub(super) findings: &'a mut Findings,
}

impl Deadlines {
    pub(super) fn new(part: &Datasheet) -> Self {
        Self {
            t_ras_max: part.at_most(part.t_ras_max_ps),
            read_to_precharge: part.read_to_precharge(),
            write_to_precharge: part.write_to_precharge(),
        }
    }

    /// Judges a rank as `command` reaches it, and works out how long it needs no further look.
    pub(super) fn judge_command(&self, rank: &mut Rank, command: &Command, mut audit: Audit<'_>) {
        let subject = Described(command);
        audit.judge_refresh(&mut rank.refresh, &subject);

        let mut oldest_row = audit.now;
        for (bank, opened) in rank.open_rows() {
            oldest_row = oldest_row.min(opened);
            if let Some(delay) = self.closing_delay(command, bank) {
                self.judge_row(bank, opened, audit.now + delay, &subject, &mut audit);
            }
        }
        let longest_delay = self.read_to_precharge.max(self.write_to_precharge).max(0);
        rank.safe_until = rank
            .refresh
            .safe_until()
            .min(oldest_row + self.t_ras_max - longest_delay);
    }

    /// Judges a rank at the end of the run.
    pub(super) fn judge_end(&self, rank: &mut Rank, subject: &dyn Display, mut audit: Audit<'_>) {
        audit.judge_refresh(&mut rank.refresh, subject);
        for (bank, opened) in rank.open_rows() {
            self.judge_row(bank, opened, audit.now, subject, &mut audit);
        }
    }

    /// The limits that `command` meets with no slack. That of tREFI counts refreshes, not clocks.
    pub(super) fn limits_met(
        &self,
        rank: &Rank,
        command: &Command,
        now: Time,
    ) -> impl Iterator<Item = &'static str> {
        let closes_last = rank.open_rows().any(|(bank, opened)| {
            self.closing_delay(command, bank) == Some(opened + self.t_ras_max - now)
        });
        let mut ledger = rank.refresh.clone();
        ledger.advance(now);
        let refreshes = command.kind == CommandKind::Refresh;
        let are_met = [
            closes_last,
            refreshes && now - ledger.refreshed == ledger.longest_interval(),
            refreshes && ledger.owed(now) == LEEWAY,
        ];
        (LIMITS.into_iter().zip(are_met)).filter_map(|(name, is_met)| is_met.then_some(name))
    }

    /// How long after `command` the row in `bank` closes, if it does.
    fn closing_delay(&self, command: &Command, bank: usize) -> Option<Clocks> {
        match command.kind {
            CommandKind::PrechargeAll => Some(0),
            _ if usize::from(command.bank) != bank => None,
            CommandKind::Precharge => Some(0),
            CommandKind::ReadAutoPrecharge => Some(self.read_to_precharge),
            CommandKind::WriteAutoPrecharge => Some(self.write_to_precharge),
            _ => None,
        }
    }

    fn judge_row(
        &self,
        bank: usize,
        opened: Time,
        closed: Time,
        subject: &dyn Display,
        audit: &mut Audit<'_>,
    ) {
        if closed - opened > self.t_ras_max {
            let cycle = audit.timeline.cycle(opened);
            audit.findings.add(
                audit.timeline.cycle(audit.now),
                ROW_OPEN_TOO_LONG,
                Some(Gap::new(self.t_ras_max, closed - opened)),
                format_args!("{subject} with bank {bank} open since the ACT at cycle {cycle}"),
            );
        }
    }
}

impl Audit<'_> {
    /// Reports an overdue refresh, then forgives the whole debt so that it is reported once.
    fn judge_refresh(&mut self, ledger: &mut RefreshLedger, subject: &dyn Display) {
        ledger.advance(self.now);
        if ledger.is_paused() || self.now <= ledger.deadline() {
            return;
        }
        let cycle = self.timeline.cycle(self.now);
        if self.now - ledger.refreshed > ledger.longest_interval() {
            let refreshed = self.timeline.cycle(ledger.refreshed);
            self.findings.add(
                cycle,
                REFRESH_INTERVAL,
                Some(Gap::new(
                    ledger.longest_interval(),
                    self.now - ledger.refreshed,
                )),
                format_args!("{subject} with no refresh since cycle {refreshed}"),
            );
        } else {
            self.findings.add(
                cycle,
                REFRESH_RATE,
                Some(Gap::new(ledger.longest_delay(), self.now - ledger.due)),
                format_args!(
                    "{subject} with over {LEEWAY} refreshes owed, the oldest put off too long"
                ),
            );
        }
        *ledger = ledger.forgiven(self.now);
    }
}
