//! The sizes of a build.

use super::{MAX_CHANNELS, MAX_RANKS};
use crate::common::slots::MAX_SLOTS;

/// The sizes that the Verilog takes as parameters. All else is in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Parameters {
    channels: usize,
    ranks: usize,
    queue_depth: usize,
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
        })
    }

    /// `CHANNELS`.
    pub fn channels(self) -> usize {
        self.channels
    }

    /// `RANKS`: the most that [`Register::Ranks`](super::Register::Ranks) can populate.
    pub fn ranks(self) -> usize {
        self.ranks
    }

    /// `QUEUE_DEPTH`, for each channel.
    pub fn queue_depth(self) -> usize {
        self.queue_depth
    }
}
