//! Which limits a legal command meets with no slack. This is for coverage, and off the fast path.

use twindimm_controller::Command;

use super::diagnosis::Suspect;
use super::history::Channel;
use super::judge::Judge;
use super::{Checker, chain, deadlines};
use crate::Datasheet;
use crate::rules::spacing;

impl Checker {
    /// The name of every rule that sets a limit, whether or not it applies to `part`.
    pub fn limits(part: &Datasheet) -> Vec<&'static str> {
        let gaps = spacing::rules(part).into_iter().map(|rule| rule.name);
        gaps.chain(deadlines::LIMITS).chain(chain::LIMITS).collect()
    }

    /// Those that `command`, which is the next to be checked, meets with no slack.
    pub fn limits_met(&self, command: &Command) -> Vec<&'static str> {
        if self.judge.geometry.excess(command).is_some() {
            return Vec::new();
        }
        let channel = usize::from(command.channel);
        match self.plain.get(channel) {
            Some(channel) => self.judge.limits_met(channel, command),
            None => self.chains[channel].limits_met(&self.judge, command),
        }
    }
}

impl Judge {
    pub(super) fn limits_met(&self, channel: &Channel, command: &Command) -> Vec<&'static str> {
        let now = self.timeline.time(command.cycle);
        let rank = channel.rank(command.rank.into());
        let suspect = Suspect {
            command,
            seen: rank.see(command, now),
            timeline: self.timeline,
        };
        (self.rules.iter())
            .filter(|rule| suspect.has_no_slack(rule, channel))
            .map(|rule| rule.name)
            .chain(self.deadlines.limits_met(rank, command, now))
            .collect()
    }
}
