//! The rule tables, compiled so that a legal command is cleared in constant time.
//!
//! Each bank, rank and channel keeps the earliest time for every kind of command in a short
//! vector. A command reads one lane of each, then raises all the lanes at once. The screen only
//! raises suspicion; the tables themselves give the verdict.

use std::array;

use twindimm_controller::CommandKind;

use crate::datasheet::MAX_BANKS;
use crate::rules::event::{ACT, ANY, Event, NEED_IDLE, ON_BUS, READS, WRITES};
use crate::rules::spacing::{Measure, Rule, Scope};
use crate::rules::state::{self, Facts};
use crate::time::Clocks;

/// Lanes count from the start of an epoch. They have room for an epoch plus a gap as long again.
pub(super) const EPOCH: Clocks = i16::MAX as Clocks / 2;

/// Gaps, or times within an epoch. The narrow type fits eight in any processor's vector.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
pub(super) struct Lanes<const N: usize>([i16; N]);

pub(super) type BankLanes = Lanes<8>;
pub(super) type RankLanes = Lanes<16>;
pub(super) type ChannelLanes = Lanes<8>;

impl<const N: usize> Default for Lanes<N> {
    fn default() -> Self {
        Self([0; N])
    }
}

impl<const N: usize> Lanes<N> {
    #[inline]
    pub(super) fn get(&self, lane: usize) -> i16 {
        self.0[lane % N]
    }

    /// Makes each lane's time at least its gap after `now`.
    #[inline(always)]
    pub(super) fn hold(&mut self, now: i16, gaps: &Self) {
        self.0 = array::from_fn(|lane| self.0[lane].max(now + gaps.0[lane]));
    }

    /// Counts the times from an epoch that starts `clocks` later.
    pub(super) fn rebase(&mut self, clocks: Clocks) {
        let clocks = clocks.min(i16::MAX.into()) as i16;
        self.0 = self.0.map(|time| (time - clocks).max(0));
    }

    fn raise(&mut self, lane: usize, gap: Clocks) {
        self.0[lane] = self.0[lane].max(gap.clamp(0, EPOCH) as i16);
    }
}

/// What a command requires of its rank's state and does to it.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
pub(super) struct Transition {
    pub(super) forbidden: Facts,
    pub(super) kept: Facts,
    pub(super) begun: Facts,
}

/// What one kind of command must wait for.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Demands {
    /// The lane that it reads in a bank. In a rank that is simply its kind.
    pub(super) bank_lane: u8,
    /// The lane that it reads in a channel, by whether the last burst was another rank's.
    pub(super) channel_lane: [u8; 2],
    pub(super) after_fourth_activate: Clocks,
    pub(super) by_bank: [Transition; MAX_BANKS],
}

/// How long one event holds up later commands.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Delays {
    pub(super) in_bank: BankLanes,
    pub(super) in_rank: RankLanes,
    pub(super) in_channel: ChannelLanes,
}

#[derive(Clone, Debug)]
pub(super) struct Screen {
    demands: [Demands; CommandKind::ALL.len()],
    delays: [Delays; Event::COUNT],
    /// The screen counts on earlier commands being legal. It is blind this long after one is not.
    pub(super) blind_after_violation: Clocks,
    /// Some gap is too long for a lane, so no command can be cleared here.
    pub(super) always_blind: bool,
}

impl Screen {
    pub(super) fn compile(rules: &[Rule]) -> Self {
        let inferred =
            |rule: &&Rule| rule.scope == Scope::OtherRank || rule.measure == Measure::FromItsAct;
        let mut screen = Self {
            demands: Default::default(),
            delays: Default::default(),
            blind_after_violation: rules
                .iter()
                .filter(inferred)
                .map(|rule| rule.gap)
                .fold(0, Clocks::max),
            always_blind: rules.iter().any(|rule| rule.gap > EPOCH),
        };
        for event in Event::all_in(ANY) {
            let demands = &mut screen.demands[event.kind as usize];
            demands.bank_lane = bank_lane(event.kind) as u8;
            demands.channel_lane =
                [false, true].map(|handover| channel_lane(event, handover) as u8);
            demands.by_bank = array::from_fn(|bank| transition(event, bank));
        }
        for rule in rules {
            for earlier in Event::all_in(rule.earlier) {
                for later in Event::all_in(rule.later) {
                    match rule.measure {
                        Measure::AtLeast | Measure::OrInterrupt => {
                            screen.add(earlier, later, rule.scope, rule.gap)
                        }
                        Measure::FromItsAct => screen.add_from_activate(earlier, later, rule),
                    }
                }
            }
        }
        screen
    }

    #[inline]
    pub(super) fn demands(&self, kind: CommandKind) -> &Demands {
        &self.demands[kind as usize]
    }

    #[inline]
    pub(super) fn delays(&self, event: Event) -> &Delays {
        &self.delays[event.index()]
    }

    fn add(&mut self, earlier: Event, later: Event, scope: Scope, gap: Clocks) {
        let delays = &mut self.delays[earlier.index()];
        match scope {
            Scope::Bank if earlier.kind.has_bank() && later.kind.has_bank() => {
                delays.in_bank.raise(bank_lane(later.kind), gap);
            }
            Scope::Bank | Scope::Rank => delays.in_rank.raise(later.kind as usize, gap),
            Scope::FourthActivate => {
                let window = &mut self.demands[later.kind as usize].after_fourth_activate;
                *window = gap.max(*window);
            }
            Scope::Channel => {
                delays.in_channel.raise(channel_lane(later, false), gap);
                delays.in_channel.raise(channel_lane(later, true), gap);
            }
            // Once a rank has taken the data bus legally, only its own bursts are in its way.
            Scope::OtherRank => delays.in_channel.raise(channel_lane(later, true), gap),
        }
    }

    /// Lanes do not know when a row opened, so this adds a plain gap that covers `rule`.
    fn add_from_activate(&mut self, earlier: Event, later: Event, rule: &Rule) {
        for activate in Event::all_in(ACT) {
            if later.is_in(NEED_IDLE) {
                // An explicit precharge would hold it up just as long.
                self.add(activate, later, rule.scope, rule.gap);
            } else {
                let open_at_least = self.delays(activate).in_bank.get(bank_lane(earlier.kind));
                self.add(
                    earlier,
                    later,
                    rule.scope,
                    rule.gap - Clocks::from(open_at_least),
                );
            }
        }
    }
}

/// The kinds that name a bank come first. The others share a lane that no rule raises.
fn bank_lane(kind: CommandKind) -> usize {
    (kind as usize).min(CommandKind::PrechargeAll as usize)
}

/// `handover` says that the last burst was another rank's.
fn channel_lane(event: Event, handover: bool) -> usize {
    match event {
        _ if handover && event.is_in(READS) => 3,
        _ if handover && event.is_in(WRITES) => 2,
        _ => event.is_in(ON_BUS).into(),
    }
}

fn transition(event: Event, bank: usize) -> Transition {
    let concerning = state::concerning(event.kind, bank);
    let (ended, begun) = state::effect(event.kind);
    let rules = state::RULES
        .iter()
        .filter(|rule| event.is_in(rule.commands));
    Transition {
        forbidden: rules.fold(0, |facts, rule| facts | rule.forbidden) & concerning,
        kept: !(ended & concerning),
        begun: begun & concerning,
    }
}
