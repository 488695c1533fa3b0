//! The two things that can be under test: the bridges before any controller, and the DDR2 top.

use twindimm_controller::bus::{
    ApbInputs, ApbOutputs, ApbSlave, AxiDramController, AxiInputs, AxiOutputs, AxiSlave,
    MemoryInputs, Parameters,
};
use twindimm_controller::{Cycle, dram};
use twindimm_memory::device::{Devices, PinEvent};

use crate::frame::Frame;
use crate::lockstep::Twin;
use crate::{Controller, Fault, FaultKind, Pace};

/// What the testbench drives in one cycle.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Drive {
    pub(crate) axi: AxiInputs,
    pub(crate) apb: ApbInputs,
    pub(crate) capacity_pages: u32,
}

pub(crate) trait Slave {
    const RESET_CLOCKS: usize;

    /// Its outputs in the next cycle to be ticked.
    fn buses(&self) -> (AxiOutputs, ApbOutputs);
    fn is_ready(&self) -> bool;
    fn set_pace(&mut self, _pace: &Pace) {}
    /// Returns how many DDR2 buses carried data in this cycle.
    fn tick(&mut self, now: Cycle, drive: &Drive) -> Result<u64, Fault>;
    /// In the order of [`Verilog`](crate::Verilog)'s modules.
    fn twins(&self) -> Vec<&dyn Twin>;
}

pub(crate) struct AxiBridge {
    bus: Parameters,
    twin: AxiSlave,
    axi: AxiInputs,
    memory: MemoryInputs,
}

impl AxiBridge {
    pub(crate) fn new(bus: Parameters) -> Self {
        Self {
            bus,
            twin: AxiSlave::new(bus),
            axi: AxiInputs::default(),
            memory: MemoryInputs::default(),
        }
    }
}

impl Twin for AxiBridge {
    fn inputs(&self, frame: &mut Frame) {
        frame.axi_inputs(self.bus, &self.axi);
        frame.memory_inputs(&self.memory);
    }

    fn outputs(&self, frame: &mut Frame) {
        frame.axi_outputs(self.bus, &self.twin.axi());
        frame.memory_outputs(&self.twin.memory());
    }
}

#[derive(Default)]
pub(crate) struct ApbBridge {
    twin: ApbSlave,
    apb: ApbInputs,
    register_data: u32,
}

impl Twin for ApbBridge {
    fn inputs(&self, frame: &mut Frame) {
        frame.apb_inputs(&self.apb);
        frame.number("reg_rdata_i", 32, self.register_data);
    }

    fn outputs(&self, frame: &mut Frame) {
        frame.apb_outputs(&self.twin.apb());
        frame.register_outputs(&self.twin);
    }
}

pub(crate) struct Bridges {
    axi: AxiBridge,
    apb: ApbBridge,
    controller: Box<dyn Controller>,
}

impl Bridges {
    pub(crate) fn new(bus: Parameters, controller: Box<dyn Controller>) -> Self {
        Self {
            axi: AxiBridge::new(bus),
            apb: ApbBridge::default(),
            controller,
        }
    }
}

impl Slave for Bridges {
    const RESET_CLOCKS: usize = 1;

    fn buses(&self) -> (AxiOutputs, ApbOutputs) {
        (self.axi.twin.axi(), self.apb.twin.apb())
    }

    fn is_ready(&self) -> bool {
        self.controller.is_ready()
    }

    fn set_pace(&mut self, pace: &Pace) {
        self.controller.set_pace(pace);
    }

    fn tick(&mut self, now: Cycle, drive: &Drive) -> Result<u64, Fault> {
        let (offer, register) = (self.axi.twin.memory(), self.apb.twin.access());
        let memory = MemoryInputs {
            capacity_pages: drive.capacity_pages,
            request_ready: self.controller.takes_request(now),
            response: self.controller.response(now),
        };
        (self.axi.axi, self.axi.memory) = (drive.axi, memory);
        (self.apb.apb, self.apb.register_data) = (drive.apb, self.controller.register_data());
        self.axi.twin.tick(&drive.axi, &memory);
        self.apb.twin.tick(&drive.apb, self.apb.register_data);

        let request = (offer.request_valid && memory.request_ready).then_some(offer.request);
        let is_taken = offer.response_ready && memory.response.is_some();
        self.controller.tick(now, request, is_taken, register);

        let next = self.axi.twin.memory();
        let is_held = next.request_valid && next.request == offer.request;
        if offer.request_valid && request.is_none() && !is_held {
            return FaultKind::Protocol.because("a request changed before it was taken");
        }
        if request.is_some_and(|request| request.line_address / 64 >= drive.capacity_pages) {
            return FaultKind::Protocol.because("a request lies beyond the capacity");
        }
        Ok(0)
    }

    fn twins(&self) -> Vec<&dyn Twin> {
        vec![&self.axi, &self.apb]
    }
}

pub(crate) struct Top {
    bus: Parameters,
    twin: AxiDramController,
    devices: Vec<Devices>,
    drive: Drive,
    read_data: Vec<Option<u128>>,
    pins: Vec<dram::Pins>,
}

impl Top {
    pub(crate) fn new(dram: dram::Parameters, bus: Parameters) -> Self {
        let channels = 0..dram.channels() as u8;
        let mut top = Self {
            bus,
            twin: AxiDramController::new(dram, bus),
            devices: channels.map(|it| Devices::new(it, dram.ranks())).collect(),
            drive: Drive::default(),
            read_data: vec![None; dram.channels()],
            pins: vec![dram::Pins::default(); dram.channels()],
        };
        top.look_at_pins(Cycle(0));
        top
    }

    fn look_at_pins(&mut self, now: Cycle) {
        for (channel, pins) in self.pins.iter_mut().enumerate() {
            *pins = self.twin.controller().pins(now, channel);
        }
    }
}

impl Twin for Top {
    fn inputs(&self, frame: &mut Frame) {
        frame.axi_inputs(self.bus, &self.drive.axi);
        frame.apb_inputs(&self.drive.apb);
        frame.dfi_inputs(&self.read_data);
    }

    fn outputs(&self, frame: &mut Frame) {
        frame.bit("ready_o", self.is_ready());
        frame.axi_outputs(self.bus, &self.twin.axi());
        frame.apb_outputs(&self.twin.apb());
        frame.dfi_outputs(self.twin.controller().parameters().ranks(), &self.pins);
    }
}

impl Slave for Top {
    const RESET_CLOCKS: usize = 2;

    fn buses(&self) -> (AxiOutputs, ApbOutputs) {
        (self.twin.axi(), self.twin.apb())
    }

    fn is_ready(&self) -> bool {
        self.twin.controller().is_ready()
    }

    fn tick(&mut self, now: Cycle, drive: &Drive) -> Result<u64, Fault> {
        for (channel, devices) in self.devices.iter_mut().enumerate() {
            self.read_data[channel] = devices.clock(now, &self.pins[channel]);
            for event in devices.events() {
                if let PinEvent::Fault(cause) = event {
                    return FaultKind::Protocol.because(format!("channel {channel}: {cause}"));
                }
            }
        }
        let is_busy = |pins: &&dram::Pins| pins.wrdata_en || pins.rddata_en;
        let busy = self.pins.iter().filter(is_busy).count();
        self.drive = *drive;
        self.twin.tick(now, &drive.axi, &drive.apb, &self.read_data);
        self.look_at_pins(now + 1);
        Ok(busy as u64)
    }

    fn twins(&self) -> Vec<&dyn Twin> {
        vec![self]
    }
}
