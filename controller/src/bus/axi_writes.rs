//! The W and B channels: gathers beats into lines, and answers a burst once all its lines are stored.

use super::axi_beats::Beats;
use super::axi_slave_pkg::Beat;
use super::axi_slots::{Moves, Slots};
use super::{AxiInputs, Buffer, MAX_SLOTS, Parameters, Resp, WriteBeat, WriteResponse};
use crate::common::fifo::Fifo;
use crate::{Line, Request};

#[derive(Clone, Debug)]
pub(super) struct Writes {
    lanes: usize,
    beats: Beats,
    data: Buffer<WriteBeat>,
    line: Line,
    /// The last beat of the line's run, once it has come.
    full: Option<Beat>,
    has_wrong_last: bool,
    slots: Slots,
    /// For each slot in use, the response of the burst that it ends.
    lines: Fifo<Option<WriteResponse>, MAX_SLOTS>,
    responses: Buffer<WriteResponse>,
}

impl Writes {
    pub(super) fn new(parameters: Parameters) -> Self {
        Self {
            lanes: parameters.lanes(),
            beats: Beats::default(),
            data: Buffer::new(),
            line: Line::default(),
            full: None,
            has_wrong_last: false,
            slots: Slots::new(parameters.write_slots),
            lines: Fifo::new(),
            responses: Buffer::new(),
        }
    }

    pub(super) fn is_ready(&self) -> bool {
        !self.data.is_full()
    }

    pub(super) fn response(&self) -> Option<WriteResponse> {
        self.responses.front().copied()
    }

    pub(super) fn request(&self) -> Option<Request<Line>> {
        let beat = self.full.filter(|beat| !beat.is_refused())?;
        Some(Request {
            id: self.slots.free()?,
            line_address: beat.line_address(),
            is_write: true,
            payload: self.line,
        })
    }

    /// Returns whether it was ready for `burst`.
    pub(super) fn tick(
        &mut self,
        burst: Option<Beat>,
        axi: &AxiInputs,
        request_ready: bool,
        answered: Option<u16>,
    ) -> bool {
        let releases = self.tick_responses(axi.b_ready);
        let has_free = self.slots.free().is_some();
        let leaving = (self.full).take_if(|beat| has_free && (beat.is_refused() || request_ready));
        if let Some(beat) = leaving {
            let resp = match beat.resp {
                Resp::Okay if self.has_wrong_last => Resp::SlaveError,
                resp => resp,
            };
            let response = WriteResponse { id: beat.id, resp };
            self.lines.push(beat.is_last().then_some(response));
            self.line.strobe = 0;
        }
        self.slots.tick(Moves {
            claims: leaving.is_some(),
            is_refused: leaving.is_some_and(|beat| beat.is_refused()),
            answered,
            releases,
        });

        let offered = axi.w.filter(|_| self.is_ready());
        let taken = (self.beats.beat).filter(|_| self.full.is_none() && !self.data.is_empty());
        if let Some(beat) = taken {
            let data = self.data.pop();
            self.store(beat, &data);
        }
        if let Some(data) = offered {
            self.data.push(data);
        }
        self.beats.tick(burst, taken.is_some())
    }

    /// A strobe counts only from the beat's address to the end of its size.
    fn store(&mut self, beat: Beat, WriteBeat { data, is_last }: &WriteBeat) {
        let first = beat.byte_in_line();
        for byte in first..=first | beat.size_mask as usize & (self.lanes - 1) {
            let lane = byte % self.lanes;
            if data.strobe >> lane & 1 != 0 {
                self.line.bytes[byte] = data.bytes[lane];
                self.line.strobe |= 1 << byte;
            }
        }
        self.has_wrong_last &= !self.beats.is_first;
        self.has_wrong_last |= *is_last != beat.is_last();
        self.full = beat.ends_run().then_some(beat);
    }

    /// Returns whether the oldest slot is released.
    fn tick_responses(&mut self, b_ready: bool) -> bool {
        let releases = self.slots.oldest_done().is_some() && !self.responses.is_full();
        if b_ready && !self.responses.is_empty() {
            self.responses.pop();
        }
        if releases && let Some(response) = self.lines.pop() {
            self.responses.push(response);
        }
        releases
    }
}
