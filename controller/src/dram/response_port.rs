//! The response register. Channels take turns at it, so none waits for ever behind a slow client.
//!
//! The Verilog loads it in the cycle before it turns valid. Here a response stays with its channel
//! until it is taken, and the choice is worked out from when each channel was done.

use super::Channel;
use crate::{Cycle, Payload, Response};

#[derive(Clone, Debug)]
pub(super) struct ResponsePort {
    /// The cycle in which the last response was taken.
    taken_at: Cycle,
    /// When the first of the channels is done with its oldest transfer.
    done_at: Cycle,
    /// The channel that is asked first.
    first: usize,
}

impl ResponsePort {
    pub(super) fn new() -> Self {
        Self {
            taken_at: Cycle(0),
            done_at: Cycle::NEVER,
            first: 0,
        }
    }

    /// A channel's oldest transfer is done in cycle `done_at`.
    #[inline(always)]
    pub(super) fn expect(&mut self, done_at: Cycle) {
        self.done_at = self.done_at.min(done_at);
    }

    #[inline(always)]
    fn loaded_at(&self) -> Cycle {
        self.taken_at.max(self.done_at)
    }

    #[inline(always)]
    pub(super) fn valid_at(&self) -> Cycle {
        self.loaded_at() + 1
    }

    #[inline(always)]
    fn chosen<P: Payload, C: Channel<P>>(&self, channels: &[C]) -> usize {
        let last = channels.len() - 1;
        let has_response = |&turn: &usize| channels[turn & last].done_at() <= self.loaded_at();
        let turn = (self.first..self.first + last).find(has_response);
        turn.unwrap_or(self.first + last) & last
    }

    pub(super) fn peek<P: Payload, C: Channel<P>>(&self, channels: &[C]) -> Option<Response<P>> {
        channels[self.chosen(channels)].peek()
    }

    #[inline(always)]
    pub(super) fn take<P: Payload, C: Channel<P>>(
        &mut self,
        at: Cycle,
        channels: &mut [C],
    ) -> Response<P> {
        debug_assert!(at >= self.valid_at());
        if let [only] = channels {
            let response = only.pop();
            (self.taken_at, self.done_at) = (at, only.done_at());
            return response;
        }
        self.take_in_turn(at, channels)
    }

    #[inline(never)]
    fn take_in_turn<P: Payload, C: Channel<P>>(
        &mut self,
        at: Cycle,
        channels: &mut [C],
    ) -> Response<P> {
        let chosen = self.chosen(channels);
        let response = channels[chosen].pop();
        (self.taken_at, self.done_at, self.first) = (at, Cycle::NEVER, chosen + 1);
        for channel in channels {
            self.expect(channel.done_at());
        }
        response
    }
}
