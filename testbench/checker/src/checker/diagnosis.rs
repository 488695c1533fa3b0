//! The verdict on a suspect command, read straight from the rule tables.

use std::fmt;

use twindimm_controller::{Command, Cycle};

use super::history::{Channel, Rank, Seen};
use crate::datasheet::MAX_BANKS;
use crate::rules::event::{Event, Events};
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

impl Suspect<'_> {
    /// Reports each state rule that it breaks, and drops the facts that it contradicts.
    pub(super) fn judge_state(&self, rank: &mut Rank, findings: &mut Findings) {
        let (cycle, command) = (self.command.cycle, Described(self.command));
        let concerning = state::concerning(self.command.kind, self.seen.bank());
        for rule in state::RULES
            .iter()
            .filter(|rule| self.seen.event.is_in(rule.commands))
        {
            let contradicted = rank.facts & rule.forbidden & concerning;
            if contradicted == 0 {
                continue;
            }
            let cause = self
                .earlier_in(rank, rule.since, Scope::Bank)
                .filter(|(earlier, _)| contradicted & state::about_bank(earlier.bank()) != 0)
                .max_by_key(|(earlier, _)| earlier.at);
            match cause.map(|(earlier, _)| self.cite(earlier)) {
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
            let Some((earlier, start)) = self.nearest(rule, channel) else {
                continue;
            };
            let found = self.seen.at - start;
            if found >= rule.gap || (rule.measure == Measure::OrInterrupt && found == INTERRUPTION)
            {
                continue;
            }
            let (command, earlier) = (Described(self.command), self.cite(earlier));
            let opened = self.timeline.cycle(start);
            let account = match rule.measure {
                Measure::FromItsAct => {
                    format_args!("{command} after the ACT at cycle {opened} of {earlier}")
                }
                Measure::AtLeast | Measure::OrInterrupt => {
                    format_args!("{command} after {earlier}")
                }
            };
            findings.add(
                self.command.cycle,
                rule.name,
                Some(Gap::new(rule.gap, found)),
                account,
            );
        }
    }

    /// The earlier command from which `rule` measures the shortest gap, and when that gap starts.
    fn nearest(&self, rule: &spacing::Rule, channel: &Channel) -> Option<(Seen, Time)> {
        let rank = &channel.ranks[usize::from(self.seen.rank)];
        let earlier = match rule.scope {
            Scope::Bank | Scope::Rank => {
                let from_activate = rule.measure == Measure::FromItsAct;
                return self
                    .earlier_in(rank, rule.earlier, rule.scope)
                    .map(|(earlier, opened)| {
                        (earlier, if from_activate { opened } else { earlier.at })
                    })
                    .max_by_key(|&(_, start)| start);
            }
            Scope::FourthActivate => rank.activates.back(4),
            Scope::CommandBus => channel.buses.commands.back(1),
            Scope::OtherRank => {
                Some(channel.buses.bursts.back(1)).filter(|burst| burst.rank != self.seen.rank)?
            }
        };
        earlier
            .event
            .is_in(rule.earlier)
            .then_some((*earlier, earlier.at))
    }

    /// The last of each of `events` in each bank of the scope, with the time of the ACT before it.
    fn earlier_in(
        &self,
        rank: &Rank,
        events: Events,
        scope: Scope,
    ) -> impl Iterator<Item = (Seen, Time)> {
        let later = self.seen;
        let one_bank = scope == Scope::Bank && later.event.kind().has_bank();
        Event::all_in(events)
            .flat_map(move |event| {
                let banks = if one_bank && event.kind().has_bank() {
                    later.bank()..later.bank() + 1
                } else {
                    0..MAX_BANKS
                };
                banks.map(move |bank| {
                    let mark = rank.mark(event, bank);
                    (
                        Seen {
                            at: mark.at,
                            event,
                            rank: later.rank,
                            bank: bank as u8,
                        },
                        mark.opened,
                    )
                })
            })
            .filter(|(earlier, _)| earlier.at != LONG_AGO)
    }

    fn cite(&self, earlier: Seen) -> Citation {
        Citation(earlier, self.timeline.cycle(earlier.at))
    }
}

/// Displays an earlier command.
struct Citation(Seen, Cycle);

impl fmt::Display for Citation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(
            Seen {
                event, rank, bank, ..
            },
            cycle,
        ) = self;
        write!(formatter, "{} (rank {rank}", event.kind().mnemonic())?;
        if event.kind().has_bank() {
            write!(formatter, ", bank {bank}")?;
        }
        write!(formatter, ") at cycle {cycle}")
    }
}
