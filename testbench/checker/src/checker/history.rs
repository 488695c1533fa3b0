//! What the checker remembers of each channel and rank.

use twindimm_controller::Command;

use super::refresh::RefreshLedger;
use super::screen::{Screen, Waits};
use crate::datasheet::MAX_BANKS;
use crate::rules::event::{ACT, BURSTS, EVENT_SLOTS, Event, ON_BUS};
use crate::rules::state::{self, Facts};
use crate::time::{Clocks, LONG_AGO, Time};

/// A command within a known channel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seen {
    pub(super) at: Time,
    pub(super) event: Event,
    pub(super) rank: u8,
    pub(super) bank: u8,
}

impl Seen {
    const NOTHING: Self = Self {
        at: LONG_AGO,
        event: Event::ACTIVATE,
        rank: 0,
        bank: 0,
    };

    #[inline]
    pub(super) fn bank(&self) -> usize {
        usize::from(self.bank) % MAX_BANKS
    }
}

/// The last `N - 1` commands of some sort.
#[derive(Clone, Debug)]
pub(super) struct Recent<const N: usize> {
    ring: [Seen; N],
    free: usize,
}

impl<const N: usize> Recent<N> {
    const EMPTY: Self = Self {
        ring: [Seen::NOTHING; N],
        free: 0,
    };

    /// The `nth` from the end; 1 is the last.
    #[inline]
    pub(super) fn back(&self, nth: usize) -> &Seen {
        &self.ring[self.free.wrapping_sub(nth) % N]
    }

    /// Filling the free slot either way costs less than a mispredicted branch.
    #[inline]
    fn push_if(&mut self, wanted: bool, seen: Seen) {
        self.ring[self.free % N] = seen;
        self.free = self.free.wrapping_add(wanted.into());
    }
}

/// The last time that one event went to one bank.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub(super) at: Time,
    /// The time of the bank's ACT before that.
    pub(super) opened: Time,
}

#[derive(Clone, Debug)]
pub(super) struct Rank {
    pub(super) facts: Facts,
    /// No upper limit on time can be broken up to this moment.
    pub(super) safe_until: Time,
    pub(super) refresh: RefreshLedger,
    pub(super) activates: Recent<8>,
    waits: Waits,
    bank_waits: [Waits; MAX_BANKS],
    marks: [[Mark; MAX_BANKS]; EVENT_SLOTS],
}

impl Rank {
    fn new(now: Time, facts: Facts, t_refi: Clocks) -> Self {
        Self {
            facts,
            safe_until: LONG_AGO,
            refresh: RefreshLedger::new(now, t_refi),
            activates: Recent::EMPTY,
            waits: Waits::none(now),
            bank_waits: [Waits::none(now); MAX_BANKS],
            marks: [[Mark {
                at: LONG_AGO,
                opened: LONG_AGO,
            }; MAX_BANKS]; EVENT_SLOTS],
        }
    }

    /// How the rules see `command`, which comes to this rank `now`.
    #[inline]
    pub(super) fn see(&self, command: &Command, now: Time) -> Seen {
        let event = Event::new(command.kind, self.facts & state::ROW_OPEN != 0);
        Seen {
            at: now,
            event,
            rank: command.rank,
            bank: command.bank,
        }
    }

    #[inline]
    pub(super) fn mark(&self, event: Event, bank: usize) -> Mark {
        self.marks[event.index()][bank]
    }

    /// Each bank that has been open since a known time, with that time.
    pub(super) fn open_rows(&self) -> impl Iterator<Item = (usize, Time)> {
        (0..MAX_BANKS)
            .filter(|&bank| self.facts & state::ROW_OPEN & state::about_bank(bank) != 0)
            .map(|bank| (bank, self.mark(Event::ACTIVATE, bank).at))
            .filter(|&(_, opened)| opened != LONG_AGO)
    }

    #[inline]
    pub(super) fn suspects(&self, screen: &Screen, seen: Seen) -> bool {
        let Seen { at: now, event, .. } = seen;
        let fourth_activate = self.activates.back(4).at;
        self.facts & screen.of(event).by_bank[seen.bank()].forbidden != 0
            || self.waits.holds_up(event, now)
            || self.bank_waits[seen.bank()].holds_up(event, now)
            || now - fourth_activate < screen.of(Event::ACTIVATE).fourth_activate.of(event)
    }

    #[inline]
    pub(super) fn record(&mut self, screen: &Screen, seen: Seen) {
        let (now, bank, entry) = (seen.at, seen.bank(), screen.of(seen.event));
        let opened = self.mark(Event::ACTIVATE, bank).at;
        self.facts = self.facts & entry.by_bank[bank].kept | entry.by_bank[bank].begun;
        self.waits.extend(&entry.in_rank, now, opened);
        self.bank_waits[bank].extend(&entry.in_bank, now, opened);
        self.marks[seen.event.index()][bank] = Mark { at: now, opened };
        self.activates.push_if(seen.event.is_in(ACT), seen);
        self.refresh.record(seen.event, now);
    }
}

/// The two buses that a channel's ranks share.
#[derive(Clone, Debug)]
pub(super) struct Buses {
    /// The time of the channel's last command of any kind.
    pub(super) now: Time,
    pub(super) commands: Recent<2>,
    pub(super) bursts: Recent<2>,
}

impl Buses {
    fn idle(now: Time) -> Self {
        Self {
            now,
            commands: Recent::EMPTY,
            bursts: Recent::EMPTY,
        }
    }

    #[inline]
    pub(super) fn suspects(&self, screen: &Screen, seen: Seen) -> bool {
        let (command, burst) = (self.commands.back(1), self.bursts.back(1));
        let handover = screen.of(burst.event).other_rank.of(seen.event);
        let handover = std::hint::select_unpredictable(burst.rank == seen.rank, 0, handover);
        seen.at - command.at < screen.of(command.event).command_bus.of(seen.event)
            || seen.at - burst.at < handover
    }

    #[inline]
    pub(super) fn record(&mut self, seen: Seen) {
        self.now = seen.at;
        self.commands.push_if(seen.event.is_in(ON_BUS), seen);
        self.bursts.push_if(seen.event.is_in(BURSTS), seen);
    }
}

#[derive(Clone, Debug)]
pub(super) struct Channel {
    pub(super) buses: Buses,
    pub(super) ranks: Vec<Rank>,
}

impl Channel {
    pub(super) fn new(ranks: usize, t_refi: Clocks) -> Self {
        let ranks = vec![Rank::new(0, state::AT_START, t_refi); ranks];
        Self {
            buses: Buses::idle(0),
            ranks,
        }
    }

    /// Goes back to `now`, keeping the ranks' states but forgetting when anything happened.
    pub(super) fn rewind(&mut self, now: Time) {
        self.buses = Buses::idle(now);
        for rank in &mut self.ranks {
            *rank = Rank::new(now, rank.facts, rank.refresh.t_refi());
            if rank.facts & state::SELF_REFRESHING != 0 {
                rank.refresh.pause(now);
            }
        }
    }
}
