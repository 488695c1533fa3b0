//! The rule tables, compiled so that a command is cleared in constant time and without a branch
//! on its kind. The screen only raises suspicion; the tables themselves give the verdict.

use std::array;

use crate::datasheet::MAX_BANKS;
use crate::rules::event::{ANY, EVENT_SLOTS, Event};
use crate::rules::spacing::{self, Measure, Scope};
use crate::rules::state::{self, Facts};
use crate::time::{Clocks, Time};

/// A short time for each event. The narrow type lets a few vector instructions update them all.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
pub(super) struct PerEvent([i16; EVENT_SLOTS]);

impl PerEvent {
    #[inline]
    pub(super) fn of(&self, event: Event) -> Clocks {
        self.0[event.index()].into()
    }

    fn raise(&mut self, event: Event, clocks: Clocks) {
        self.0[event.index()] = narrow(self.of(event).max(clocks));
    }
}

#[inline]
fn narrow(clocks: Clocks) -> i16 {
    clocks.min(i16::MAX.into()) as i16
}

/// How long one event holds up each later one in a bank or a rank.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Delays {
    from_command: PerEvent,
    from_its_activate: PerEvent,
}

/// How long each event has yet to wait in a bank or a rank.
#[derive(Clone, Copy, Debug)]
pub(super) struct Waits {
    as_of: Time,
    clocks: PerEvent,
}

impl Waits {
    pub(super) fn none(now: Time) -> Self {
        Self {
            as_of: now,
            clocks: PerEvent::default(),
        }
    }

    #[inline]
    pub(super) fn holds_up(&self, event: Event, now: Time) -> bool {
        now - self.as_of < self.clocks.of(event)
    }

    /// Adds the delays of a command whose row was opened at `opened`.
    #[inline]
    pub(super) fn extend(&mut self, delays: &Delays, now: Time, opened: Time) {
        let (elapsed, row_age) = (narrow(now - self.as_of), narrow(now - opened));
        self.as_of = now;
        self.clocks.0 = array::from_fn(|later| {
            (self.clocks.0[later] - elapsed)
                .max(delays.from_command.0[later])
                .max(delays.from_its_activate.0[later] - row_age)
        });
    }
}

/// What an event requires of its rank's state and does to it.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
pub(super) struct Transition {
    pub(super) forbidden: Facts,
    pub(super) kept: Facts,
    pub(super) begun: Facts,
}

/// Everything that the rules say about one event. The gaps are those to later events.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    pub(super) in_bank: Delays,
    pub(super) in_rank: Delays,
    pub(super) fourth_activate: PerEvent,
    pub(super) command_bus: PerEvent,
    pub(super) other_rank: PerEvent,
    pub(super) by_bank: [Transition; MAX_BANKS],
}

#[derive(Clone, Debug)]
pub(super) struct Screen {
    entries: [Entry; EVENT_SLOTS],
    /// Some gap is too long for [`PerEvent`], so no command can be cleared here.
    pub(super) suspects_all: bool,
}

impl Screen {
    pub(super) fn compile(rules: &[spacing::Rule]) -> Self {
        let mut entries = [Entry::default(); EVENT_SLOTS];
        for event in Event::all_in(ANY) {
            let entry = &mut entries[event.index()];
            entry.by_bank = array::from_fn(|bank| transition(event, bank));
            for rule in rules.iter().filter(|rule| event.is_in(rule.earlier)) {
                for later in Event::all_in(rule.later) {
                    entry.gaps_for(rule, event, later).raise(later, rule.gap);
                }
            }
        }
        let suspects_all = rules.iter().any(|rule| rule.gap > i16::MAX.into());
        Self {
            entries,
            suspects_all,
        }
    }

    #[inline]
    pub(super) fn of(&self, event: Event) -> &Entry {
        &self.entries[event.index()]
    }
}

impl Entry {
    fn gaps_for(&mut self, rule: &spacing::Rule, earlier: Event, later: Event) -> &mut PerEvent {
        let both_name_a_bank = earlier.kind().has_bank() && later.kind().has_bank();
        let delays = match rule.scope {
            Scope::Bank if both_name_a_bank => &mut self.in_bank,
            Scope::Bank | Scope::Rank => &mut self.in_rank,
            Scope::FourthActivate => return &mut self.fourth_activate,
            Scope::CommandBus => return &mut self.command_bus,
            Scope::OtherRank => return &mut self.other_rank,
        };
        match rule.measure {
            Measure::AtLeast | Measure::OrInterrupt => &mut delays.from_command,
            Measure::FromItsAct => &mut delays.from_its_activate,
        }
    }
}

fn transition(event: Event, bank: usize) -> Transition {
    let concerning = state::concerning(event.kind(), bank);
    let (ended, begun) = state::effect(event.kind());
    let rules = state::RULES
        .iter()
        .filter(|rule| event.is_in(rule.commands));
    Transition {
        forbidden: rules.fold(0, |facts, rule| facts | rule.forbidden) & concerning,
        kept: !(ended & concerning),
        begun: begun & concerning,
    }
}
