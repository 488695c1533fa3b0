//! What a link has had to carry of late, counted in link cycles that may come out of order.

use crate::time::{Clocks, LONG_AGO, Time};

/// Link cycles remembered. They cover 16 cycles of disorder, 7 hops of 2 clocks, and a burst.
const WINDOW: usize = u64::BITS as usize;

#[derive(Clone, Debug)]
pub(super) struct Load {
    /// A link cycle and its number of commands, by that cycle.
    commands: [(Time, u64); WINDOW],
    /// When the data of the latest read starts.
    latest_read: Time,
    /// Bit `n` is set if a read's data starts `n` cycles before that.
    read_starts: u64,
    /// The rank of each of those reads, by its start.
    read_ranks: [u8; WINDOW],
    pub(super) writes: Backlog,
}

impl Load {
    pub(super) const NONE: Self = Self {
        commands: [(LONG_AGO, 0); WINDOW],
        latest_read: LONG_AGO,
        read_starts: 0,
        read_ranks: [0; WINDOW],
        writes: Backlog::NONE,
    };

    /// Adds a command, and returns how many its cycle now has.
    #[inline]
    pub(super) fn add_command(&mut self, now: Time) -> u64 {
        let (cycle, count) = &mut self.commands[now as usize % WINDOW];
        *count = 1 + if *cycle == now { *count } else { 0 };
        *cycle = now;
        *count
    }

    /// Adds a read's data, and returns the start and rank of a read that it overlaps.
    #[inline]
    pub(super) fn add_read(&mut self, start: Time, burst: Clocks, rank: u8) -> Option<(Time, u8)> {
        let latest = self.latest_read.max(start);
        let starts = shifted(self.read_starts, latest - self.latest_read);
        let age = latest - start;
        // The latest of the reads that start before this one ends.
        let youngest = (age - burst + 1).clamp(0, WINDOW as Clocks - 1);
        let rival = latest - youngest - Clocks::from((starts >> youngest).trailing_zeros());
        let overlap = (starts >> youngest != 0 && start - rival < burst)
            .then(|| (rival, self.read_ranks[rival as usize % WINDOW]));

        (self.latest_read, self.read_starts) = (latest, starts | shifted(1, age));
        self.read_ranks[start as usize % WINDOW] = rank;
        overlap
    }
}

fn shifted(bits: u64, clocks: Clocks) -> u64 {
    if clocks < WINDOW as Clocks {
        bits << clocks
    } else {
        0
    }
}

/// The write data that had to be in FIFOs beforehand, as the link brings only a word a cycle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Backlog {
    latest_write: Time,
    /// When the link would have caught up.
    cleared: Time,
}

impl Backlog {
    pub(super) const NONE: Self = Self {
        latest_write: LONG_AGO,
        cleared: LONG_AGO,
    };

    /// Adds a write, and returns by how many words it exceeds `room`. A debt is reported once.
    #[inline]
    pub(super) fn add(&mut self, now: Time, burst: Clocks, room: Clocks) -> Clocks {
        self.latest_write = self.latest_write.max(now);
        self.cleared = self.cleared.max(self.latest_write) + 2 * burst;
        let last_beat = self.latest_write + burst - 1;
        let excess = self.cleared - last_beat - room;
        if excess > 0 {
            *self = Self::NONE;
        }
        excess
    }
}
