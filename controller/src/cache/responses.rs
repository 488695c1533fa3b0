//! The responses that the host has yet to take.

use crate::{Cycle, Payload, Response};

const DEPTH: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Responses<P> {
    held: [Response<P>; DEPTH],
    /// By place: from when it holds a response, and from when it is free. One of them is never.
    held_at: [Cycle; DEPTH],
    free_at: [Cycle; DEPTH],
    head: usize,
    tail: usize,
    /// From when the oldest is valid.
    pub(super) valid_at: Cycle,
}

impl<P: Payload> Responses<P> {
    pub(super) fn new() -> Self {
        Self {
            held: [Response::default(); DEPTH],
            held_at: [Cycle::NEVER; DEPTH],
            free_at: [Cycle(0); DEPTH],
            head: 0,
            tail: 0,
            valid_at: Cycle::NEVER,
        }
    }

    /// From when there is room for another.
    #[inline(always)]
    pub(super) fn room_at(&self) -> Cycle {
        self.free_at[self.tail % DEPTH]
    }

    #[inline(always)]
    pub(super) fn push(&mut self, now: Cycle, response: Response<P>) {
        let place = self.tail % DEPTH;
        self.held[place] = response;
        (self.held_at[place], self.free_at[place]) = (now + 1, Cycle::NEVER);
        self.tail += 1;
        self.valid_at = self.valid_at.min(now + 1);
    }

    #[inline(always)]
    pub(super) fn oldest(&self) -> Response<P> {
        self.held[self.head % DEPTH]
    }

    #[inline(always)]
    pub(super) fn take(&mut self, at: Cycle) -> Response<P> {
        debug_assert!(at >= self.valid_at);
        let (place, response) = (self.head % DEPTH, self.oldest());
        (self.held_at[place], self.free_at[place]) = (Cycle::NEVER, at + 1);
        self.head += 1;
        self.valid_at = self.held_at[self.head % DEPTH].max(at + 1);
        response
    }
}
