//! Puts together the tags of a set, each from its block and that block's partner.
//!
//! One read brings the whole set. Each valid block whose partner is elsewhere costs another.

use super::table::Set;
use super::{MAX_WAYS, Pair, Parameters, SramData, Ways};
use crate::common::slots::ones;

#[derive(Clone, Debug)]
pub(super) struct Tags {
    parameters: Parameters,
    /// By block: what its latest lookup found. Without an SRAM, what was written to it.
    pub(super) of_blocks: Vec<u32>,
    /// The ways whose partner's tag has yet to arrive.
    pub(super) remote: Ways,
}

impl Tags {
    pub(super) fn new(parameters: Parameters) -> Self {
        Self {
            parameters,
            of_blocks: vec![0; parameters.blocks() + MAX_WAYS],
            remote: 0,
        }
    }

    /// The set's own tags have arrived. Its first block is `first`.
    pub(super) fn look_up(&mut self, first: usize, set: &Set, pairs: &[Pair], sram: &SramData) {
        for way in 0..self.parameters.ways() {
            self.of_blocks[first + way] = sram.tags[way] & self.parameters.tag_mask();
        }
        for way in ones((set.paired & !set.remote).into()) {
            self.merge(first + way, pairs, sram);
        }
        self.remote = set.remote & set.valid;
    }

    /// Those of the next remote partner's set have arrived.
    pub(super) fn gather(&mut self, first: usize, pairs: &[Pair], sram: &SramData) {
        self.merge(first + self.remote.trailing_zeros() as usize, pairs, sram);
        self.remote &= self.remote - 1;
    }

    fn merge(&mut self, block: usize, pairs: &[Pair], sram: &SramData) {
        let (pair, grain_bits) = (pairs[block], self.parameters.grain_bits);
        let mask = match grain_bits {
            0 => pair.tag_selectors,
            _ => (0..u32::BITS).fold(0, |mask, bit| {
                mask | (pair.tag_selectors >> (bit >> grain_bits) & 1) << bit
            }),
        };
        let second = sram.tags[pair.partner as usize % self.parameters.ways() % MAX_WAYS];
        let tag = &mut self.of_blocks[block];
        *tag = *tag & !mask | second & mask & self.parameters.tag_mask();
    }

    /// The ways that have `tag`, valid or not. Bits beyond the set's ways mean nothing.
    #[inline(always)]
    pub(super) fn matching(&self, first: usize, tag: u32) -> Ways {
        let eight = |from: usize| {
            let tags = &self.of_blocks[first + from..][..8];
            let bits: [Ways; 8] =
                std::array::from_fn(|way| (1 << way) * Ways::from(tags[way] == tag));
            bits.iter().sum::<Ways>() << from
        };
        match self.parameters.ways() {
            MAX_WAYS => eight(0) | eight(8),
            _ => eight(0),
        }
    }
}
