//! An AXI4 slave for the request and response ports of any of the controllers.

use super::axi_address::Address;
use super::axi_read_data::ReadData;
use super::axi_reads::Reads;
use super::axi_requests::Requests;
use super::axi_responses::Responses;
use super::axi_slots::{Moves, Slots};
use super::axi_writes::Writes;
use super::{AxiInputs, AxiOutputs, Parameters};
use crate::{Line, Request, Response};

/// What the memory's side drives in one cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MemoryInputs {
    /// `capacity_pages_i`, in 4 KiB.
    pub capacity_pages: u32,
    /// `req_ready_i`.
    pub request_ready: bool,
    /// The response port, which must hold each response until it is taken.
    pub response: Option<Response<Line>>,
}

/// What the slave drives towards the memory in one cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MemoryOutputs {
    /// `req_valid_o`.
    pub request_valid: bool,
    /// The latest request. A read has the payload of the write before it.
    pub request: Request<Line>,
    /// `rsp_ready_o`.
    pub response_ready: bool,
}

/// `axi_slave`, just out of reset.
#[derive(Clone, Debug)]
pub struct AxiSlave {
    requests: Requests,
    responses: Responses,
    aw: Address,
    writes: Writes,
    ar: Address,
    reads: Reads,
    read_slots: Slots,
    read_data: ReadData,
}

impl AxiSlave {
    /// A slave with nothing in flight.
    ///
    /// # Panics
    ///
    /// Unless [`Parameters::is_legal`].
    pub fn new(parameters: Parameters) -> Self {
        assert!(parameters.is_legal(), "no AXI slave has {parameters:?}");
        Self {
            requests: Requests::default(),
            responses: Responses::new(parameters.lanes()),
            aw: Address::new(parameters.lanes()),
            writes: Writes::new(parameters),
            ar: Address::new(parameters.lanes()),
            reads: Reads::default(),
            read_slots: Slots::new(parameters.read_slots),
            read_data: ReadData::new(parameters),
        }
    }

    /// Its AXI outputs in the next cycle to be ticked.
    pub fn axi(&self) -> AxiOutputs {
        AxiOutputs {
            aw_ready: self.aw.is_ready(),
            w_ready: self.writes.is_ready(),
            b: self.writes.response(),
            ar_ready: self.ar.is_ready(),
            r: self.read_data.response(),
        }
    }

    /// Its other outputs in that cycle.
    pub fn memory(&self) -> MemoryOutputs {
        MemoryOutputs {
            request_valid: self.requests.is_valid,
            request: self.requests.request,
            response_ready: self.responses.is_ready(),
        }
    }

    /// One rising edge.
    pub fn tick(&mut self, axi: &AxiInputs, memory: &MemoryInputs) {
        let write = self.writes.request();
        let (has_turn, answered) = (self.requests.write_ready, self.responses.answered(true));
        let is_wanted = self.writes.tick(self.aw.burst(), axi, has_turn, answered);
        self.aw.tick(axi.aw, is_wanted, memory.capacity_pages);

        let read = self.tick_reads(axi, memory.capacity_pages);
        self.requests.tick(read, write, memory.request_ready);
        self.responses.tick(memory.response);
    }

    /// Returns the slot and the line of the read that was on offer.
    fn tick_reads(&mut self, axi: &AxiInputs, capacity_pages: u32) -> Option<(u16, u32)> {
        let claimant = self.reads.claimant().zip(self.read_slots.free());
        let is_refused = claimant.is_some_and(|(beat, _)| beat.is_refused());
        let claims = claimant.is_some() && (is_refused || self.requests.read_ready);
        let begun = (self.reads.claimant()).filter(|_| claims && self.reads.is_first());

        let oldest_done = self.read_slots.oldest_done();
        let releases = self.read_data.tick(begun, oldest_done, axi.r_ready);
        if let Some(response) = self.responses.taken.filter(|it| !it.is_write) {
            self.read_data.store(response.id, response.payload);
        }
        self.read_slots.tick(Moves {
            claims,
            is_refused,
            answered: self.responses.answered(false),
            releases,
        });
        let is_wanted = self.reads.tick(self.ar.burst(), claims);
        self.ar.tick(axi.ar, is_wanted, capacity_pages);

        let (beat, slot) = claimant.filter(|_| !is_refused)?;
        Some((slot, beat.line_address()))
    }
}
