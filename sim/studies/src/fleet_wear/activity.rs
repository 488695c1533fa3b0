//! Counts each block's reads and writes in intervals, and predicts the next interval from them.

use std::collections::VecDeque;
use std::mem;

use twindimm_memory::config::{FleetWear, LookBack};

use super::piece::{Piece, SECTOR_BYTES};

/// A block's sectors read and written in one interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Count {
    pub(super) block: u32,
    pub(super) reads: u32,
    pub(super) writes: u32,
}

impl Count {
    pub(super) fn written_bytes(&self) -> u64 {
        u64::from(self.writes) * SECTOR_BYTES
    }
}

/// The writes of an interval, past or expected.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Writes {
    /// Only the blocks that are written.
    pub(super) counts: Vec<Count>,
    pub(super) total_bytes: u64,
}

#[derive(Debug)]
pub(super) struct Activity {
    /// By block: the sectors read and written in this interval.
    sectors: Vec<[u32; 2]>,
    touched: Vec<u32>,
    /// The latest intervals, the oldest first.
    history: VecDeque<Writes>,
    look_back_intervals: usize,
    look_back_for: LookBack,
}

impl Activity {
    pub(super) fn new(settings: &FleetWear, blocks: usize) -> Self {
        Self {
            sectors: vec![[0; 2]; blocks],
            touched: Vec::new(),
            history: VecDeque::new(),
            look_back_intervals: (settings.look_back_s / settings.interval_s).round() as usize,
            look_back_for: settings.look_back_for,
        }
    }

    pub(super) fn count(&mut self, piece: Piece) {
        let sectors = &mut self.sectors[piece.block as usize];
        if *sectors == [0; 2] {
            self.touched.push(piece.block);
        }
        let count = &mut sectors[usize::from(piece.is_write)];
        *count = count.saturating_add(piece.sectors.count());
    }

    /// Ends an interval, and predicts the next. Until the look-back reaches one, that repeats it.
    pub(super) fn forecast(&mut self) -> Writes {
        let latest = self.end_interval();
        self.history.push_back(Writes {
            counts: match self.look_back_for {
                LookBack::Total => Vec::new(),
                LookBack::Blocks => latest.counts.clone(),
            },
            ..latest
        });
        if self.history.len() < self.look_back_intervals {
            return latest;
        }
        let earlier = self.history.pop_front().expect("one was just added");
        match self.look_back_for {
            LookBack::Total => Writes {
                total_bytes: earlier.total_bytes,
                ..latest
            },
            LookBack::Blocks => earlier,
        }
    }

    fn end_interval(&mut self) -> Writes {
        let count = |block: u32| {
            let [reads, writes] = mem::take(&mut self.sectors[block as usize]);
            (writes > 0).then_some(Count {
                block,
                reads,
                writes,
            })
        };
        let counts: Vec<_> = self.touched.drain(..).filter_map(count).collect();
        Writes {
            total_bytes: counts.iter().map(Count::written_bytes).sum(),
            counts,
        }
    }
}
