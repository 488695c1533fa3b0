//! The working set of the data's selector bits: a direct-mapped cache of their lines in memory.

use super::Parameters;
use crate::{Line, Payload};

const LINE_BITS: usize = 8 * Line::BYTES;

#[derive(Clone, Debug)]
pub(super) struct Selectors<P> {
    /// A line has the selectors of two to this power of pairs.
    grain_bits: u32,
    numbers: Vec<Option<u32>>,
    lines: Vec<P>,
}

impl<P: Payload> Selectors<P> {
    pub(super) fn new(parameters: Parameters) -> Self {
        Self {
            grain_bits: parameters.grain_bits,
            numbers: vec![None; parameters.selector_lines()],
            lines: vec![P::default(); parameters.selector_lines()],
        }
    }

    /// Empties the place of this pair's line.
    pub(super) fn forget(&mut self, pair: u32) {
        let index = self.index(self.line_of(pair));
        self.numbers[index] = None;
    }

    #[inline]
    pub(super) fn line_of(&self, pair: u32) -> u32 {
        pair >> self.grain_bits
    }

    #[inline]
    fn index(&self, line: u32) -> usize {
        line as usize & (self.numbers.len() - 1)
    }

    #[inline]
    pub(super) fn has(&self, pair: u32) -> bool {
        let line = self.line_of(pair);
        self.numbers[self.index(line)] == Some(line)
    }

    #[inline]
    pub(super) fn install(&mut self, pair: u32, data: P) {
        let line = self.line_of(pair);
        let index = self.index(line);
        (self.numbers[index], self.lines[index]) = (Some(line), data);
    }

    /// One line from the two blocks of a pair whose selectors are here.
    pub(super) fn merge(
        &self,
        pair: u32,
        first: &[u8; Line::BYTES],
        second: &[u8; Line::BYTES],
    ) -> [u8; Line::BYTES] {
        let selectors = self.lines[self.index(self.line_of(pair))].to_line().bytes;
        let offset = (pair as usize * (LINE_BITS >> self.grain_bits)) % LINE_BITS;
        let selector = |cell: usize| {
            let place = offset + (cell >> self.grain_bits);
            selectors[place / 8] >> (place % 8) & 1
        };
        let masks = match self.grain_bits {
            0 => selectors,
            _ => std::array::from_fn(|byte| {
                (0..8).fold(0, |mask, bit| mask | selector(8 * byte + bit) << bit)
            }),
        };
        std::array::from_fn(|byte| first[byte] & !masks[byte] | second[byte] & masks[byte])
    }
}
