//! Runs the cache, its SRAM and its firmware beside the controller behind them.

mod ahead;

use twindimm_controller::cache::{self, Mode};
use twindimm_controller::hybrid::AnyCommand;
use twindimm_controller::{Cycle, Inputs, Payload, RegisterAccess, Request, Response, RowOutcome};

use super::{Awaited, Firmware, Hardware};
use crate::device::Sram;

pub(super) struct CacheFront<P> {
    pub(super) cache: cache::Controller<P>,
    /// Only in a run with data.
    sram: Option<Sram>,
    pub(super) firmware: Firmware,
    pub(super) memory_rows: [u64; RowOutcome::NAMES.len()],
    /// Where the next run must stop, beside the end of its quiet time.
    pub(super) awaited: Awaited,
    /// The first cycle that has not been run.
    reached: Cycle,
    /// The next cycle in which any of them, or the memory, needs a tick.
    pub(super) next_event: Cycle,
}

impl<P: Payload> CacheFront<P> {
    pub(super) fn new(cache: cache::Controller<P>, sram: Option<Sram>, firmware: Firmware) -> Self {
        Self {
            cache,
            sram,
            firmware,
            memory_rows: Default::default(),
            awaited: Awaited::NOTHING,
            reached: Cycle(0),
            next_event: Cycle(0),
        }
    }

    /// As [`Hardware::run`]. `inputs` has the host's request, and the rest of the memory's inputs.
    #[inline(always)]
    pub(super) fn run<H: Hardware<P>>(
        &mut self,
        memory: &mut H,
        now: Cycle,
        inputs: &Inputs<'_, P>,
        quiet_until: Cycle,
        emit: &mut impl FnMut(AnyCommand),
    ) -> Cycle {
        let may_end = quiet_until <= now && !self.cache.is_at_rest();
        let is_plain = !P::IS_REAL && inputs.register.is_none() && self.cache.keeps_running();
        let last = if is_plain && now < self.firmware.next_at {
            if let Some(request) = inputs.request {
                self.cache.accept(now, request);
            }
            self.run_ahead(memory, now, quiet_until.min(self.firmware.next_at), emit)
        } else {
            // A copy, or the common path too would have to put them in memory.
            self.run_by_cycles(memory, now, *inputs, quiet_until, emit)
        };
        (self.reached, self.awaited) = (last + 1, Awaited::NOTHING);
        // A run ends as soon as the last writeback is answered.
        self.next_event = match may_end && self.cache.is_at_rest() {
            true => last + 1,
            false => self.event_after(memory, last),
        };
        last
    }

    #[inline(always)]
    pub(super) fn take_response(&mut self, at: Cycle) -> Response<P> {
        let was_held = self.cache.is_held();
        let response = self.cache.take_response(at);
        if was_held && !P::IS_REAL {
            self.resume();
        }
        response
    }

    #[cold]
    fn resume(&mut self) {
        self.cache.catch_up(self.reached);
    }

    /// From when the host must have had its turn.
    #[inline(always)]
    fn stop_at(&self, quiet_until: Cycle) -> Cycle {
        let offer_at = self.awaited.offer_at.max(self.cache.request_ready_at());
        let taken_at = match self.awaited.response | self.cache.is_held() {
            true => self.cache.response_at() + 1,
            false => Cycle::NEVER,
        };
        quiet_until.min(offer_at).min(taken_at)
    }

    /// One cycle of everything. Without data it goes on while the tables are loaded.
    #[inline(never)]
    fn run_by_cycles(
        &mut self,
        memory: &mut impl Hardware<P>,
        mut now: Cycle,
        mut behind: Inputs<'_, P>,
        quiet_until: Cycle,
        emit: &mut impl FnMut(AnyCommand),
    ) -> Cycle {
        loop {
            self.tick(now, behind.request, behind.register);
            behind.request =
                (now >= self.request_at(memory)).then(|| self.cache.take_memory_request(now));
            let is_active = behind.request.is_some() || behind.register.is_some();
            if P::IS_REAL || is_active || now >= memory.next_event() {
                memory.run(now, &behind, now, &mut *emit);
            }
            self.answer_before(memory, now + 1);
            let next = self.event_after(memory, now);
            if P::IS_REAL || self.cache.mode() != Mode::Stopped || next >= self.stop_at(quiet_until)
            {
                return now;
            }
            (now, behind) = (next, Inputs::default());
        }
    }

    /// The cache's inputs in cycle `now`. The register access is the firmware's, if that has one.
    pub(super) fn inputs(
        &self,
        now: Cycle,
        request: Option<Request<P>>,
        register: Option<RegisterAccess>,
    ) -> cache::Inputs<'_, P> {
        inputs(
            self.sram.as_ref(),
            request,
            self.firmware.access(now).or(register),
        )
    }

    #[inline(always)]
    fn tick(&mut self, now: Cycle, request: Option<Request<P>>, register: Option<RegisterAccess>) {
        let (own, cache) = (self.firmware.access(now), &mut self.cache);
        let access = P::IS_REAL.then(|| cache.sram_access(now));
        cache.tick(now, &inputs(self.sram.as_ref(), request, own.or(register)));
        if let Some((sram, access)) = self.sram.as_mut().zip(access) {
            sram.clock(now, self.firmware.level, &access);
        }
        self.firmware.tick(now, own.is_some(), cache.mode());
    }

    #[inline(always)]
    fn event_after(&self, memory: &impl Hardware<P>, now: Cycle) -> Cycle {
        let own_at = self.cache.next_event(now).min(self.firmware.next_at);
        let ports_at = self.request_at(memory).min(memory.response_at());
        (own_at.min(ports_at).min(memory.next_event())).max(now + 1)
    }

    /// When the memory takes the cache's next request, as things stand.
    #[inline(always)]
    fn request_at(&self, memory: &impl Hardware<P>) -> Cycle {
        (self.cache.memory_request_at()).max(memory.request_ready_at())
    }

    #[inline(always)]
    fn answer_before(&mut self, memory: &mut impl Hardware<P>, until: Cycle) {
        while let at = memory.response_at()
            && at < until
        {
            let response = memory.take_response(at);
            self.memory_rows[response.row as usize] += 1;
            self.cache.give_memory_response(at, response);
        }
    }
}

fn inputs<P>(
    sram: Option<&Sram>,
    request: Option<Request<P>>,
    register: Option<RegisterAccess>,
) -> cache::Inputs<'_, P> {
    let mut inputs = cache::Inputs::default();
    (inputs.request, inputs.register) = (request, register);
    inputs.sram = sram.map_or(inputs.sram, Sram::data);
    inputs
}
