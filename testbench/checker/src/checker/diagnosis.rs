//! The verdict on a suspect command, read straight from the rule tables.

use std::fmt;

use twindimm_controller::{Command, Cycle};

use super::history::{Channel, Rank, Seen};
use crate::datasheet::MAX_BANKS;
use crate::rules::event::{ACT, Event, Events};
use crate::rules::spacing::{self, INTERRUPTION, Measure, Scope};
use crate::rules::state;
use crate::time::{LONG_AGO, Time, Timeline};
use crate::violation::{Described, Findings, Gap};

/// A command under examination.
pub(super) struct Suspect<'a> {
    pub(super) command: &'a Command,
    pub(super) seen: Seen,
    pub(super) timeline: Timeline,
}

/// What a violation is measured from.
#[derive(Clone, Copy)]
enum Earlier {
    Command(Seen),
    ActivateOf(Seen),
    FourthActivate,
}

impl Suspect<'_> {
    /// Reports each state rule that it breaks, and drops the facts that it contradicts.
    pub(super) fn judge_state(&self, rank: &mut Rank, findings: &mut Findings) {
        let (cycle, command) = (self.command.cycle, Described(self.command));
        let concerning = state::concerning(self.command.kind, self.seen.bank);
        for rule in state::RULES
            .iter()
            .filter(|rule| self.seen.event.is_in(rule.commands))
        {
            let contradicted = rank.facts & rule.forbidden & concerning;
            if contradicted == 0 {
                continue;
            }
            let cause = last_commands(rank, self.seen.rank, rule.since)
                .filter(|earlier| {
                    contradicted & state::concerning(earlier.event.kind, earlier.bank) != 0
                })
                .max_by_key(|earlier| earlier.at);
            match cause.map(|cause| self.cite(cause.at, Earlier::Command(cause))) {
                Some(cause) => findings.add(
                    cycle,
                    rule.name,
                    None,
                    format_args!("{command} after {cause}"),
                ),
                None => findings.add(cycle, rule.name, None, format_args!("{command}")),
            }
            rank.facts &= !contradicted;
            if contradicted & state::SELF_REFRESHING != 0 {
                rank.refresh.resume(self.seen.at);
            }
        }
    }

    /// Reports each spacing rule that it breaks, against the command that holds it up longest.
    pub(super) fn judge_spacing(
        &self,
        rules: &[spacing::Rule],
        channel: &Channel,
        findings: &mut Findings,
    ) {
        for rule in rules
            .iter()
            .filter(|rule| self.seen.event.is_in(rule.later))
        {
            let Some((start, earlier)) = self.nearest(rule, channel) else {
                continue;
            };
            let found = self.seen.at - start;
            if found >= rule.gap || (rule.measure == Measure::OrInterrupt && found == INTERRUPTION)
            {
                continue;
            }
            findings.add(
                self.command.cycle,
                rule.name,
                Some(Gap::new(rule.gap, found)),
                format_args!(
                    "{} after {}",
                    Described(self.command),
                    self.cite(start, earlier)
                ),
            );
        }
    }

    /// Whether it comes exactly the least gap that `rule` allows after another.
    pub(super) fn has_no_slack(&self, rule: &spacing::Rule, channel: &Channel) -> bool {
        let stricter = spacing::Rule {
            gap: rule.gap + 1,
            ..*rule
        };
        rule.gap > 0
            && self.seen.event.is_in(rule.later)
            && (self.nearest(&stricter, channel))
                .is_some_and(|(start, _)| self.seen.at - start == rule.gap)
    }

    /// When the shortest gap that `rule` measures starts, and with what.
    fn nearest(&self, rule: &spacing::Rule, channel: &Channel) -> Option<(Time, Earlier)> {
        let later = self.seen;
        let own_rank = channel.rank(later.rank);
        let rank_numbers = match rule.scope {
            Scope::FourthActivate => {
                return Some((own_rank.fourth_last_activate(), Earlier::FourthActivate));
            }
            Scope::Bank | Scope::Rank => later.rank..later.rank + 1,
            Scope::Channel | Scope::OtherRank => {
                channel.first_rank..channel.first_rank + channel.ranks.len()
            }
        };
        let in_scope = |earlier: &Seen| match rule.scope {
            Scope::Bank if earlier.event.kind.has_bank() && later.event.kind.has_bank() => {
                earlier.bank == later.bank
            }
            Scope::OtherRank => earlier.rank != later.rank,
            _ => true,
        };
        let start = |earlier: Seen| match rule.measure {
            Measure::AtLeast | Measure::OrInterrupt => {
                Some((earlier.at, Earlier::Command(earlier)))
            }
            Measure::FromItsAct => {
                let opened = own_rank.last_of(ACT, earlier.bank);
                (opened < earlier.at).then_some((opened, Earlier::ActivateOf(earlier)))
            }
        };
        rank_numbers
            .flat_map(|number| last_commands(channel.rank(number), number, rule.earlier))
            .filter(|earlier| later.at - earlier.at < rule.gap)
            .filter(in_scope)
            .filter_map(start)
            .max_by_key(|&(start, _)| start)
    }

    fn cite(&self, at: Time, earlier: Earlier) -> Citation {
        Citation(earlier, self.timeline.cycle(at))
    }
}

/// The last of each of `events` in each bank of a rank.
fn last_commands(rank: &Rank, rank_number: usize, events: Events) -> impl Iterator<Item = Seen> {
    Event::all_in(events)
        .flat_map(move |event| {
            (0..MAX_BANKS).map(move |bank| Seen {
                at: rank.last(event)[bank],
                event,
                rank: rank_number,
                bank,
            })
        })
        .filter(|earlier| earlier.at != LONG_AGO)
}

/// Displays an earlier command.
struct Citation(Earlier, Cycle);

impl fmt::Display for Citation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(earlier, cycle) = *self;
        match earlier {
            Earlier::Command(command) => write!(formatter, "{command} at cycle {cycle}"),
            Earlier::ActivateOf(burst) => write!(formatter, "the ACT for {burst} at cycle {cycle}"),
            Earlier::FourthActivate => write!(formatter, "four ACTs, the first at cycle {cycle}"),
        }
    }
}

impl fmt::Display for Seen {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            event: Event { kind, .. },
            rank,
            bank,
            ..
        } = *self;
        if kind.has_bank() {
            write!(formatter, "{} (rank {rank}, bank {bank})", kind.mnemonic())
        } else {
            write!(formatter, "{} (rank {rank})", kind.mnemonic())
        }
    }
}
