//! The client's side of the request and response ports: ids, address wrapping and counting.

use twindimm_controller::dram::AddressMap;
use twindimm_controller::{Cycle, Line, Payload, Request, Response};

use super::{Access, Completion, Traffic};

/// More than the largest controller holds.
const IDS: usize = 1024;

#[derive(Clone, Copy, Debug, Default)]
struct Outstanding {
    access: Access,
    accepted: Cycle,
    number: u64,
}

#[derive(Debug)]
pub(super) struct Ledger {
    capacity_in_lines: u64,
    requests: [Outstanding; IDS],
    /// The free ids, as a ring from `numbered` on. A request keeps its id while it waits at the port.
    ids: [u16; IDS],
    numbered: u64,
    pub(super) outstanding: usize,
    pub(super) traffic: Traffic,
    /// When the outstanding requests last made progress.
    pub(super) progress_at: Cycle,
}

impl Ledger {
    pub(super) fn new(capacity_in_lines: u64) -> Self {
        Self {
            capacity_in_lines,
            requests: [Outstanding::default(); IDS],
            ids: std::array::from_fn(|id| id as u16),
            numbered: 0,
            outstanding: 0,
            traffic: Traffic::default(),
            progress_at: Cycle(0),
        }
    }

    #[inline]
    fn wraps(&self, access: &Access) -> bool {
        access.address / Line::BYTES as u64 >= self.capacity_in_lines
    }

    #[inline]
    fn line_of(&self, access: &Access) -> u32 {
        let line = access.address / Line::BYTES as u64;
        (if self.wraps(access) {
            line % self.capacity_in_lines
        } else {
            line
        }) as u32
    }

    /// What the request port shows for `access`.
    #[inline]
    pub(super) fn request<P: Payload>(
        &self,
        access: &Access,
        line: impl FnOnce() -> Line,
    ) -> Request<P> {
        Request {
            id: self.ids[self.numbered as usize % IDS],
            line_address: self.line_of(access),
            is_write: access.is_write,
            payload: P::from_line(|| {
                if access.is_write {
                    line()
                } else {
                    Line::default()
                }
            }),
        }
    }

    #[inline]
    pub(super) fn accepted(&mut self, access: &Access, at: Cycle) {
        let id = usize::from(self.ids[self.numbered as usize % IDS]);
        self.requests[id % IDS] = Outstanding {
            access: *access,
            accepted: at,
            number: self.numbered,
        };
        if self.outstanding == 0 {
            self.progress_at = at;
        }
        self.numbered += 1;
        self.outstanding += 1;
        self.traffic.accepted[usize::from(access.is_write)] += 1;
        self.traffic.wrapped += u64::from(self.wraps(access));
        self.traffic.port_wait += u128::from(at - access.at);
    }

    #[inline]
    pub(super) fn responded<P>(&mut self, response: &Response<P>, at: Cycle) {
        let request = &self.requests[usize::from(response.id) % IDS];
        self.traffic.latencies[usize::from(response.is_write)].record(at - request.accepted);
        self.traffic.rows[response.row as usize] += 1;
        self.ids[(self.numbered as usize - self.outstanding) % IDS] = response.id;
        self.outstanding -= 1;
        self.progress_at = at;
    }

    pub(super) fn completion<P>(
        &self,
        response: &Response<P>,
        at: Cycle,
        map: &AddressMap,
    ) -> Completion {
        let request = &self.requests[usize::from(response.id) % IDS];
        Completion {
            number: request.number,
            access: request.access,
            location: map.locate(self.line_of(&request.access)),
            accepted: request.accepted,
            completed: at,
            row: response.row,
        }
    }
}
