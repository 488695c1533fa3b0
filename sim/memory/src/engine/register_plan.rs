//! The accesses that a run makes to the register port, one a cycle.

use std::collections::VecDeque;

use twindimm_controller::dram::{Channel, Controller, Inputs, Register};
use twindimm_controller::{Cycle, RegisterAccess};

use crate::Config;
use crate::programming::{RegisterValue, parameters, power_registers, registers};

#[derive(Clone, Debug)]
pub(super) struct RegisterPlan {
    /// Each with its earliest cycle from reset, in that order.
    accesses: VecDeque<(Cycle, RegisterAccess)>,
    /// The first cycle after initialisation, from reset.
    pub(super) origin: Cycle,
    /// What the set-up or the governor last wrote to each register.
    written: Vec<RegisterValue>,
}

fn write((address, value): RegisterValue) -> RegisterAccess {
    RegisterAccess {
        address,
        write: Some(value),
    }
}

impl RegisterPlan {
    /// The set-up, then the configuration's changes and `extra`, whose cycles count from the origin.
    pub(super) fn new<C: Channel<()>>(config: &Config, extra: &[(Cycle, RegisterAccess)]) -> Self {
        let values = registers(config);
        let start = (Register::Start.address(), 1);
        let writes = values.iter().copied().chain([start]).map(write);
        // Reading everything back lets the lockstep compare the two register files.
        let reads = values.iter().map(|&(address, _)| RegisterAccess {
            address,
            write: None,
        });
        let mut plan = Self {
            accesses: writes
                .chain(reads)
                .map(|access| (Cycle(0), access))
                .collect(),
            origin: Cycle(0),
            written: values.clone(),
        };
        plan.origin = plan.clone().rehearse::<C>(config);

        let mut later = extra.to_vec();
        let mut in_force = power_registers(config, &config.power);
        for (cycle, power) in config.power_schedule() {
            let next = power_registers(config, &power);
            let changed = next.iter().zip(&in_force).filter(|(new, old)| new != old);
            later.extend(changed.map(|(&value, _)| (Cycle(cycle), write(value))));
            in_force = next;
        }
        later.sort_by_key(|&(cycle, _)| cycle);
        let origin = plan.origin;
        plan.accesses.extend(
            later
                .into_iter()
                .map(|(cycle, access)| (origin + cycle.0, access)),
        );
        plan
    }

    /// Finds how long initialisation takes, so that its cycles can be numbered as they happen.
    fn rehearse<C: Channel<()>>(mut self, config: &Config) -> Cycle {
        let mut controller = Controller::<(), C>::new(parameters(config));
        let mut now = Cycle(0);
        loop {
            let mut inputs = Inputs::default();
            inputs.register = self.take(now);
            controller.tick(now, &inputs, |_| {});
            if controller.is_ready() {
                return now + 1;
            }
            now = controller.next_event().min(self.next_at()).max(now + 1);
        }
    }

    /// Writes those of `values` that have changed, from cycle `now` on.
    pub(super) fn cool(&mut self, now: Cycle, values: Vec<RegisterValue>) {
        for written in &mut self.written {
            let changed = |value: &&RegisterValue| value.0 == written.0 && value.1 != written.1;
            if let Some(&value) = values.iter().find(changed) {
                *written = value;
                let place = self.accesses.partition_point(|&(at, _)| at <= now);
                self.accesses.insert(place, (now, write(value)));
            }
        }
    }

    pub(super) fn next_at(&self) -> Cycle {
        self.accesses.front().map_or(Cycle::NEVER, |&(at, _)| at)
    }

    pub(super) fn take(&mut self, now: Cycle) -> Option<RegisterAccess> {
        (now >= self.next_at())
            .then(|| self.accesses.pop_front())?
            .map(|(_, access)| access)
    }
}
