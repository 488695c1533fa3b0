//! Which cells are bad at one voltage.

use std::fmt;

use bitvec::prelude::*;

/// One bit for each cell of a cache, set if the cell is faulty.
///
/// A block's number is `set * ways + way`. Its data bits come first, then its tag's.
#[derive(Clone, Eq)]
pub struct Faults {
    block_bits: usize,
    /// By block: where its words start. All sound blocks share the zeros at 0, and take no room.
    starts: Vec<u32>,
    /// Each block's last word is padded with zeros.
    words: Vec<u64>,
}

impl Faults {
    /// A cache with no faults. Panics if `block_bits` is zero.
    pub fn new(blocks: usize, block_bits: usize) -> Self {
        assert!(block_bits > 0, "a block has cells");
        Self {
            block_bits,
            starts: vec![0; blocks],
            words: vec![0; block_bits.div_ceil(64)],
        }
    }

    /// Blocks in all.
    pub fn blocks(&self) -> usize {
        self.starts.len()
    }

    /// Cells in a block.
    pub fn block_bits(&self) -> usize {
        self.block_bits
    }

    /// Marks a cell as faulty. Panics if there is no such cell.
    pub fn set(&mut self, block: usize, bit: usize) {
        if self.is_sound(block) {
            self.starts[block] = u32::try_from(self.words.len()).expect("no map has 32 GiB");
            self.words.resize(self.words.len() + self.stride(), 0);
        }
        let start = self.starts[block] as usize;
        self.words[start..].view_bits_mut::<Lsb0>()[..self.block_bits].set(bit, true);
    }

    /// A block's cells.
    pub fn block(&self, block: usize) -> &BitSlice<u64> {
        &self.words(block).view_bits()[..self.block_bits]
    }

    /// The same as words, least significant bit first and padded with zeros.
    pub fn words(&self, block: usize) -> &[u64] {
        &self.words[self.starts[block] as usize..][..self.stride()]
    }

    /// Whether a block has no faulty cell.
    pub fn is_sound(&self, block: usize) -> bool {
        self.starts[block] == 0
    }

    /// Each faulty cell's block and bit, in order.
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        let faulty = (0..self.blocks()).filter(|&block| !self.is_sound(block));
        faulty.flat_map(|block| self.block(block).iter_ones().map(move |bit| (block, bit)))
    }

    fn stride(&self) -> usize {
        self.block_bits.div_ceil(64)
    }
}

impl PartialEq for Faults {
    fn eq(&self, other: &Self) -> bool {
        (self.blocks(), self.block_bits) == (other.blocks(), other.block_bits)
            && (0..self.blocks()).all(|block| self.words(block) == other.words(block))
    }
}

impl fmt::Debug for Faults {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} x {} ", self.blocks(), self.block_bits)?;
        formatter.debug_set().entries(self.cells()).finish()
    }
}
