//! Measures how long ranks serve one transfer or more, and two or more.

use twindimm_controller::Cycle;

use super::Transfer;

#[derive(Clone, Copy, Debug, Default)]
struct Rank {
    transfers: u32,
    since: Cycle,
}

/// Times are summed over the ranks.
#[derive(Debug, Default)]
pub(super) struct Occupancy {
    ranks: Vec<Rank>,
    pub(super) active_clocks: u128,
    pub(super) overlap_clocks: u128,
    pub(super) lines_read: u64,
    pub(super) lines_written: u64,
}

impl Occupancy {
    pub(super) fn new(ranks: usize) -> Self {
        Self {
            ranks: vec![Rank::default(); ranks],
            ..Self::default()
        }
    }

    pub(super) fn begin(&mut self, transfer: &Transfer, now: Cycle) {
        self.settle(transfer.rank, now).transfers += 1;
        match transfer.is_into_memory {
            true => self.lines_written += u64::from(transfer.lines),
            false => self.lines_read += u64::from(transfer.lines),
        }
    }

    pub(super) fn end(&mut self, rank: u8, now: Cycle) {
        self.settle(rank, now).transfers -= 1;
    }

    fn settle(&mut self, rank: u8, now: Cycle) -> &mut Rank {
        let rank = &mut self.ranks[usize::from(rank)];
        let clocks = u128::from(now - std::mem::replace(&mut rank.since, now));
        if rank.transfers >= 1 {
            self.active_clocks += clocks;
        }
        if rank.transfers >= 2 {
            self.overlap_clocks += clocks;
        }
        rank
    }
}
