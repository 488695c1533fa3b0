//! Holds a DIMM's write data, in words of 72 bits, until a WR drains it two words a clock.
//!
//! A line's DIMM is known only from its third frame. So every AMB stores every line, and takes back
//! those that turn out to be another's.

use super::{MAX_DIMMS, WORDS_PER_LINE};

const WORDS: usize = 36;

#[derive(Clone, Debug)]
pub(super) struct WriteFifo {
    words: [u128; WORDS],
    head: usize,
    line_start: usize,
    /// The words of the line that is coming in, and the bits of its DIMM that they brought.
    received: usize,
    dimm: usize,
}

impl WriteFifo {
    pub(super) fn new() -> Self {
        Self {
            words: [0; WORDS],
            head: 0,
            line_start: 0,
            received: 0,
            dimm: 0,
        }
    }

    pub(super) fn clear(&mut self) {
        (self.head, self.line_start, self.received, self.dimm) = (0, 0, 0, 0);
    }

    pub(super) fn push(&mut self, word: u128, dimm_bit: bool, position: usize) {
        self.words[(self.line_start + self.received) % WORDS] = word;
        self.dimm |= usize::from(dimm_bit) << self.received;
        self.received += 1;
        if self.received == WORDS_PER_LINE {
            if self.dimm % MAX_DIMMS == position {
                self.line_start = (self.line_start + WORDS_PER_LINE) % WORDS;
            }
            (self.received, self.dimm) = (0, 0);
        }
    }

    /// One beat of data, and its strobes.
    pub(super) fn pop(&mut self) -> (u128, u16) {
        let [even, odd] = [self.words[self.head], self.words[self.head + 1]];
        self.head = (self.head + 2) % WORDS;
        let strobe = u16::from_le_bytes([(even >> 64) as u8, (odd >> 64) as u8]);
        (odd << 64 | u128::from(even as u64), strobe)
    }
}
