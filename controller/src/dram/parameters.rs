//! The sizes of a build.

use super::{MAX_CHANNELS, MAX_RANKS};
use crate::common::slots::MAX_SLOTS;
use crate::fbdimm::RANKS_PER_DIMM;

/// The sizes that the Verilog takes as parameters. All else is in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Parameters {
    channels: usize,
    ranks: usize,
    queue_depth: usize,
    is_buffered: bool,
}

impl Parameters {
    /// `None` unless there are 1, 2, 4 or 8 channels, 1 to 16 ranks and 2 to 64 queue entries.
    pub fn new(channels: usize, ranks: usize, queue_depth: usize) -> Option<Self> {
        let is_legal = channels.is_power_of_two()
            && channels <= MAX_CHANNELS
            && (1..=MAX_RANKS).contains(&ranks)
            && (2..=MAX_SLOTS).contains(&queue_depth);
        is_legal.then_some(Self {
            channels,
            ranks,
            queue_depth,
            is_buffered: false,
        })
    }

    /// The same for FB-DIMM, where ranks come in twos.
    #[must_use]
    pub fn buffered(self) -> Self {
        Self {
            ranks: self.ranks.next_multiple_of(RANKS_PER_DIMM),
            is_buffered: true,
            ..self
        }
    }

    /// Whether the ranks sit behind AMBs.
    pub fn is_buffered(self) -> bool {
        self.is_buffered
    }

    /// The DDR2 buses of each channel: `DIMMS` for FB-DIMM, and otherwise one.
    pub fn buses(self) -> usize {
        self.ranks / self.ranks_per_bus()
    }

    /// The ranks that share one of those.
    pub fn ranks_per_bus(self) -> usize {
        if self.is_buffered {
            RANKS_PER_DIMM
        } else {
            self.ranks
        }
    }

    /// `CHANNELS`.
    pub fn channels(self) -> usize {
        self.channels
    }

    /// `RANKS`: the most that [`Register::Ranks`](super::Register::Ranks) can populate.
    pub fn ranks(self) -> usize {
        self.ranks
    }

    /// What `written` in that register means: at least one, and no more than were built.
    #[inline]
    pub(crate) fn populated_ranks(self, written: u32) -> usize {
        (written as usize).clamp(1, self.ranks)
    }

    /// `QUEUE_DEPTH`, for each channel.
    pub fn queue_depth(self) -> usize {
        self.queue_depth
    }
}
