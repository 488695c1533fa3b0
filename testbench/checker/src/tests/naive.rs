//! The slowest and plainest reading of the rules: look through every command so far.

use twindimm_controller::{Command, CommandKind::*};

use super::Verdict;
use crate::Datasheet;
use crate::rules::event::{Event, Events};
use crate::rules::spacing::{Measure, Rule, Scope, rules};

/// Judges commands that break no state rule.
pub(super) struct Naive {
    rules: Vec<Rule>,
    past: Vec<(Command, Event)>,
}

impl Naive {
    pub(super) fn new(part: &Datasheet) -> Self {
        Self {
            rules: rules(part),
            past: Vec::new(),
        }
    }

    pub(super) fn record(&mut self, command: Command) {
        self.past.push((command, self.event(&command)));
    }

    /// The spacing rules that `later` would break.
    pub(super) fn judge(&self, later: &Command) -> Vec<Verdict> {
        let event = self.event(later);
        let verdict = |rule: &Rule| {
            let found = later.cycle - self.start(rule, later)?.cycle;
            let interrupts = rule.measure == Measure::OrInterrupt && found == 2;
            ((found as i64) < rule.gap && !interrupts)
                .then_some((rule.name, Some((rule.gap as u64, found))))
        };
        self.rules
            .iter()
            .filter(|rule| event.is_in(rule.later))
            .filter_map(verdict)
            .collect()
    }

    /// Whether the rank's state allows `command`.
    pub(super) fn allows(&self, command: &Command) -> bool {
        let last_of = |kinds: &[_]| {
            self.in_rank(command)
                .map(|earlier| earlier.kind)
                .find(|kind| kinds.contains(kind))
        };
        match (
            self.in_rank(command).next().map(|earlier| earlier.kind),
            command.kind,
        ) {
            (Some(PowerDownEntry), kind) => kind == PowerDownExit,
            (Some(SelfRefreshEntry), kind) => kind == SelfRefreshExit,
            (_, PowerDownExit | SelfRefreshExit) => false,
            (_, Activate) => !self.is_open(command, command.bank),
            (_, Read | ReadAutoPrecharge | Write | WriteAutoPrecharge) => {
                self.is_open(command, command.bank)
            }
            (_, Precharge | PrechargeAll | PowerDownEntry) => true,
            (_, Refresh) => !self.any_open(command),
            (_, SelfRefreshEntry) => {
                !self.any_open(command)
                    && last_of(&[Refresh, SelfRefreshExit]) != Some(SelfRefreshExit)
            }
        }
    }

    /// The command from which `rule` measures the gap to `later`.
    fn start(&self, rule: &Rule, later: &Command) -> Option<&Command> {
        let mut in_scope = self.newest_first(rule.earlier).filter(|earlier| {
            let same_rank = earlier.rank == later.rank;
            let same_bank =
                earlier.bank == later.bank || !earlier.kind.has_bank() || !later.kind.has_bank();
            earlier.channel == later.channel
                && match rule.scope {
                    Scope::Bank => same_rank && same_bank,
                    Scope::Rank | Scope::FourthActivate => same_rank,
                    Scope::Channel => true,
                    Scope::OtherRank => !same_rank,
                }
        });
        let its_activate = |burst: &Command| {
            let activate = self
                .in_rank(burst)
                .find(|other| other.kind == Activate && other.bank == burst.bank)?;
            (activate.cycle < burst.cycle).then_some(activate)
        };
        match (rule.scope, rule.measure) {
            (Scope::FourthActivate, _) => in_scope.nth(3),
            (_, Measure::FromItsAct) => in_scope
                .filter_map(its_activate)
                .max_by_key(|activate| activate.cycle),
            _ => in_scope.next(),
        }
    }

    fn newest_first(&self, events: Events) -> impl Iterator<Item = &Command> {
        self.past
            .iter()
            .rev()
            .filter(move |(_, event)| event.is_in(events))
            .map(|(command, _)| command)
    }

    fn in_rank(&self, like: &Command) -> impl Iterator<Item = &Command> + use<'_> {
        let rank = (like.channel, like.rank);
        self.newest_first(Events::MAX)
            .filter(move |earlier| (earlier.channel, earlier.rank) == rank)
    }

    fn is_open(&self, like: &Command, bank: u8) -> bool {
        let decides = |earlier: &&Command| match earlier.kind {
            Activate | Precharge | ReadAutoPrecharge | WriteAutoPrecharge => earlier.bank == bank,
            kind => kind == PrechargeAll,
        };
        self.in_rank(like)
            .find(decides)
            .is_some_and(|earlier| earlier.kind == Activate)
    }

    fn any_open(&self, like: &Command) -> bool {
        (0..8).any(|bank| self.is_open(like, bank))
    }

    fn event(&self, command: &Command) -> Event {
        Event {
            kind: command.kind,
            any_row_open: self.any_open(command),
        }
    }
}
