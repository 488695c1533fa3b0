//! The requests under way, and the NICs that carry their data.

use std::collections::VecDeque;

use slab::Slab;
use twindimm_controller::Cycle;

use super::agenda::Agenda;
use super::{Engine, Transfer};

pub(super) type RequestId = usize;

#[derive(Debug)]
struct Request {
    arrived: Cycle,
    nic: u16,
    /// That of its first block.
    disk: usize,
    /// Its block accesses that have begun and not ended.
    accesses: u32,
}

/// Measures the time in which one request or more awaits its answer.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Waits {
    requests: u32,
    /// Counted up to here.
    until: Cycle,
    pub(super) clocks: u64,
}

impl Waits {
    /// With the wait that is under way.
    pub(super) fn clocks_at(&self, now: Cycle) -> u64 {
        match self.is_waiting() {
            true => self.clocks + (now - self.until),
            false => self.clocks,
        }
    }

    fn is_waiting(&self) -> bool {
        self.requests > 0
    }

    /// A request that was held back arrived in the past.
    fn begin(&mut self, arrived: Cycle) {
        if !self.is_waiting() {
            self.until = self.until.max(arrived);
        }
        self.requests += 1;
    }

    fn end(&mut self, now: Cycle) {
        self.clocks += now - std::mem::replace(&mut self.until, now);
        self.requests -= 1;
    }
}

#[derive(Debug, Default)]
pub(super) struct Clients {
    requests: Slab<Request>,
    /// The request that has accesses yet to begin.
    arriving: Option<RequestId>,
    /// Each NIC's transfers. The first is on its bus.
    nics: Vec<VecDeque<Transfer>>,
    pub(super) arrived: u64,
    pub(super) held_back: u64,
    pub(super) answered: u64,
    pub(super) response_clocks: u128,
    pub(super) longest_response_clocks: u64,
    pub(super) waits: Waits,
    pub(super) waits_by_disk: Vec<Waits>,
}

impl Clients {
    pub(super) fn new(nics: usize, disks: usize) -> Self {
        Self {
            nics: vec![VecDeque::new(); nics],
            waits_by_disk: vec![Waits::default(); disks],
            ..Self::default()
        }
    }

    /// A block access that arrived at `arrived` begins. Returns its request.
    pub(super) fn begin(
        &mut self,
        arrived: Cycle,
        now: Cycle,
        disk: usize,
        is_last: bool,
    ) -> RequestId {
        let id = self.arriving.unwrap_or_else(|| {
            let nic = (self.arrived % self.nics.len() as u64) as u16;
            self.arrived += 1;
            self.waits.begin(arrived);
            self.waits_by_disk[disk].begin(arrived);
            self.requests.insert(Request {
                arrived,
                nic,
                disk,
                accesses: 0,
            })
        });
        self.requests[id].accesses += 1;
        self.arriving = (!is_last).then_some(id);
        self.held_back += u64::from(is_last && now > arrived);
        id
    }

    /// Queues a transfer, which `transfer` makes for the engine of the request's NIC.
    pub(super) fn submit(
        &mut self,
        id: RequestId,
        transfer: impl FnOnce(Engine) -> Transfer,
        agenda: &mut Agenda,
    ) {
        let nic = self.requests[id].nic;
        let queue = &mut self.nics[usize::from(nic)];
        queue.push_back(transfer(Engine::Nic(nic)));
        if queue.len() == 1 {
            agenda.start(queue[0]);
        }
    }

    /// A NIC's engine has finished its transfer.
    pub(super) fn moved(&mut self, nic: usize, agenda: &mut Agenda) {
        self.nics[nic].pop_front();
        if let Some(&next) = self.nics[nic].front() {
            agenda.start(next);
        }
    }

    /// A block access ends. Returns whether that answers its request, as the last to end does.
    pub(super) fn end(&mut self, id: RequestId, now: Cycle) -> bool {
        self.requests[id].accesses -= 1;
        if self.requests[id].accesses > 0 || self.arriving == Some(id) {
            return false;
        }
        let Request { arrived, disk, .. } = self.requests.remove(id);
        let clocks = now - arrived;
        self.answered += 1;
        self.response_clocks += u128::from(clocks);
        self.longest_response_clocks = self.longest_response_clocks.max(clocks);
        self.waits.end(now);
        self.waits_by_disk[disk].end(now);
        true
    }
}
