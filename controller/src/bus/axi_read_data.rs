//! The R channel: keeps the lines that have been read, and sends their beats in the bursts' order.

use super::axi_beats::Beats;
use super::axi_slave_pkg::Beat;
use super::{Buffer, MAX_SLOTS, Parameters, ReadBeat};
use crate::Line;
use crate::common::fifo::Fifo;

#[derive(Clone, Debug)]
pub(super) struct ReadData {
    lanes: usize,
    /// Each holds a slot while it waits here.
    bursts: Fifo<Beat, MAX_SLOTS>,
    beats: Beats,
    lines: Vec<Line>,
    fetched: Option<ReadBeat>,
    held: Option<ReadBeat>,
    responses: Buffer<ReadBeat>,
}

impl ReadData {
    pub(super) fn new(parameters: Parameters) -> Self {
        Self {
            lanes: parameters.lanes(),
            bursts: Fifo::new(),
            beats: Beats::default(),
            lines: vec![Line::default(); parameters.read_slots],
            fetched: None,
            held: None,
            responses: Buffer::new(),
        }
    }

    pub(super) fn response(&self) -> Option<ReadBeat> {
        self.responses.front().copied()
    }

    /// The Verilog stores a line in parts, but reads none before all are there.
    pub(super) fn store(&mut self, id: u16, line: Line) {
        let slot = usize::from(id) % self.lines.len();
        self.lines[slot] = line;
    }

    /// Returns whether the oldest slot is released.
    pub(super) fn tick(
        &mut self,
        begun: Option<Beat>,
        oldest_done: Option<usize>,
        r_ready: bool,
    ) -> bool {
        let has_room = !self.responses.is_full();
        let sent = self.beats.beat.zip(oldest_done).filter(|_| has_room);
        if r_ready && !self.responses.is_empty() {
            self.responses.pop();
        }
        if has_room {
            if let Some(beat) = self.held {
                self.responses.push(beat);
            }
            self.held = self.fetched;
            self.fetched = sent.map(|(beat, slot)| self.fetch(beat, slot));
        }

        let next = self.bursts.front().copied();
        if self.beats.tick(next, sent.is_some()) && next.is_some() {
            self.bursts.pop();
        }
        if let Some(burst) = begun {
            self.bursts.push(burst);
        }
        sent.is_some_and(|(beat, _)| beat.ends_run())
    }

    fn fetch(&self, beat: Beat, slot: usize) -> ReadBeat {
        let mut data = Line::default();
        if !beat.is_refused() {
            let first = beat.byte_in_line() & !(self.lanes - 1);
            let word = &self.lines[slot].bytes[first..][..self.lanes];
            data.bytes[..self.lanes].copy_from_slice(word);
        }
        ReadBeat {
            id: beat.id,
            data,
            resp: beat.resp,
            is_last: beat.is_last(),
        }
    }
}
