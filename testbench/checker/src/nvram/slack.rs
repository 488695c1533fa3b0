//! Which limits a legal command meets with no slack. This is for coverage, and off the fast path.

use twindimm_controller::nvram::{Command, CommandKind};

use super::bank::Progress;
use super::rules::{self, PAUSE_COUNT, Scope, Spacing, T_WRITE, only};
use super::{NvramChecker, NvramDatasheet};
use crate::time::Timeline;

impl NvramChecker {
    /// The name of every rule that sets a limit.
    pub fn limits(part: &NvramDatasheet) -> Vec<&'static str> {
        let gaps = rules::spacing(part).into_iter().map(|rule| rule.name);
        gaps.chain([T_WRITE, PAUSE_COUNT]).collect()
    }

    /// Those that `command`, which is the next to be checked, meets with no slack.
    pub fn limits_met(&self, command: &Command) -> Vec<&'static str> {
        let Some(bank) = self.banks.get(usize::from(command.bank)) else {
            return Vec::new();
        };
        let now = Timeline::default().time(command.cycle);
        let has_no_slack = |rule: &&Spacing| {
            let history = match rule.scope {
                Scope::Bank => &bank.history,
                Scope::Device => &self.history,
            };
            let earlier = (CommandKind::ALL.into_iter())
                .filter(|&kind| rule.earlier & only(kind) != 0)
                .map(|kind| history.last(kind));
            rule.later & only(command.kind) != 0 && earlier.max() == Some(now - rule.gap)
        };
        let is_just_done = matches!(bank.progress, Progress::EndsAt(end) if end == now);
        let is_last_pause = command.kind == CommandKind::Pause && bank.pauses_left == 1;
        (self.spacing.iter().filter(has_no_slack))
            .map(|rule| rule.name)
            .chain(is_just_done.then_some(T_WRITE))
            .chain(is_last_pause.then_some(PAUSE_COUNT))
            .collect()
    }
}
