//! The requests whose RD or WR has been issued, until their response is taken.

use super::queue::Entry;
use super::{Register, Registers};
use crate::common::fifo::Fifo;
use crate::{Cycle, Line, Payload, Response, RowOutcome};

/// Enough to keep the data bus busy at the longest read latency.
const DEPTH: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Transfer<P> {
    /// The cycle of its first beat on the data bus.
    pub(super) starts: Cycle,
    /// The first cycle in which its response can be taken.
    done_at: Cycle,
    pub(super) payload: P,
    id: u16,
    pub(super) rank: u8,
    pub(super) is_write: bool,
    row: RowOutcome,
}

#[derive(Clone, Debug)]
pub(super) struct Transfers<P> {
    fifo: Fifo<Transfer<P>, DEPTH>,
    next_read_beat: usize,
}

impl<P: Payload> Transfers<P> {
    pub(super) fn new() -> Self {
        Self {
            fifo: Fifo::new(),
            next_read_beat: 0,
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Transfer<P>> {
        self.fifo.iter()
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.fifo.is_empty()
    }

    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.fifo.is_full()
    }

    /// Starts the transfer whose command is at the pins in cycle `command_at`.
    #[inline(always)]
    pub(super) fn start(
        &mut self,
        command_at: Cycle,
        entry: &Entry<P>,
        row: RowOutcome,
        registers: &Registers,
    ) {
        let is_read = u64::from(!entry.is_write);
        let starts = command_at + u64::from(registers[Register::WriteLatency]) + is_read;
        // A write is done as its last beat leaves, a read once its last beat is stored. With no
        // data to wait for, a read takes as long as it does behind a PHY that adds no delay.
        let done_at = if P::IS_REAL && !entry.is_write {
            Cycle::NEVER
        } else {
            starts + (Line::BEATS as u64 - 1) + is_read
        };
        self.fifo.push(Transfer {
            starts,
            done_at,
            payload: P::from_line(|| match entry.is_write {
                true => entry.payload.to_line(),
                false => Line::default(),
            }),
            id: entry.id,
            rank: entry.location.rank,
            is_write: entry.is_write,
            row,
        });
    }

    /// Stores a beat of read data.
    pub(super) fn capture(&mut self, now: Cycle, data: u128) {
        let Some(read) = self.fifo.find_mut(|read| read.done_at == Cycle::NEVER) else {
            return;
        };
        let mut line = read.payload.to_line();
        line.set_beat(self.next_read_beat, data);
        read.payload = P::from_line(|| line);
        self.next_read_beat = (self.next_read_beat + 1) % Line::BEATS;
        if self.next_read_beat == 0 {
            read.done_at = now + 1;
        }
    }

    /// When the oldest transfer is done.
    #[inline(always)]
    pub(super) fn done_at(&self) -> Cycle {
        self.fifo.front().map_or(Cycle::NEVER, |next| next.done_at)
    }

    /// The oldest transfer's response.
    pub(super) fn peek(&self) -> Option<Response<P>> {
        self.fifo.front().map(Transfer::response)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Response<P> {
        self.fifo.pop().response()
    }
}

impl<P: Payload> Transfer<P> {
    #[inline(always)]
    fn response(&self) -> Response<P> {
        Response {
            id: self.id,
            is_write: self.is_write,
            row: self.row,
            payload: if self.is_write {
                P::default()
            } else {
                self.payload
            },
        }
    }
}
