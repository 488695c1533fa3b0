//! The checker for normal operation.

mod deadlines;
mod diagnosis;
mod history;
mod refresh;
mod screen;

use twindimm_controller::{Command, Cycle};

use self::deadlines::{Audit, Deadlines};
use self::diagnosis::Suspect;
use self::history::Channel;
use self::screen::Screen;
use crate::Datasheet;
use crate::geometry::Geometry;
use crate::rules::spacing;
use crate::time::Timeline;
use crate::violation::{Described, Findings, Violation};

const ADDRESS_RANGE: &str = "address range";
const CYCLE_ORDER: &str = "cycle order";

/// Judges the commands of a whole memory against DDR2's rules.
///
/// At cycle 0 every rank is awake, precharged and just refreshed.
#[derive(Clone, Debug)]
pub struct Checker {
    geometry: Geometry,
    rules: Vec<spacing::Rule>,
    screen: Screen,
    deadlines: Deadlines,
    timeline: Timeline,
    channels: Vec<Channel>,
    commands_checked: u64,
    findings: Findings,
}

impl Checker {
    /// A checker for the memory that `part` describes.
    pub fn new(part: &Datasheet) -> Self {
        let geometry = Geometry::new(part);
        let rules = spacing::rules(part);
        let channel = Channel::new(geometry.ranks as usize, part.at_most(part.t_refi_ps));
        Self {
            screen: Screen::compile(&rules),
            rules,
            deadlines: Deadlines::new(part),
            timeline: Timeline::default(),
            channels: vec![channel; geometry.channels as usize],
            geometry,
            commands_checked: 0,
            findings: Findings::default(),
        }
    }

    /// Judges the next command. Each channel's commands must come in cycle order.
    #[inline]
    pub fn check(&mut self, command: &Command) {
        self.commands_checked += 1;
        if !self.record_if_clear(command) {
            self.examine(command);
        }
    }

    /// Judges what is overdue when the run stops at `end`: refreshes, and rows left open.
    pub fn finish(&mut self, end: Cycle) {
        let (now, timeline) = (self.timeline.time(end), self.timeline);
        for (channel_number, channel) in self.channels.iter_mut().enumerate() {
            for (rank_number, rank) in channel.ranks.iter_mut().enumerate() {
                let subject =
                    format!("the run ends (channel {channel_number}, rank {rank_number})");
                let findings = &mut self.findings;
                self.deadlines.judge_end(
                    rank,
                    &subject,
                    Audit {
                        now,
                        timeline,
                        findings,
                    },
                );
            }
        }
    }

    /// Jumps over `clocks` of time that held `commands` commands, on every channel.
    ///
    /// Everything remembered moves forward by `clocks`. That is sound only if the skipped time is
    /// whole refresh intervals, each identical to one that has just been judged.
    pub fn skip(&mut self, clocks: u64, commands: u64) {
        self.timeline.skip(clocks);
        self.commands_checked += commands;
    }

    /// How many times a rule was broken. One command can break several.
    pub fn violation_count(&self) -> u64 {
        self.findings.count
    }

    /// The first hundred violations, in the order found.
    pub fn violations(&self) -> &[Violation] {
        &self.findings.kept
    }

    /// How many commands were judged or skipped.
    pub fn commands_checked(&self) -> u64 {
        self.commands_checked
    }

    /// The fast path: takes a command that is plainly legal, and leaves any other untouched.
    #[inline(always)]
    fn record_if_clear(&mut self, command: &Command) -> bool {
        let Some(Channel { buses, ranks }) = self.channels.get_mut(usize::from(command.channel))
        else {
            return false;
        };
        let Some(rank) = ranks.get_mut(usize::from(command.rank)) else {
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
    fn examine(&mut self, command: &Command) {
        let (timeline, findings) = (self.timeline, &mut self.findings);
        let (now, described) = (timeline.time(command.cycle), Described(command));

        if let Some(excess) = self.geometry.excess(command) {
            findings.add(
                command.cycle,
                ADDRESS_RANGE,
                None,
                format_args!("{described}: {excess}"),
            );
            if !self.geometry.has_bank_of(command) {
                return;
            }
        }
        let channel = &mut self.channels[usize::from(command.channel)];
        if now < channel.buses.now {
            let last = timeline.cycle(channel.buses.now);
            let account = format_args!("{described} follows a command at cycle {last}");
            findings.add(command.cycle, CYCLE_ORDER, None, account);
            channel.rewind(now);
        }
        channel.advance(now);

        let Channel { buses, ranks } = channel;
        let rank = &mut ranks[usize::from(command.rank)];
        let seen = rank.see(command, now);
        if now > rank.safe_until {
            self.deadlines.judge_command(
                rank,
                command,
                Audit {
                    now,
                    timeline,
                    findings,
                },
            );
        }
        if self.screen.always_blind {
            buses.blind(now);
        }
        if !buses.clears(rank, seen, &self.screen) {
            let count_before = findings.count;
            let suspect = Suspect {
                command,
                seen,
                timeline,
            };
            suspect.judge_state(rank, findings);
            suspect.judge_spacing(&self.rules, ranks, findings);
            if findings.count > count_before {
                buses.blind(now + self.screen.blind_after_violation);
            }
        }
        buses.record(&mut ranks[seen.rank], seen, &self.screen);
    }
}
