//! The cache's side of a memory controller's request and response ports.
//!
//! The sequencer's requests go before the lookup's fetches, so no fetch passes its line's writeback.

use core::hint::select_unpredictable;

use super::slot_queue::SlotQueue;
use super::slots::MAX_SLOTS;
use crate::{Cycle, Payload, Request, Response, RowOutcome};

/// The id of a request to the memory is its slot, with this added if it is for selectors.
pub(super) const SELECTOR_ID: u16 = 0x20;
pub(super) const WRITEBACK_ID: u16 = 0x40;

#[derive(Clone, Debug)]
pub(super) struct MemoryPort<P> {
    fetches: SlotQueue,
    /// The request of each slot's fetch, and then the sequencer's, and then a place for none.
    requests: [Request<P>; MAX_SLOTS + 2],
    /// From when the sequencer's may be offered; never if there is none.
    sent_at: Cycle,
    /// The cycles after those in which that, and any request, last left.
    sent_left_at: Cycle,
    left_at: Cycle,
    /// Those that have not been answered.
    pub(super) writebacks: u32,
    /// The ids of the other answers.
    pub(super) answered: SlotQueue,
    /// By id.
    pub(super) answers: [(RowOutcome, P); WRITEBACK_ID as usize + 1],
}

impl<P: Payload> MemoryPort<P> {
    pub(super) fn new() -> Self {
        Self {
            fetches: SlotQueue::new(),
            requests: [Request::default(); MAX_SLOTS + 2],
            sent_at: Cycle::NEVER,
            sent_left_at: Cycle(0),
            left_at: Cycle(0),
            writebacks: 0,
            answered: SlotQueue::new(),
            answers: [Default::default(); WRITEBACK_ID as usize + 1],
        }
    }

    #[inline(always)]
    pub(super) fn fetch_if(&mut self, fetches: bool, now: Cycle, slot: usize, line_address: u32) {
        let request = &mut self.requests[slot % MAX_SLOTS];
        (request.id, request.line_address) = (slot as u16, line_address);
        self.fetches.push_if(fetches, now, slot as u8);
    }

    /// From when the sequencer has room for a request.
    #[inline(always)]
    pub(super) fn room_at(&self) -> Cycle {
        select_unpredictable(
            self.sent_at == Cycle::NEVER,
            self.sent_left_at,
            Cycle::NEVER,
        )
    }

    #[inline(always)]
    pub(super) fn send_if(&mut self, sends: bool, now: Cycle, request: Request<P>) {
        self.writebacks += u32::from(sends & (request.id == WRITEBACK_ID));
        self.requests[MAX_SLOTS + usize::from(!sends)] = request;
        self.sent_at = select_unpredictable(sends, now + 1, self.sent_at);
    }

    /// From when it offers a request.
    #[inline(always)]
    pub(super) fn request_at(&self) -> Cycle {
        self.fetches.first_at().min(self.sent_at).max(self.left_at)
    }

    /// A fetch that is on offer stays so until it is taken.
    #[inline(always)]
    fn offers_fetch(&self) -> bool {
        self.fetches.first_at().max(self.left_at) < self.sent_at
    }

    /// What it offers then.
    #[inline(always)]
    pub(super) fn request(&self) -> Request<P> {
        let slot = usize::from(self.fetches.first()) % MAX_SLOTS;
        self.requests[select_unpredictable(self.offers_fetch(), slot, MAX_SLOTS)]
    }

    #[inline(always)]
    pub(super) fn take_request(&mut self, now: Cycle) -> Request<P> {
        let (request, is_fetch) = (self.request(), self.offers_fetch());
        self.fetches.pop_if(is_fetch);
        self.sent_at = select_unpredictable(is_fetch, self.sent_at, Cycle::NEVER);
        self.sent_left_at = select_unpredictable(is_fetch, self.sent_left_at, now + 1);
        self.left_at = now + 1;
        request
    }

    #[inline(always)]
    pub(super) fn receive(&mut self, now: Cycle, response: Response<P>) {
        let id = response.id.min(WRITEBACK_ID);
        self.writebacks -= u32::from(id == WRITEBACK_ID);
        self.answers[usize::from(id)] = (response.row, response.payload);
        self.answered.push_if(id != WRITEBACK_ID, now, id as u8);
    }
}
