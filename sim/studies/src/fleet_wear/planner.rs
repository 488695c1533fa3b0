//! The planners of the thesis's Figure 4.11: a split into local blocks and a pool, then POOL.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeSet;

use super::activity::{Count, Writes};

/// What chooses the blocks to migrate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Planner {
    /// Every block stays on its volume's drive.
    None,
    /// Random split: every block that is written goes into the pool.
    RsPool,
    /// Local-first prioritized split: a drive keeps its most-read blocks, up to a fair share of
    /// the writes.
    LfpsPool,
}

/// What a planner knows of a drive.
#[derive(Clone, Copy, Debug)]
pub(super) struct Load {
    /// Written so far, and then also those that the plan expects.
    pub(super) bytes: u64,
    /// The blocks that it can still take.
    pub(super) room: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Migration {
    pub(super) block: u32,
    pub(super) to: usize,
}

impl Planner {
    /// The baseline comes first.
    pub const ALL: [Self; 3] = [Self::None, Self::RsPool, Self::LfpsPool];

    /// As results name it.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::RsPool => "rs+pool",
            Self::LfpsPool => "lfps+pool",
        }
    }

    /// The migrations for an interval with the writes `expected`, the most written block first.
    pub(super) fn plan(
        self,
        expected: Writes,
        mut loads: Vec<Load>,
        block_bytes: u64,
        drive_of: impl Fn(u32) -> usize,
    ) -> Vec<Migration> {
        let pool = match self {
            Self::None => Vec::new(),
            Self::RsPool => expected.counts,
            Self::LfpsPool => keep_local(expected, &mut loads, &drive_of),
        };
        deal(pool, loads, block_bytes, drive_of)
    }
}

/// Leaves each drive those of its blocks that fit in an equal share, and returns the rest.
fn keep_local(expected: Writes, loads: &mut [Load], drive_of: impl Fn(u32) -> usize) -> Vec<Count> {
    let mut shares_left = vec![expected.total_bytes / loads.len() as u64; loads.len()];
    let mut pool = expected.counts;
    pool.sort_unstable_by(most_read_first);
    pool.retain(|count| {
        let (drive, bytes) = (drive_of(count.block), count.written_bytes());
        let stays = bytes <= shares_left[drive];
        if stays {
            shares_left[drive] -= bytes;
            loads[drive].bytes += bytes;
        }
        !stays
    });
    pool
}

/// By reads over writes, and then by number.
fn most_read_first(a: &Count, b: &Count) -> Ordering {
    let weight = |it: &Count, other: &Count| u64::from(it.reads) * u64::from(other.writes);
    (weight(b, a).cmp(&weight(a, b))).then(a.block.cmp(&b.block))
}

/// POOL: gives each block to the drive with the fewest writes. In a tie, it stays where it is.
fn deal(
    mut pool: Vec<Count>,
    mut loads: Vec<Load>,
    block_bytes: u64,
    drive_of: impl Fn(u32) -> usize,
) -> Vec<Migration> {
    pool.sort_unstable_by_key(|count| (Reverse(count.writes), count.block));
    let with_room = loads.iter().enumerate().filter(|(_, load)| load.room > 0);
    let mut takers: BTreeSet<_> = with_room.map(|(drive, load)| (load.bytes, drive)).collect();
    let mut migrations = Vec::new();
    for count in pool {
        let from = drive_of(count.block);
        let to = match takers.first() {
            Some(&(bytes, drive)) if bytes < loads[from].bytes => drive,
            _ => from,
        };
        let load = &mut loads[to];
        takers.remove(&(load.bytes, to));
        load.bytes += count.written_bytes();
        if to != from {
            load.bytes += block_bytes;
            load.room -= 1;
            let block = count.block;
            migrations.push(Migration { block, to });
        }
        if load.room > 0 {
            takers.insert((load.bytes, to));
        }
    }
    migrations
}
