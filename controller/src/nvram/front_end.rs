//! The request port, and the way from a line's address to its bank, row and column.
//!
//! The Verilog's pipeline keeps its order and never stalls. So here an address is mapped as it is
//! taken, and waits for the cycle in which it would have come out.

use super::registers::Settings;
use super::start_gap::StartGap;
use super::{Feistel, Record};
use crate::common::fifo::Fifo;
use crate::{Cycle, Payload, Request};

/// Requests between the port and the queue.
const PORT_DEPTH: usize = 16;
/// One pass through the randomiser, with the test of its result.
const PASS_CLOCKS: u64 = Feistel::ROUNDS as u64 + 1;
/// From the start of a write's last pass until the next can start, if it brings a gap move.
const REPLAY_CLOCKS: u64 = PASS_CLOCKS + 4;
/// From the start of the last pass until the queue sees the access.
const MAPPING_CLOCKS: u64 = PASS_CLOCKS + 10;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Location {
    pub(super) place: u32,
    pub(super) row: u32,
    pub(super) column: u16,
    pub(super) bank: u8,
}

impl Location {
    /// Rows are dealt to the banks in turn.
    #[inline]
    fn of(place: u32, settings: &Settings) -> Self {
        let rows = place >> settings.column_bits;
        Self {
            place,
            row: rows / settings.banks,
            column: (place - (rows << settings.column_bits)) as u16,
            bank: (rows % settings.banks) as u8,
        }
    }
}

/// A word to read or write, for a request or for a gap move.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Access<P> {
    visible_at: Cycle,
    pub(super) location: Location,
    pub(super) is_write: bool,
    pub(super) is_move: bool,
    /// These are a request's.
    pub(super) id: u16,
    pub(super) line: u8,
    pub(super) payload: P,
}

#[derive(Clone, Debug)]
pub(super) struct FrontEnd<P> {
    /// 1 if a word has two lines, and otherwise 0.
    line_bits: u32,
    randomiser: Option<Feistel>,
    /// The first cycle in which the randomiser can start on another address.
    free_at: Cycle,
    pub(super) start_gap: StartGap,
    /// Each request can bring a gap move, and two more moves can be ahead of them all.
    accesses: Fifo<Access<P>, { 4 * PORT_DEPTH }>,
    requests: usize,
    /// What each unsaved gap move leaves in its region's registers.
    pub(super) records: Fifo<Record, { 2 * PORT_DEPTH }>,
}

impl<P: Payload> FrontEnd<P> {
    pub(super) fn new(word_lines: usize, regions: usize) -> Self {
        Self {
            line_bits: word_lines.ilog2(),
            randomiser: None,
            free_at: Cycle(0),
            start_gap: StartGap::new(regions),
            accesses: Fifo::new(),
            requests: 0,
            records: Fifo::new(),
        }
    }

    pub(super) fn start(&mut self, settings: &Settings) {
        self.randomiser = (settings.address_bits != 0)
            .then(|| Feistel::over_bits(settings.address_bits, settings.words, settings.keys));
    }

    #[inline]
    pub(super) fn has_room(&self) -> bool {
        self.requests < PORT_DEPTH
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.accesses.is_empty()
    }

    #[inline]
    pub(super) fn take(&mut self, now: Cycle, request: &Request<P>, settings: &Settings) {
        let word = request.line_address >> self.line_bits;
        assert!(
            word < settings.words,
            "a request lies beyond the NVRAM's capacity"
        );
        let (word, repeats) = (self.randomiser).map_or((word, 0), |network| network.walk(word));
        let last_pass = self.free_at.max(now + 1) + repeats * PASS_CLOCKS;
        let (place, gap_move) = self.start_gap.look_up(word, request.is_write, settings);
        self.requests += 1;
        self.free_at = last_pass + 1;
        self.accesses.push(Access {
            visible_at: last_pass + MAPPING_CLOCKS,
            location: Location::of(place, settings),
            is_write: request.is_write,
            is_move: false,
            id: request.id,
            line: (request.line_address & self.line_bits) as u8,
            payload: request.payload,
        });

        let Some((copy, record)) = gap_move else {
            return;
        };
        // What was in the pipeline behind the write starts again.
        self.free_at = last_pass + REPLAY_CLOCKS;
        self.records.push(record);
        for (delay, place, is_write) in [(1, copy.from, false), (2, copy.to, true)] {
            self.accesses.push(Access {
                visible_at: last_pass + MAPPING_CLOCKS + delay,
                location: Location::of(place, settings),
                is_write,
                is_move: true,
                ..Access::default()
            });
        }
    }

    /// The access that the queue sees in cycle `now`.
    #[inline]
    pub(super) fn access(&self, now: Cycle) -> Option<&Access<P>> {
        self.accesses.front().filter(|it| now >= it.visible_at)
    }

    /// From when the queue sees the next access.
    #[inline]
    pub(super) fn access_at(&self) -> Cycle {
        (self.accesses.front()).map_or(Cycle::NEVER, |access| access.visible_at)
    }

    #[inline]
    pub(super) fn pop(&mut self) {
        self.requests -= usize::from(!self.accesses.pop().is_move);
    }
}
