//! Judges a command against the history of its own DDR2 channel.

use twindimm_controller::Command;

use super::CYCLE_ORDER;
use super::deadlines::{Audit, Deadlines};
use super::diagnosis::Suspect;
use super::history::Channel;
use super::screen::Screen;
use crate::Datasheet;
use crate::geometry::{ADDRESS_RANGE, Geometry};
use crate::rules::spacing;
use crate::time::{Time, Timeline};
use crate::violation::{Described, Findings};

/// What every channel shares: the rules, the time and the findings.
#[derive(Clone, Debug)]
pub(super) struct Judge {
    pub(super) geometry: Geometry,
    pub(super) rules: Vec<spacing::Rule>,
    screen: Screen,
    pub(super) deadlines: Deadlines,
    pub(super) timeline: Timeline,
    pub(super) findings: Findings,
}

impl Judge {
    pub(super) fn new(part: &Datasheet) -> Self {
        let rules = spacing::rules(part);
        Self {
            geometry: Geometry::new(part),
            screen: Screen::compile(&rules),
            rules,
            deadlines: Deadlines::new(part),
            timeline: Timeline::default(),
            findings: Findings::default(),
        }
    }

    /// Judges a command whose rank is at `index` in `channel`.
    #[inline(always)]
    pub(super) fn check(&mut self, channel: &mut Channel, index: usize, command: &Command) {
        if !self.record_if_clear(channel, index, command) {
            self.examine(channel, command);
        }
    }

    /// Judges what is overdue when the run stops.
    pub(super) fn finish(&mut self, channel: &mut Channel, channel_number: usize, now: Time) {
        for (rank_number, rank) in (channel.first_rank..).zip(&mut channel.ranks) {
            let subject = format!("the run ends (channel {channel_number}, rank {rank_number})");
            let audit = Audit {
                now,
                timeline: self.timeline,
                findings: &mut self.findings,
            };
            self.deadlines.judge_end(rank, &subject, audit);
        }
    }

    /// Reports the part of the command's address that does not exist, if one does not.
    #[cold]
    pub(super) fn judge_address(&mut self, command: &Command) {
        if let Some(excess) = self.geometry.excess(command) {
            let account = format_args!("{}: {excess}", Described(command));
            self.findings
                .add(command.cycle, ADDRESS_RANGE, None, account);
        }
    }

    /// The fast path: takes a command that is plainly legal, and leaves any other untouched.
    #[inline(always)]
    fn record_if_clear(&self, channel: &mut Channel, index: usize, command: &Command) -> bool {
        let Channel { buses, ranks, .. } = channel;
        let Some(rank) = ranks.get_mut(index) else {
            return false;
        };
        let seen = rank.see(command, self.timeline.time(command.cycle));
        let clear = self.geometry.rank_holds(command)
            && seen.at <= rank.safe_until
            && buses.clears(rank, seen, &self.screen);
        if clear {
            buses.record(rank, seen, &self.screen);
        }
        clear
    }

    /// The slow path: judges any command, then carries it out as far as that makes sense.
    #[cold]
    #[inline(never)]
    fn examine(&mut self, channel: &mut Channel, command: &Command) {
        self.judge_address(command);
        if !self.geometry.has_bank_of(command) {
            return;
        }
        let (timeline, findings) = (self.timeline, &mut self.findings);
        let now = timeline.time(command.cycle);
        if now < channel.buses.now {
            let last = timeline.cycle(channel.buses.now);
            let account = format_args!("{} follows a command at cycle {last}", Described(command));
            findings.add(command.cycle, CYCLE_ORDER, None, account);
            channel.rewind(now);
        }
        channel.advance(now);

        let index = usize::from(command.rank) - channel.first_rank;
        let rank = &mut channel.ranks[index];
        let seen = rank.see(command, now);
        if now > rank.safe_until {
            let audit = Audit {
                now,
                timeline,
                findings,
            };
            self.deadlines.judge_command(rank, command, audit);
        }
        if self.screen.always_blind {
            channel.buses.blind(now);
        }
        if !channel.buses.clears(rank, seen, &self.screen) {
            let count_before = findings.count;
            let suspect = Suspect {
                command,
                seen,
                timeline,
            };
            suspect.judge_state(rank, findings);
            suspect.judge_spacing(&self.rules, channel, findings);
            if findings.count > count_before {
                channel.buses.blind(now + self.screen.blind_after_violation);
            }
        }
        let rank = &mut channel.ranks[index];
        channel.buses.record(rank, seen, &self.screen);
    }
}
