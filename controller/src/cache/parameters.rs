//! The sizes of a build.

use super::slots::MAX_SLOTS;
use super::{MAX_BLOCKS, MAX_WAYS};
use crate::Line;

/// The sizes that the Verilog takes as parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Parameters {
    pub(super) set_bits: u32,
    pub(super) way_bits: u32,
    slots: usize,
    pub(super) grain_bits: u32,
    selector_lines: usize,
}

impl Parameters {
    /// `None` unless all are powers of two, with at least 2 sets, 2 to 16 ways, at most 2^18 blocks,
    /// 2 to 32 slots, a grain of 1 to 512, and 2 to 16384 selector lines.
    pub fn new(
        sets: usize,
        ways: usize,
        slots: usize,
        selector_grain: usize,
        selector_lines: usize,
    ) -> Option<Self> {
        let limits = [
            (ways, 2..=MAX_WAYS),
            (sets, 2..=MAX_BLOCKS / ways.max(1)),
            (slots, 2..=MAX_SLOTS),
            (selector_grain, 1..=8 * Line::BYTES),
            (selector_lines, 2..=1 << 14),
        ];
        let is_legal =
            (limits.iter()).all(|(it, range)| it.is_power_of_two() && range.contains(it));
        is_legal.then(|| Self {
            set_bits: sets.ilog2(),
            way_bits: ways.ilog2(),
            slots,
            grain_bits: selector_grain.ilog2(),
            selector_lines,
        })
    }

    /// `SETS`.
    #[inline]
    pub fn sets(self) -> usize {
        1 << self.set_bits
    }

    /// `WAYS`.
    #[inline]
    pub fn ways(self) -> usize {
        1 << self.way_bits
    }

    /// Sets times ways. A block's number is its set times the ways, plus its way.
    #[inline]
    pub fn blocks(self) -> usize {
        self.sets() << self.way_bits
    }

    /// `SLOTS`: the requests that it can hold.
    pub fn slots(self) -> usize {
        self.slots
    }

    /// `SELECTOR_GRAIN`: the cells that share a selector bit.
    pub fn selector_grain(self) -> usize {
        1 << self.grain_bits
    }

    /// `SELECTOR_LINES`: the lines of selector bits on chip.
    pub fn selector_lines(self) -> usize {
        self.selector_lines
    }

    /// The bits that a tag has.
    #[inline]
    pub fn tag_mask(self) -> u32 {
        u32::MAX >> self.set_bits
    }
}
