//! What lies behind the two bridges.

use foldhash::HashMap;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use twindimm_controller::{Cycle, Line, RegisterAccess, Request, Response};

use crate::Pace;
use crate::pace::Gate;

/// A controller's request, response and register ports, with its devices behind it.
pub trait Controller {
    /// `ready_o`.
    fn is_ready(&self) -> bool;

    /// `req_ready_o` in cycle `now`.
    fn takes_request(&self, now: Cycle) -> bool;

    /// The response port in that cycle.
    fn response(&self, now: Cycle) -> Option<Response<Line>>;

    /// `reg_rdata_o`.
    fn register_data(&self) -> u32;

    /// One rising edge, with the handshakes that happen at it.
    fn tick(
        &mut self,
        now: Cycle,
        request: Option<Request<Line>>,
        is_response_taken: bool,
        register: Option<RegisterAccess>,
    );

    /// Tells a stand-in when to pause.
    fn set_pace(&mut self, _pace: &Pace) {}
}

/// What a stand-in holds at `address` until it is written, so that any misplaced read shows.
pub(crate) fn blank_byte(address: u64) -> u8 {
    let mixed = address.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 56) as u8
}

/// A controller that takes every liberty. It serves requests in any order, but for writes to one
/// line, so a read even passes a write that was taken before it. Every register stores 32 bits.
#[derive(Debug)]
pub(crate) struct StandIn {
    rng: Pcg64,
    pace: Pace,
    gates: [Gate; 2],
    is_open: bool,
    waiting: Vec<Request<Line>>,
    response: Option<Response<Line>>,
    lines: HashMap<u32, Line>,
    registers: HashMap<u16, u32>,
    register_data: u32,
}

impl StandIn {
    pub(crate) fn new(seed: u64) -> Self {
        Self {
            rng: Pcg64::seed_from_u64(!seed),
            pace: Pace::default(),
            gates: Default::default(),
            is_open: false,
            waiting: Vec::new(),
            response: None,
            lines: HashMap::default(),
            registers: HashMap::default(),
            register_data: 0,
        }
    }

    fn serve(&mut self) -> Response<Line> {
        let chosen = self.waiting[self.rng.random_range(0..self.waiting.len())];
        let is_alike = |it: &Request<Line>| {
            (it.line_address, it.is_write) == (chosen.line_address, chosen.is_write)
        };
        let oldest = self.waiting.iter().position(is_alike);
        let request = self.waiting.remove(oldest.expect("it is like itself"));

        let first = u64::from(request.line_address) * Line::BYTES as u64;
        let line = self.lines.entry(request.line_address).or_insert(Line {
            bytes: std::array::from_fn(|byte| blank_byte(first + byte as u64)),
            strobe: 0,
        });
        let Line { bytes, strobe } = request.payload;
        for byte in (0..Line::BYTES).filter(|byte| request.is_write && strobe >> byte & 1 != 0) {
            line.bytes[byte] = bytes[byte];
        }
        Response {
            id: request.id,
            is_write: request.is_write,
            payload: if request.is_write {
                Line::default()
            } else {
                *line
            },
            ..Response::default()
        }
    }
}

impl Controller for StandIn {
    fn is_ready(&self) -> bool {
        true
    }

    fn takes_request(&self, _: Cycle) -> bool {
        self.is_open
    }

    fn response(&self, _: Cycle) -> Option<Response<Line>> {
        self.response
    }

    fn register_data(&self) -> u32 {
        self.register_data
    }

    fn tick(
        &mut self,
        _: Cycle,
        request: Option<Request<Line>>,
        is_response_taken: bool,
        register: Option<RegisterAccess>,
    ) {
        self.waiting.extend(request);
        self.response.take_if(|_| is_response_taken);
        self.is_open = self.gates[0].is_open(self.pace.requests, &mut self.rng);
        let may_respond = self.gates[1].is_open(self.pace.responses, &mut self.rng);
        if may_respond && self.response.is_none() && !self.waiting.is_empty() {
            self.response = Some(self.serve());
        }
        if let Some(RegisterAccess { address, write }) = register {
            let value = self.registers.entry(address).or_default();
            self.register_data = std::mem::replace(value, write.unwrap_or(*value));
        }
    }

    fn set_pace(&mut self, pace: &Pace) {
        self.pace = *pace;
    }
}
