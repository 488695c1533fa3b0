//! The data of the queue's slots, and the comparison that decides which cells a write programs.

use super::Word;
use super::front_end::Access;
use super::queue::Admission;
use crate::common::slots::{MAX_SLOTS, Slot};
use crate::{Cycle, Line, Payload};

/// From the cycle in which a WR is applied until its cells show in the count.
const COUNT_CLOCKS: u64 = 6;

type Lines<P> = [P; Word::MAX_LINES];

#[derive(Clone, Debug)]
pub(super) struct Words<P> {
    word_lines: usize,
    /// What each slot's writes store.
    stored: [Lines<P>; MAX_SLOTS],
    /// What its read found, in the device or in another slot.
    found: [Lines<P>; MAX_SLOTS],
    /// What the gap move's read found.
    moved: Lines<P>,
    /// Those of the last WR.
    pub(super) wrdata: Word,
    pub(super) wrmask: Word,
    pub(super) bits_programmed: u64,
    /// The last three WRs' share of that, and from when each shows.
    latest: [(Cycle, u64); 3],
}

impl<P: Payload> Words<P> {
    pub(super) fn new(word_lines: usize) -> Self {
        Self {
            word_lines,
            stored: [Lines::default(); MAX_SLOTS],
            found: [Lines::default(); MAX_SLOTS],
            moved: Lines::default(),
            wrdata: Word::default(),
            wrmask: Word::default(),
            bits_programmed: 0,
            latest: Default::default(),
        }
    }

    #[inline]
    pub(super) fn admit(&mut self, admission: Admission, access: &Access<P>) {
        let line = usize::from(access.line) % Word::MAX_LINES;
        match admission {
            Admission::Filled(slot) => {
                self.stored[slot.index()] = Lines::default();
                self.stored[slot.index()][line] = access.payload;
            }
            Admission::Merged(slot) => self.stored[slot.index()][line] = access.payload,
            Admission::Forwarded { slot, source } => {
                self.found[slot.index()] = self.stored[source.index()];
            }
        }
    }

    #[inline]
    pub(super) fn sense(&mut self, slot: Slot, word: &Word) {
        self.found[slot.index()] = word
            .0
            .map(|bytes| P::from_line(|| Line { bytes, strobe: 0 }));
    }

    /// What a finished read returns.
    #[inline]
    pub(super) fn found(&self, slot: Slot, line: usize) -> P {
        P::from_line(|| Line {
            strobe: 0,
            ..self.found[slot.index()][line].to_line()
        })
    }

    pub(super) fn keep_for_move(&mut self, slot: Slot) {
        self.moved = self.found[slot.index()];
    }

    /// Puts a WR's word on the pins.
    #[inline]
    pub(super) fn write(&mut self, now: Cycle, slot: Slot, is_move: bool, compares: bool) {
        if !P::IS_REAL {
            return;
        }
        for line in 0..self.word_lines {
            let old = self.found[slot.index()][line].to_line().bytes;
            let Line { bytes, strobe } = match is_move {
                true => Line {
                    strobe: u64::MAX,
                    ..self.moved[line].to_line()
                },
                false => self.stored[slot.index()][line].to_line(),
            };
            let cells: [u8; Line::BYTES] = std::array::from_fn(|byte| {
                let differing = if compares {
                    bytes[byte] ^ old[byte]
                } else {
                    !0
                };
                differing * (strobe >> byte & 1) as u8
            });
            self.wrdata.0[line] = std::array::from_fn(|byte| bytes[byte] & cells[byte]);
            self.wrmask.0[line] = cells;
        }
        let count = self.wrmask.count_ones().into();
        self.bits_programmed += count;
        self.latest = [(now + COUNT_CLOCKS, count), self.latest[0], self.latest[1]];
    }

    /// `nv_bits_programmed_o` in cycle `now`.
    pub(super) fn bits_shown(&self, now: Cycle) -> u64 {
        let unseen = self.latest.iter().filter(|&&(at, _)| now < at);
        self.bits_programmed - unseen.map(|&(_, count)| count).sum::<u64>()
    }
}
