//! The cycles that need more than a tick: those with a register access, a bit error, a reading of
//! the temperatures, an active pin or a watcher.

use std::ops::ControlFlow;

use twindimm_controller::hybrid::Order;
use twindimm_controller::{Command, Cycle, Payload, RegisterAccess, Request};

use super::{Client, Clock, Dram, Ending, Engine, Hardware, Observer, Offers, Step};
use crate::cache::CacheClock;
use crate::device::PinEvent;
use crate::programming::cooling_registers;

impl<P: Payload, H: Hardware<P>, C: Client, O: Observer<P>> Engine<'_, P, H, C, O> {
    #[inline(always)]
    pub(super) fn is_visit(&self) -> bool {
        P::IS_REAL || self.now >= self.visit_at
    }

    /// Clocks the devices, shows the observer this cycle, and returns its register access.
    #[inline(never)]
    pub(super) fn visit(
        &mut self,
        request: Option<Request<P>>,
        order: Option<Order>,
    ) -> Step<Option<RegisterAccess>> {
        let cycle = self.now.0 as i64 - self.origin.0 as i64;
        let since_origin = u64::try_from(cycle).ok().map(Cycle);
        self.clock_devices(since_origin);
        if let Some(cycle) = since_origin.filter(|&cycle| cycle >= self.sample_at) {
            self.read_temperatures(cycle);
        }
        let register = self.registers.take(self.now);
        self.wires.fault = since_origin.and_then(|cycle| self.faults.take(cycle));

        let response_ready = since_origin.is_some_and(|at| self.client.ready_from(at) == at);
        let offers = Offers {
            request,
            register,
            order,
        };
        let cache =
            (self.controller.cached()).map(|it| it.clock(self.now, &offers, response_ready));
        let (request, response_ready) = match &cache {
            Some(CacheClock { twin, .. }) => (twin.memory_request(self.now), true),
            None => (request, response_ready),
        };
        let clock = Clock {
            cycle,
            now: self.now,
            cache,
            controller: self.controller.twin(),
            inputs: &self.wires.inputs(Offers { request, ..offers }),
            response_ready,
            pins: &self.wires.pins,
            devices: &self.wires.devices,
            nvram_pins: &self.wires.nvram_pins,
            nvram_devices: &self.wires.nvram_devices,
        };
        self.observer
            .clock(&clock)
            .map_break(|()| Ok(Ending::Stopped))?;
        if let Some(channel) = self.controller.dram().and_then(Dram::failed_link) {
            let channel = channel as u8;
            return ControlFlow::Break(Ok(Ending::LinkFailed { channel }));
        }

        let watched = self.observer.next_watched(cycle + 1);
        let watched_at = watched.map_or(Cycle::NEVER, |cycle| {
            Cycle(self.origin.0.saturating_add_signed(cycle))
        });
        let planned_at = self.origin + self.sample_at.min(self.faults.next_at()).0;
        self.visit_at =
            (watched_at.min(planned_at).min(self.registers.next_at())).max(self.now + 1);
        ControlFlow::Continue(register)
    }

    fn clock_devices(&mut self, since_origin: Option<Cycle>) {
        let wires = &mut self.wires;
        for (index, nvram) in self.controller.nvrams().iter().enumerate() {
            wires.nvram_pins[index] = nvram.pins(self.now);
            if let Some(device) = wires.nvram_devices.get_mut(index) {
                wires.read_words[index] = device.clock(self.now, &wires.nvram_pins[index]);
            }
        }
        let Some(dram) = self.controller.dram() else {
            return;
        };
        for (bus, pins) in wires.pins.iter_mut().enumerate() {
            *pins = dram.pins(self.now, bus);
            let Some(devices) = wires.devices.get_mut(bus) else {
                continue;
            };
            wires.read_data[bus] = devices.clock(self.now, pins);
            if let Some(cycle) = since_origin.filter(|_| self.can_lose_commands) {
                for event in devices.events() {
                    if let &PinEvent::Command(command) = event {
                        self.record
                            .add(&Command { cycle, ..command }, self.observer);
                    }
                }
            }
        }
    }

    /// The host's software: it reads the temperatures, and sets the throttles and the refresh rate.
    #[cold]
    fn read_temperatures(&mut self, cycle: Cycle) {
        let Some(thermal) = &mut self.thermal else {
            return;
        };
        let cooling = thermal.sample(&self.record.activity.totals(cycle));
        (self.registers).cool(self.now, cooling_registers(self.config, cooling));
        self.sample_at = match self.client.next() {
            _ if self.ledger.outstanding > 0 => thermal.next_sample(),
            Some(access) => thermal.next_sample_if_idle_until(access.at),
            None => thermal.next_sample_if_idle_until(self.client.ends_at()),
        };
    }
}
