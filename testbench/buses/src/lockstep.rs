//! Clocks a Verilated module, and compares all its outputs with its twin's.

use std::time::Duration;

use twindimm_verilator::{Design, Error, Instance, Sources};

use crate::case::describe;
use crate::frame::Frame;
use crate::slaves::{ApbBridge, AxiBridge, Top};
use crate::{Build, Fault, FaultKind};

/// A Rust twin, as the ports of its module.
pub(crate) trait Twin {
    /// The inputs of the clock that it last ticked, but for the reset.
    fn inputs(&self, frame: &mut Frame);
    /// Its outputs after that clock.
    fn outputs(&self, frame: &mut Frame);
}

/// The Verilog of one [`Build`]. Any number of runs can share it.
#[derive(Clone, Debug)]
pub struct Verilog {
    pub(crate) build: Build,
    /// The module with the AXI port, and then `apb_slave` unless that is inside.
    designs: Vec<Design>,
}

impl Verilog {
    /// Loads it from the cache, or builds it. `on_build` gets each module that must be built.
    pub fn build(sources: &Sources, build: Build, on_build: impl Fn(&str)) -> Result<Self, Error> {
        let design = |top, values: &[(&str, u32)], twin: &dyn Twin| {
            let (mut inputs, mut outputs) = (Frame::new(0), Frame::new(0));
            fill(twin, true, &mut inputs, &mut outputs);
            let (inputs, outputs) = (inputs.ports(), outputs.ports());
            let announce = || on_build(&describe(top, values));
            Design::build(sources, top, values, &inputs, &outputs, announce)
        };
        let (top, values) = (build.top(), build.parameters());
        let designs = match build {
            Build::Bridges(bus) => vec![
                design(top, &values, &AxiBridge::new(bus))?,
                design("apb_slave", &[], &ApbBridge::default())?,
            ],
            Build::Top(dram, bus) => vec![design(top, &values, &Top::new(dram, bus))?],
        };
        Ok(Self { build, designs })
    }

    /// As [`Design::with_watchdog`].
    #[must_use]
    pub fn with_watchdog(self, patience: Duration, on_stuck: fn(u64)) -> Self {
        let watch = |design: Design| design.with_watchdog(patience, on_stuck);
        let designs = self.designs.into_iter().map(watch).collect();
        Self { designs, ..self }
    }
}

fn fill(twin: &dyn Twin, resets: bool, inputs: &mut Frame, outputs: &mut Frame) {
    inputs.clear();
    inputs.bit("rst_i", resets);
    twin.inputs(inputs);
    outputs.clear();
    twin.outputs(outputs);
}

#[derive(Debug)]
pub(crate) struct Lockstep {
    instances: Vec<Instance>,
    inputs: Frame,
    expected: Frame,
    found: Vec<u32>,
}

impl Lockstep {
    pub(crate) fn new(verilog: &Verilog, seed: u64) -> Self {
        Self {
            instances: verilog.designs.iter().map(Design::instantiate).collect(),
            inputs: Frame::new(seed),
            expected: Frame::new(seed),
            found: Vec::new(),
        }
    }

    /// Gives each module the clock that its twin has just had.
    pub(crate) fn follow(&mut self, twins: &[&dyn Twin], resets: bool) -> Result<(), Fault> {
        for (instance, &twin) in self.instances.iter_mut().zip(twins) {
            fill(twin, resets, &mut self.inputs, &mut self.expected);
            self.found.resize(self.expected.words.len(), 0);
            if let Err(halt) = instance.clock(&self.inputs.words, &mut self.found) {
                return FaultKind::Mismatch.because(format!("the Verilog stopped: {halt}"));
            }
            if self.found != self.expected.words {
                let ports = self.expected.differences(&self.found);
                return FaultKind::Mismatch.because(format!("the twins differ{ports}"));
            }
        }
        Ok(())
    }
}
