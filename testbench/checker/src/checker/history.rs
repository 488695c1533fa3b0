//! What the checker remembers of each channel and rank.

use std::hint::select_unpredictable;
use std::ops::Range;

use twindimm_controller::Command;

use super::refresh::RefreshLedger;
use super::screen::{BankLanes, ChannelLanes, EPOCH, RankLanes, Screen};
use crate::datasheet::MAX_BANKS;
use crate::rules::event::{ACT, Event, Events};
use crate::rules::state::{self, Facts};
use crate::time::{Clocks, LONG_AGO, Time};

/// A command within a known channel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seen {
    pub(super) at: Time,
    pub(super) event: Event,
    pub(super) rank: usize,
    pub(super) bank: usize,
}

/// Room for the last four ACTs and a spare slot.
const ACTIVATE_SLOTS: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Rank {
    pub(super) facts: Facts,
    /// No upper limit on time can be broken up to this moment.
    pub(super) safe_until: Time,
    pub(super) refresh: RefreshLedger,
    ready: RankLanes,
    bank_ready: [BankLanes; MAX_BANKS],
    activate_count: usize,
    activates: [Time; ACTIVATE_SLOTS],
    /// When each event last came to each bank; to bank 0 if it names none.
    last: [[Time; MAX_BANKS]; Event::COUNT],
}

impl Rank {
    fn new(facts: Facts, refresh: RefreshLedger) -> Self {
        Self {
            facts,
            safe_until: LONG_AGO,
            refresh,
            ready: RankLanes::default(),
            bank_ready: Default::default(),
            activate_count: 0,
            activates: [LONG_AGO; ACTIVATE_SLOTS],
            last: [[LONG_AGO; MAX_BANKS]; Event::COUNT],
        }
    }

    /// How the rules see `command`, which comes to this rank `now`.
    #[inline]
    pub(super) fn see(&self, command: &Command, now: Time) -> Seen {
        let event = Event {
            kind: command.kind,
            any_row_open: self.facts & state::ROW_OPEN != 0,
        };
        Seen {
            at: now,
            event,
            rank: command.rank.into(),
            bank: usize::from(command.bank) % MAX_BANKS,
        }
    }

    pub(super) fn last(&self, event: Event) -> &[Time; MAX_BANKS] {
        &self.last[event.index()]
    }

    /// When any of `events` last came to `bank`.
    pub(super) fn last_of(&self, events: Events, bank: usize) -> Time {
        Event::all_in(events)
            .map(|event| self.last(event)[bank])
            .fold(LONG_AGO, Time::max)
    }

    #[inline]
    pub(super) fn fourth_last_activate(&self) -> Time {
        self.activates[self.activate_count.wrapping_sub(4) % ACTIVATE_SLOTS]
    }

    /// Each bank that has been open since a known time, with that time.
    pub(super) fn open_rows(&self) -> impl Iterator<Item = (usize, Time)> {
        (0..MAX_BANKS)
            .filter(|&bank| self.facts & state::ROW_OPEN & state::about_bank(bank) != 0)
            .map(|bank| (bank, self.last_of(ACT, bank)))
            .filter(|&(_, opened)| opened != LONG_AGO)
    }
}

/// The buses that a channel's ranks share, and the epoch from which all its lanes count.
#[derive(Clone, Debug)]
pub(super) struct Buses {
    /// The time of the channel's last command.
    pub(super) now: Time,
    epoch: Time,
    /// The screen can be trusted for this long from the start of the epoch.
    trusted: u64,
    blind_until: Time,
    last_burst_rank: usize,
    ready: ChannelLanes,
}

impl Buses {
    fn idle(now: Time) -> Self {
        Self {
            now,
            epoch: now,
            trusted: 0,
            blind_until: LONG_AGO,
            last_burst_rank: 0,
            ready: ChannelLanes::default(),
        }
    }

    /// Whether the screen finds that `seen` is in cycle order and breaks no spacing or state rule.
    #[inline(always)]
    pub(super) fn clears(&self, rank: &Rank, seen: Seen, screen: &Screen) -> bool {
        let demands = screen.demands(seen.event.kind);
        let in_epoch = seen.at - self.epoch;
        let now = in_epoch as i16;
        let channel_lane = demands.channel_lane[usize::from(seen.rank != self.last_burst_rank)];
        (in_epoch as u64) < self.trusted
            && now >= self.ready.get(channel_lane.into())
            && now >= rank.ready.get(seen.event.kind as usize)
            && now >= rank.bank_ready[seen.bank].get(demands.bank_lane.into())
            && seen.at - rank.fourth_last_activate() >= demands.after_fourth_activate
            && rank.facts & demands.by_bank[seen.bank].forbidden == 0
    }

    /// Carries out a command within the present epoch. Only SRE and SRX take a branch.
    #[inline(always)]
    pub(super) fn record(&mut self, rank: &mut Rank, seen: Seen, screen: &Screen) {
        let Seen {
            at, event, bank, ..
        } = seen;
        let now = (at - self.epoch) as i16;
        let delays = screen.delays(event);
        self.now = at;
        self.last_burst_rank =
            select_unpredictable(event.kind.is_column(), seen.rank, self.last_burst_rank);
        self.ready.hold(now, &delays.in_channel);

        let transition = &screen.demands(event.kind).by_bank[bank];
        rank.facts = rank.facts & transition.kept | transition.begun;
        rank.ready.hold(now, &delays.in_rank);
        rank.bank_ready[bank].hold(now, &delays.in_bank);
        rank.last[event.index()][bank] = at;
        // Any command fills the spare slot, but only an ACT keeps it.
        rank.activates[rank.activate_count % ACTIVATE_SLOTS] = at;
        rank.activate_count = rank.activate_count.wrapping_add(event.is_in(ACT).into());
        rank.refresh.record(event.kind, at);
    }

    /// Keeps the screen from clearing anything until after `until`.
    pub(super) fn blind(&mut self, until: Time) {
        self.blind_until = until;
        self.trusted = 0;
    }
}

/// A DDR2 channel: the controller's own, or the one behind an AMB.
#[derive(Clone, Debug)]
pub(super) struct Channel {
    pub(super) buses: Buses,
    /// The number that commands give to the first of `ranks`.
    pub(super) first_rank: usize,
    pub(super) ranks: Vec<Rank>,
}

impl Channel {
    pub(super) fn new(ranks: Range<usize>, t_refi: Clocks) -> Self {
        Self {
            buses: Buses::idle(0),
            first_rank: ranks.start,
            ranks: vec![Rank::new(state::AT_START, RefreshLedger::new(0, t_refi)); ranks.len()],
        }
    }

    /// The rank that commands give this number.
    pub(super) fn rank(&self, number: usize) -> &Rank {
        &self.ranks[number - self.first_rank]
    }

    /// Makes the screen ready for a command `now`, starting a new epoch if that is due.
    pub(super) fn advance(&mut self, now: Time) {
        let elapsed = now - self.buses.epoch;
        if elapsed >= EPOCH {
            self.buses.epoch = now;
            self.buses.ready.rebase(elapsed);
            for rank in &mut self.ranks {
                rank.ready.rebase(elapsed);
                rank.bank_ready
                    .iter_mut()
                    .for_each(|bank| bank.rebase(elapsed));
            }
        }
        if now > self.buses.blind_until {
            self.buses.trusted = EPOCH as u64;
        }
    }

    /// Goes back to `now`, keeping the ranks' states but forgetting when anything happened.
    pub(super) fn rewind(&mut self, now: Time) {
        self.buses = Buses::idle(now);
        for rank in &mut self.ranks {
            *rank = Rank::new(rank.facts, rank.refresh.forgiven(now));
            if rank.facts & state::SELF_REFRESHING != 0 {
                rank.refresh.pause(now);
            }
        }
    }
}
