//! Clocks the Verilog beside the Rust twin, and compares every output on every clock.

mod mismatch;
mod verilog;

use std::collections::VecDeque;
use std::ops::ControlFlow;

use twindimm_controller::{Command, Cycle};
use twindimm_memory::Config;
use twindimm_memory::device::Devices;

use crate::signals::{Port, PortMap};
use mismatch::Sample;
pub use mismatch::{Difference, Mismatch};
use verilog::Simulation;
pub use verilog::Verilog;

const RESET_CLOCKS: usize = 2;
/// What a mismatch keeps of the time around it.
const CYCLES_BEFORE: usize = 100;
const CYCLES_AFTER: i64 = 20;
const COMMANDS_BEFORE: usize = 12;

/// How the twins compared.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cosim {
    /// Clocks compared, initialisation included, up to and including any mismatch.
    pub cycles_compared: u64,
    /// The first clock on which they differed. The run stops a few clocks later.
    pub mismatch: Option<Mismatch>,
}

#[derive(Debug)]
pub(crate) struct Lockstep {
    config: Config,
    map: PortMap,
    simulation: Simulation,
    /// The Verilog's own copy.
    devices: Vec<Devices>,
    /// The Verilog's ports in the present cycle, and its outputs in the next.
    frame: Vec<u32>,
    next_outputs: Vec<u32>,

    cycles_compared: u64,
    history: VecDeque<Sample>,
    commands: VecDeque<Command>,
    /// The cycle of the first mismatch, and why the Verilog stopped if it did.
    failed_at: Option<i64>,
    halt: Option<String>,
}

impl Lockstep {
    pub(crate) fn new(verilog: &Verilog, config: &Config) -> Self {
        let map = verilog.map.clone();
        let (channels, ranks) = (config.memory.channels as u8, config.memory.ranks as usize);
        let mut lockstep = Self {
            config: config.clone(),
            simulation: verilog.simulate(),
            devices: (0..channels)
                .map(|channel| Devices::new(channel, ranks))
                .collect(),
            frame: map.frame(),
            next_outputs: map.frame().split_off(map.input_words()),
            map,
            cycles_compared: 0,
            history: VecDeque::new(),
            commands: VecDeque::new(),
            failed_at: None,
            halt: None,
        };
        lockstep.map.set(&mut lockstep.frame, Port::Reset, 0, true);
        for _ in 0..RESET_CLOCKS {
            lockstep.edge();
        }
        lockstep
    }

    pub(crate) fn command(&mut self, command: &Command) {
        if self.failed_at.is_none() {
            // Each channel has up to three commands that are picked but not at the pins yet.
            if self.commands.len() > COMMANDS_BEFORE + 3 * self.devices.len() {
                self.commands.pop_front();
            }
            self.commands.push_back(*command);
        }
    }

    /// The Verilog's ports in the cycle of the last [`Self::clock`].
    pub(crate) fn frame(&self) -> &[u32] {
        &self.frame
    }

    /// Compares one cycle with the Rust twin's ports, and gives the Verilog the same inputs.
    pub(crate) fn clock(&mut self, cycle: i64, now: Cycle, rust: &[u32]) -> ControlFlow<()> {
        let (read_data, outputs) = (
            self.map.words(Port::RddataValid).start,
            self.map.input_words(),
        );
        self.frame[..read_data].copy_from_slice(&rust[..read_data]);
        self.frame[read_data..outputs].fill(0);
        self.frame[outputs..].copy_from_slice(&self.next_outputs);
        for (channel, devices) in self.devices.iter_mut().enumerate() {
            let data = devices.clock(now, &self.map.pins(&self.frame, channel));
            self.map.set_read_data(&mut self.frame, channel, data);
        }

        self.remember(cycle, rust);
        self.edge();
        if self.failed_at.is_none() {
            self.cycles_compared += 1;
            if self.frame[outputs..] != rust[outputs..] || self.halt.is_some() {
                self.failed_at = Some(cycle);
            }
        }
        match self.failed_at {
            Some(failed_at) if self.halt.is_some() || cycle >= failed_at + CYCLES_AFTER => {
                ControlFlow::Break(())
            }
            _ => ControlFlow::Continue(()),
        }
    }

    fn edge(&mut self) {
        let inputs = &self.frame[..self.map.input_words()];
        if let Err(halt) = self.simulation.clock(inputs, &mut self.next_outputs) {
            self.halt = Some(halt.to_string());
        }
    }

    fn remember(&mut self, cycle: i64, rust: &[u32]) {
        let is_full = self.failed_at.is_none() && self.history.len() > CYCLES_BEFORE;
        let mut sample = is_full
            .then(|| self.history.pop_front())
            .flatten()
            .unwrap_or_default();
        sample.cycle = cycle;
        rust.clone_into(&mut sample.rust);
        self.frame.clone_into(&mut sample.verilog);
        self.history.push_back(sample);
    }

    pub(crate) fn finish(mut self) -> Cosim {
        let mismatch = self.failed_at.map(|cycle| {
            self.commands
                .retain(|command| command.cycle.0 as i64 <= cycle + 1);
            let commands = self
                .commands
                .split_off(self.commands.len().saturating_sub(COMMANDS_BEFORE));
            Mismatch::new(
                self.config,
                cycle,
                self.halt,
                commands.into(),
                self.history.into(),
            )
        });
        Cosim {
            cycles_compared: self.cycles_compared,
            mismatch,
        }
    }
}
