//! Splits a trace's requests into block accesses, and dates them.

use std::ops::Range;

use twindimm_controller::Cycle;
use twindimm_memory::Config;
use twindimm_memory::config::Replay;
use twindimm_traces::MAX_TIME;
use twindimm_traces::block::BlockRequest;
use twindimm_traces::input::InputError;

use super::Requests;
use crate::cache::BlockKey;

/// What one request wants of one block.
#[derive(Clone, Debug)]
pub(super) struct BlockAccess {
    pub(super) key: BlockKey,
    /// Counted from the start of the block.
    pub(super) bytes: Range<u64>,
    pub(super) is_write: bool,
    /// Whether it is its request's last.
    pub(super) is_last: bool,
}

pub(super) struct Arrivals<'a> {
    requests: Box<dyn Requests + 'a>,
    /// What is left of the next request.
    rest: Option<BlockRequest>,
    /// Its time in the sped-up trace.
    at: Cycle,
    is_closed: bool,
    /// In a closed replay, the trace's time of a request that has arrived and awaits its answer.
    unanswered: Option<Cycle>,
    /// How far the answers have put the trace back.
    delay_clocks: u64,
    block_bits: u32,
    speedup: f64,
    t_ck_ns: f64,
}

impl<'a> Arrivals<'a> {
    pub(super) fn new(config: &Config, requests: impl Requests + 'a) -> Result<Self, InputError> {
        let mut arrivals = Self {
            requests: Box::new(requests),
            rest: None,
            at: Cycle(0),
            is_closed: config.host.replay == Replay::Closed,
            unanswered: None,
            delay_clocks: 0,
            block_bits: config.buffer_cache.block_size.ilog2(),
            speedup: config.host.speedup,
            t_ck_ns: config.timing.t_ck_ns.as_f64(),
        };
        arrivals.read().map(|()| arrivals)
    }

    /// When the next access arrives; `None` after the last, and while it waits for an answer.
    pub(super) fn next_at(&self) -> Option<Cycle> {
        (!self.is_over() && self.unanswered.is_none()).then(|| self.at + self.delay_clocks)
    }

    pub(super) fn is_over(&self) -> bool {
        self.rest.is_none()
    }

    /// A request has its answer.
    pub(super) fn answered(&mut self, now: Cycle) {
        if let Some(at) = self.unanswered.take() {
            self.delay_clocks = now - at;
        }
    }

    pub(super) fn take(&mut self) -> Result<Option<BlockAccess>, InputError> {
        let Some(rest) = &mut self.rest else {
            return Ok(None);
        };
        let block_size = 1 << self.block_bits;
        let start = rest.offset % block_size;
        let size = rest.size.min(block_size - start);
        let access = BlockAccess {
            key: BlockKey {
                device: rest.device,
                block: rest.offset >> self.block_bits,
            },
            bytes: start..start + size,
            is_write: rest.is_write,
            is_last: size == rest.size,
        };
        rest.offset += size;
        rest.size -= size;
        if access.is_last {
            self.unanswered = self.is_closed.then_some(self.at);
            self.read()?;
        }
        Ok(Some(access))
    }

    fn read(&mut self) -> Result<(), InputError> {
        let is_empty =
            |request: &Result<BlockRequest, _>| matches!(request, Ok(BlockRequest { size: 0, .. }));
        self.rest = self
            .requests
            .find(|request| !is_empty(request))
            .transpose()?;
        if let Some(BlockRequest { time_ns, .. }) = self.rest {
            let at = (time_ns as f64 / self.speedup / self.t_ck_ns).round() as u64;
            // The server refuses a time beyond the limit, which must not pass for never.
            self.at = self.at.max(Cycle(at.min(MAX_TIME + 1)));
        }
        Ok(())
    }
}
