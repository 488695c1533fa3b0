//! The DDR2 controller with standard buses: AXI4 for the memory, APB4 for the registers, DFI out.

use super::dram_capacity::DramCapacity;
use super::{ApbInputs, ApbOutputs, ApbSlave, AxiInputs, AxiOutputs, AxiSlave};
use super::{MemoryInputs, Parameters};
use crate::{Cycle, Inputs, Line, dram};

/// `axi_dram_controller`, just out of reset.
#[derive(Clone, Debug)]
pub struct AxiDramController {
    apb: ApbSlave,
    capacity: DramCapacity,
    axi: AxiSlave,
    controller: dram::Controller<Line>,
}

impl AxiDramController {
    /// A controller whose registers are all zero.
    ///
    /// # Panics
    ///
    /// Unless [`Parameters::is_legal`].
    pub fn new(dram: dram::Parameters, bus: Parameters) -> Self {
        Self {
            apb: ApbSlave::default(),
            capacity: DramCapacity::default(),
            axi: AxiSlave::new(bus),
            controller: dram::Controller::new(dram),
        }
    }

    /// Its AXI outputs in the next cycle to be ticked.
    pub fn axi(&self) -> AxiOutputs {
        self.axi.axi()
    }

    /// Its APB outputs in that cycle.
    pub fn apb(&self) -> ApbOutputs {
        self.apb.apb()
    }

    /// The controller inside, which has `ready_o` and the DFI pins.
    pub fn controller(&self) -> &dram::Controller<Line> {
        &self.controller
    }

    /// One rising edge. `read_data` has each channel's, where it is valid.
    pub fn tick(
        &mut self,
        now: Cycle,
        axi: &AxiInputs,
        apb: &ApbInputs,
        read_data: &[Option<u128>],
    ) {
        let controller = &mut self.controller;
        let from_memory = MemoryInputs {
            capacity_pages: self.capacity.pages,
            request_ready: now >= controller.request_ready_at(),
            response: controller.response(now),
        };
        let to_memory = self.axi.memory();
        let inputs = Inputs {
            request: to_memory.request_valid.then_some(to_memory.request),
            register: self.apb.access(),
            read_data,
            ..Inputs::default()
        };

        self.axi.tick(axi, &from_memory);
        self.apb.tick(apb, controller.register_data());
        (self.capacity).tick(controller.parameters(), inputs.register);
        controller.tick(now, &inputs, |_| {});
        if to_memory.response_ready && from_memory.response.is_some() {
            controller.take_response(now);
        }
    }
}
