//! The requests whose RD or WR has been issued, until their response is taken.
//!
//! An access is confirmed when its answer is due and the link has shown no error. Until then the
//! queue keeps it, so an error need only empty this list.

use crate::common::fifo::Fifo;
use crate::common::slots::Slot;
use crate::{Cycle, Line, Payload, Response};

/// Enough to keep both links busy on the longest chain.
const DEPTH: usize = 32;

#[derive(Clone, Copy, Debug, Default)]
struct Flight<P> {
    /// The cycle in which the controller checks the last frame of its answer.
    due_at: Cycle,
    slot: Slot,
    response: Response<P>,
}

#[derive(Clone, Debug)]
pub(super) struct InFlight<P> {
    unconfirmed: Fifo<Flight<P>, DEPTH>,
    /// With no payload nothing can go wrong, so an access is here from its start.
    answers: Fifo<Flight<P>, DEPTH>,
    /// That of the first of each, which every tick asks for.
    due_at: Cycle,
    done_at: Cycle,
}

impl<P: Payload> InFlight<P> {
    pub(super) fn new() -> Self {
        Self {
            unconfirmed: Fifo::new(),
            answers: Fifo::new(),
            due_at: Cycle::NEVER,
            done_at: Cycle::NEVER,
        }
    }

    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.answers.len()
            + if P::IS_REAL {
                self.unconfirmed.len()
            } else {
                0
            }
            == DEPTH
    }

    /// Whether all room is taken by responses that the client has not taken.
    pub(super) fn is_stalled(&self) -> bool {
        self.answers.is_full()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.answers.is_empty() && (!P::IS_REAL || self.unconfirmed.is_empty())
    }

    #[inline(always)]
    pub(super) fn start(&mut self, due_at: Cycle, slot: Slot, response: Response<P>) {
        let flight = Flight {
            due_at,
            slot,
            response,
        };
        self.unconfirmed.push(flight);
        self.due_at = self.due_at.min(due_at);
        if !P::IS_REAL {
            self.answer(flight);
        }
    }

    #[inline(always)]
    fn answer(&mut self, flight: Flight<P>) {
        self.answers.push(flight);
        self.done_at = self.done_at.min(flight.due_at + 1);
    }

    /// When the oldest unconfirmed access is due.
    #[inline(always)]
    pub(super) fn due_at(&self) -> Cycle {
        self.due_at
    }

    /// Confirms that access, and returns its slot. `line` gives what it read.
    #[inline(always)]
    pub(super) fn confirm(&mut self, line: impl FnOnce() -> Line) -> Slot {
        let mut flight = self.unconfirmed.pop();
        self.due_at = (self.unconfirmed.front()).map_or(Cycle::NEVER, |next| next.due_at);
        if P::IS_REAL {
            if !flight.response.is_write {
                flight.response.payload = P::from_line(line);
            }
            self.answer(flight);
        }
        flight.slot
    }

    pub(super) fn drop_unconfirmed(&mut self) {
        (self.unconfirmed, self.due_at) = (Fifo::new(), Cycle::NEVER);
    }

    #[inline(always)]
    pub(super) fn done_at(&self) -> Cycle {
        self.done_at
    }

    pub(super) fn peek(&self) -> Option<Response<P>> {
        self.answers.front().map(|flight| flight.response)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Response<P> {
        let response = self.answers.pop().response;
        self.done_at = (self.answers.front()).map_or(Cycle::NEVER, |next| next.due_at + 1);
        response
    }
}
