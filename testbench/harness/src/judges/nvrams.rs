//! Judges the NVRAMs' commands, and that each reached the pins just as it was logged and checked.

use std::collections::VecDeque;

use twindimm_checker::NvramChecker;
use twindimm_controller::nvram::Command;
use twindimm_memory::Config;
use twindimm_memory::engine::{Clock, Ending, Statistics};

use super::{Checks, Findings, nvram_datasheet};

#[derive(Debug)]
pub(crate) struct NvramJudge {
    checkers: Vec<NvramChecker>,
    /// By NVRAM, in a run with data: the commands that have yet to reach the pins.
    expected: Vec<VecDeque<Command>>,
    findings: Findings,
}

impl NvramJudge {
    pub(crate) fn new(config: &Config, has_data: bool) -> Self {
        let checkers: Vec<_> = (config.nvrams())
            .map(|(_, nvram)| NvramChecker::new(&nvram_datasheet(config, nvram)))
            .collect();
        Self {
            expected: vec![VecDeque::new(); if has_data { checkers.len() } else { 0 }],
            checkers,
            findings: Findings::default(),
        }
    }

    pub(crate) fn limits_met(&self, command: &Command) -> Vec<&'static str> {
        self.checkers[usize::from(command.nvram)].limits_met(command)
    }

    #[inline]
    pub(crate) fn command(&mut self, command: &Command) {
        self.checkers[usize::from(command.nvram)].check(command);
        if let Some(expected) = self.expected.get_mut(usize::from(command.nvram)) {
            expected.push_back(*command);
        }
    }

    #[inline]
    pub(crate) fn clock<P>(&mut self, clock: &Clock<'_, P>) {
        let cycle = clock.cycle;
        for (index, (expected, pins)) in self.expected.iter_mut().zip(clock.nvram_pins).enumerate()
        {
            let is_due = expected
                .front()
                .is_some_and(|it| it.cycle.0 as i64 <= cycle);
            let logged = (is_due.then(|| expected.pop_front()).flatten())
                .map(|it| (it.cycle.0 as i64, it.kind, it.bank, it.row, it.column));
            let seen = (pins.command).map(|kind| (cycle, kind, pins.bank, pins.row, pins.column));
            if seen != logged {
                (self.findings)
                    .add(|| format!("cycle {cycle}: NVRAM {index}'s pins and log differ"));
            }
        }
    }

    pub(crate) fn finish(self, statistics: &Statistics, checks: &mut Checks) {
        for mut checker in self.checkers {
            if statistics.ending == Ending::Finished {
                checker.finish(statistics.activity.end);
            }
            checks.commands_checked += checker.commands_checked();
            checks.timing_violations += checker.violation_count();
            (checks.messages).extend(checker.violations().iter().map(ToString::to_string));
        }
        checks.timing_violations += self.findings.count;
        checks.messages.extend(self.findings.messages);
    }
}
