//! Any controller behind a cache, as one top for the engine.

use twindimm_controller::cache::{self, Mode};
use twindimm_controller::hybrid::AnyCommand;
use twindimm_controller::{Cycle, Inputs, Payload, Response, nvram};

use super::cache_front::CacheFront;
use super::{AnyTop, Awaited, Dram, Firmware, Hardware, Offers, Twin};
use crate::activity::CacheTotals;
use crate::cache::{CacheClock, Setup, Tables};
use crate::device::Sram;
use crate::{Config, programming};

pub(super) struct Cached<P> {
    front: CacheFront<P>,
    memory: AnyTop<P>,
    usable_fractions: Vec<f64>,
}

impl<P: Payload> Cached<P> {
    pub(super) fn new(config: &Config, setup: &Setup, firmware: Firmware) -> Self {
        let parameters = programming::cache_parameters(&config.cache);
        let sram = P::IS_REAL.then(|| Sram::new(parameters, &setup.faults));
        Self {
            front: CacheFront::new(cache::Controller::new(parameters), sram, firmware),
            memory: AnyTop::new(config),
            usable_fractions: setup.tables.iter().map(Tables::usable_fraction).collect(),
        }
    }

    pub(super) fn totals(&self) -> CacheTotals {
        CacheTotals {
            counts: self.front.cache.counts(),
            usable_fractions: self.usable_fractions.clone(),
            voltage_changes: self.front.firmware.changes,
            changing_cycles: self.front.firmware.changing_cycles,
            memory_rows: self.front.memory_rows,
        }
    }

    /// Out of line, since four loops in one function leave the commonest short of registers.
    #[inline(never)]
    fn run_any(
        &mut self,
        now: Cycle,
        inputs: Inputs<'_, P>,
        quiet_until: Cycle,
        emit: &mut impl FnMut(AnyCommand),
    ) -> Cycle {
        let inputs = &inputs;
        match &mut self.memory {
            AnyTop::Dram(_) => unreachable!("it is run in line"),
            AnyTop::Fbdimm(top) => self.front.run(top, now, inputs, quiet_until, emit),
            AnyTop::Nvram(top) => self.front.run(top, now, inputs, quiet_until, emit),
            AnyTop::Hybrid(top) => self.front.run(top, now, inputs, quiet_until, emit),
        }
    }

    /// The cache in cycle `now`, in which the host has these `offers`.
    pub(super) fn clock(
        &self,
        now: Cycle,
        offers: &Offers<P>,
        response_ready: bool,
    ) -> CacheClock<'_, P> {
        CacheClock {
            now,
            twin: &self.front.cache,
            inputs: self.front.inputs(now, offers.request, offers.register),
            response_ready,
            is_memory_ready: now >= self.memory.request_ready_at(),
            memory_response: self.memory.response(now),
            level: self.front.firmware.level,
        }
    }
}

impl<P: Payload> Hardware<P> for Cached<P> {
    fn twin(&self) -> Twin<'_, P> {
        self.memory.twin()
    }

    fn is_ready(&self) -> bool {
        self.memory.is_ready() && self.front.cache.mode() == Mode::Running
    }

    #[inline(always)]
    fn request_ready_at(&self) -> Cycle {
        self.front.cache.request_ready_at()
    }

    #[inline(always)]
    fn response_at(&self) -> Cycle {
        self.front.cache.response_at()
    }

    fn response(&self, now: Cycle) -> Option<Response<P>> {
        self.front.cache.response(now)
    }

    #[inline(always)]
    fn take_response(&mut self, at: Cycle) -> Response<P> {
        self.front.take_response(at)
    }

    #[inline(always)]
    fn next_event(&self) -> Cycle {
        self.front.next_event
    }

    #[inline(always)]
    fn run(
        &mut self,
        now: Cycle,
        inputs: &Inputs<'_, P>,
        quiet_until: Cycle,
        mut emit: impl FnMut(AnyCommand),
    ) -> Cycle {
        match &mut self.memory {
            AnyTop::Dram(top) => self.front.run(top, now, inputs, quiet_until, &mut emit),
            _ => self.run_any(now, *inputs, quiet_until, &mut emit),
        }
    }

    #[inline(always)]
    fn stops_for(&mut self, awaited: Awaited) -> bool {
        self.front.awaited = awaited;
        true
    }

    #[inline(always)]
    fn dram(&self) -> Option<&dyn Dram> {
        self.memory.dram()
    }

    fn skip_idle_periods(&mut self, now: Cycle, periods: u64) {
        self.memory.skip_idle_periods(now, periods);
        self.front.next_event = self.memory.next_event();
    }

    fn nvrams(&self) -> &[nvram::Controller<P>] {
        self.memory.nvrams()
    }

    #[inline]
    fn is_at_rest(&self) -> bool {
        self.front.cache.is_at_rest() && self.memory.is_at_rest()
    }

    #[inline]
    fn rests_until(&self) -> Cycle {
        match self.is_at_rest() && self.front.firmware.is_serving() {
            true => self.front.firmware.next_at,
            false => Cycle(0),
        }
    }

    fn cached(&self) -> Option<&Self> {
        Some(self)
    }
}
