//! The server's clock, what it waits for, and the transfers that it has started.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use twindimm_controller::Cycle;

use super::occupancy::Occupancy;
use super::{Engine, JobId, Transfer};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Event {
    /// A transfer's last line has crossed its bus.
    Moved(Engine, JobId),
    /// This disk's platters have read or written a block.
    Spun(u16),
    /// This disk has spun up.
    Woken(u16),
}

#[derive(Debug)]
pub(super) struct Agenda {
    pub(super) now: Cycle,
    events: BinaryHeap<Reverse<(Cycle, Event)>>,
    /// Not yet handed to the buses.
    pub(super) started: Vec<Transfer>,
    pub(super) occupancy: Occupancy,
}

impl Agenda {
    pub(super) fn new(ranks: usize) -> Self {
        Self {
            now: Cycle(0),
            events: BinaryHeap::new(),
            started: Vec::new(),
            occupancy: Occupancy::new(ranks),
        }
    }

    pub(super) fn schedule(&mut self, at: Cycle, event: Event) {
        self.events.push(Reverse((at, event)));
    }

    pub(super) fn start(&mut self, transfer: Transfer) {
        self.occupancy.begin(&transfer, self.now);
        self.started.push(transfer);
    }

    pub(super) fn next_at(&self) -> Cycle {
        self.events.peek().map_or(Cycle::NEVER, |first| first.0.0)
    }

    /// An event of the present cycle.
    pub(super) fn take_due(&mut self) -> Option<Event> {
        (self.next_at() <= self.now).then(|| self.events.pop().map(|first| first.0.1))?
    }
}
