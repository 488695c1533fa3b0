//! Where the link's rules report.

use std::fmt;

use twindimm_controller::Cycle;

use crate::time::{Clocks, Time};
use crate::violation::{Findings, Gap};

/// A limit that frames can meet with no slack.
#[derive(Clone, Copy, Debug)]
pub(super) enum Limit {
    ShortestSync,
    LongestSync,
    Underflow,
    Overflow,
    Overlap,
    Reaction,
}

impl Limit {
    /// By discriminant.
    pub(super) const NAMES: [&str; 6] = [
        "sync interval (least)",
        "sync interval (most)",
        "FIFO underflow",
        "FIFO overflow",
        "northbound overlap",
        "alert to reset",
    ];
}

/// The findings, and the moment that they are about.
#[derive(Clone, Debug, Default)]
pub(super) struct Report {
    /// The present cycle, less those skipped.
    pub(super) now: Time,
    pub(super) skipped: Clocks,
    pub(super) findings: Findings,
    /// By [`Limit`].
    pub(super) is_met: [bool; Limit::NAMES.len()],
}

impl Report {
    pub(super) fn cycle(&self, time: Time) -> i64 {
        time + self.skipped
    }

    #[inline]
    pub(super) fn note(&mut self, limit: Limit, has_no_slack: bool) {
        self.is_met[limit as usize] |= has_no_slack;
    }

    pub(super) fn add(&mut self, rule: &'static str, account: fmt::Arguments<'_>) {
        self.add_with_gap(rule, None, account);
    }

    /// A [`Cycle`] cannot be negative, so the account names one that is.
    #[cold]
    pub(super) fn add_with_gap(
        &mut self,
        rule: &'static str,
        gap: Option<Gap>,
        account: fmt::Arguments<'_>,
    ) {
        let cycle = self.cycle(self.now);
        match u64::try_from(cycle) {
            Ok(cycle) => self.findings.add(Cycle(cycle), rule, gap, account),
            Err(_) => {
                let account = format_args!("in initialisation, at cycle {cycle}, {account}");
                self.findings.add(Cycle(0), rule, gap, account);
            }
        }
    }
}
