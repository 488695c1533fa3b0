//! Follows one top's ports, for its Verilog and for the waveforms.

use std::ops::ControlFlow;

use twindimm_controller::{Build, Payload};
use twindimm_memory::engine::Clock;

use crate::lockstep::Lockstep;
use crate::signals::{Probe, Transitions};

pub(crate) struct Shadow {
    is_cache: bool,
    probe: Probe,
    pub(crate) lockstep: Option<Lockstep>,
    pub(crate) transitions: Option<Transitions>,
}

impl Shadow {
    pub(crate) fn new(build: Build, lockstep: Option<Lockstep>, covers: bool) -> Self {
        Self {
            is_cache: build.cache().is_some(),
            probe: Probe::new(build),
            lockstep,
            transitions: covers.then(|| Transitions::new(build)),
        }
    }

    /// Breaks once a mismatch is recorded. The ports are the Verilog's if that runs and they are shown.
    pub(crate) fn clock<P: Payload>(
        &mut self,
        clock: &Clock<'_, P>,
        is_shown: bool,
    ) -> (ControlFlow<()>, &[u32]) {
        let (ports, level) = match clock.cache.as_ref().filter(|_| self.is_cache) {
            Some(cache) => (self.probe.sample_cache(cache), cache.level),
            None => (self.probe.sample(clock), 0),
        };
        if let Some(transitions) = &mut self.transitions {
            transitions.clock(ports);
        }
        let Some(lockstep) = &mut self.lockstep else {
            return (ControlFlow::Continue(()), ports);
        };
        if clock.now.0 == 0 && !self.is_cache {
            // They may hold something already, and the pins have yet to stir.
            lockstep.parts.devices = clock.devices.to_vec();
            lockstep.parts.nvram_devices = clock.nvram_devices.to_vec();
        }
        let flow = lockstep.clock(clock.cycle, clock.now, level, ports);
        (flow, if is_shown { lockstep.catch_up() } else { ports })
    }
}
