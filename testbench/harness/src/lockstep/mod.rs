//! Clocks the Verilog beside the Rust twin, and compares every output on every clock.

mod mismatch;
mod parts;
mod register_port;
mod verilog;

use std::collections::VecDeque;
use std::ops::ControlFlow;

use twindimm_controller::Cycle;
use twindimm_controller::hybrid::AnyCommand;
use twindimm_memory::Config;
use twindimm_verilator::Instance;

use crate::signals::{Port, PortMap};
use mismatch::Sample;
pub use mismatch::{Difference, Mismatch};
pub(crate) use parts::Parts;
pub use register_port::RegisterPort;
pub use verilog::Verilog;

const RESET_CLOCKS: usize = 2;
/// The twins take turns of this many cycles, so that each finds its code in the processor's cache.
const TURN: usize = 128;
/// What a mismatch keeps of the time around it.
const CYCLES_BEFORE: usize = 100;
const CYCLES_AFTER: i64 = 20;
const COMMANDS_BEFORE: usize = 12;
/// The most cycles by which a command is picked ahead of the pins, at the end of the longest chain.
const PICK_TO_PINS: usize = 23;

/// How the twins compared.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cosim {
    /// Clocks compared, initialisation included, up to and including any mismatch.
    pub cycles_compared: u64,
    /// The first clock on which they differed. The run stops soon after.
    pub mismatch: Option<Mismatch>,
}

impl Cosim {
    /// The result of two tops that ran side by side.
    pub(crate) fn beside(self, other: Self) -> Self {
        let mismatches = self.mismatch.into_iter().chain(other.mismatch);
        Self {
            cycles_compared: self.cycles_compared.min(other.cycles_compared),
            mismatch: mismatches.min_by_key(|mismatch| mismatch.cycle),
        }
    }

    /// The result of this and then of a `later` run.
    pub(crate) fn before(self, later: Self) -> Self {
        Self {
            cycles_compared: self.cycles_compared + later.cycles_compared,
            mismatch: self.mismatch.or(later.mismatch),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Lockstep {
    config: Config,
    map: PortMap,
    simulation: Instance,
    pub(crate) parts: Parts,
    /// The Verilog's outputs in the first cycle that it has not run.
    outputs: Vec<u32>,

    cycles_compared: u64,
    /// The latest cycles, of which the Verilog has yet to run the last `behind`.
    history: VecDeque<Sample>,
    behind: usize,
    commands: VecDeque<AnyCommand>,
    /// The cycle of the first mismatch, and why the Verilog stopped if it did.
    failed_at: Option<i64>,
    halt: Option<String>,
}

impl Lockstep {
    pub(crate) fn new(verilog: &Verilog, config: &Config, parts: Parts) -> Self {
        let map = verilog.map.clone();
        let mut simulation = verilog.simulate();
        let mut inputs = map.frame();
        let mut outputs = inputs.split_off(map.input_words());
        map.set(&mut inputs, Port::Reset, 0, true);
        let reset = (0..RESET_CLOCKS).try_for_each(|_| simulation.clock(&inputs, &mut outputs));
        Self {
            config: config.clone(),
            map,
            simulation,
            parts,
            outputs,
            cycles_compared: 0,
            history: VecDeque::new(),
            behind: 0,
            commands: VecDeque::new(),
            failed_at: None,
            halt: reset.err().map(|halt| halt.to_string()),
        }
    }

    pub(crate) fn command(&mut self, command: AnyCommand) {
        if self.failed_at.is_none() {
            let buses = self.parts.devices.len() + self.parts.nvram_devices.len();
            if self.commands.len() > COMMANDS_BEFORE + (TURN + PICK_TO_PINS) * buses {
                self.commands.pop_front();
            }
            self.commands.push_back(command);
        }
    }

    /// Takes the Rust twin's ports in the next cycle. Breaks once a mismatch is fully recorded.
    pub(crate) fn clock(
        &mut self,
        cycle: i64,
        now: Cycle,
        level: usize,
        rust: &[u32],
    ) -> ControlFlow<()> {
        let is_full = self.failed_at.is_none() && self.history.len() > CYCLES_BEFORE + TURN;
        let mut sample = is_full
            .then(|| self.history.pop_front())
            .flatten()
            .unwrap_or_default();
        (sample.cycle, sample.now, sample.level) = (cycle, now, level);
        rust.clone_into(&mut sample.rust);
        self.history.push_back(sample);
        self.behind += 1;
        if self.behind == TURN || self.failed_at.is_some() {
            self.catch_up();
        }
        if self.is_over(cycle) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn is_over(&self, cycle: i64) -> bool {
        let has_seen_enough = |failed_at| self.halt.is_some() || cycle >= failed_at + CYCLES_AFTER;
        self.failed_at.is_some_and(has_seen_enough)
    }

    /// Runs the Verilog up to the present, and returns its ports in the last cycle that it ran.
    pub(crate) fn catch_up(&mut self) -> &[u32] {
        while self.behind > 0 {
            let index = self.history.len() - self.behind;
            self.behind -= 1;
            if index > 0 && self.is_over(self.history[index - 1].cycle) {
                self.history.truncate(index);
                self.behind = 0;
            } else {
                self.compare(index);
            }
        }
        self.history.back().map_or(&[], |sample| &sample.verilog)
    }

    /// Compares one cycle's outputs, and gives the Verilog that cycle's inputs.
    fn compare(&mut self, index: usize) {
        let Sample {
            cycle,
            now,
            level,
            rust,
            verilog,
        } = &mut self.history[index];
        let (read_data, outputs) = (
            self.map.words(Port::RddataValid).start,
            self.map.input_words(),
        );
        verilog.clear();
        verilog.extend_from_slice(&rust[..read_data]);
        verilog.resize(outputs, 0);
        verilog.extend_from_slice(&self.outputs);
        self.parts.clock(&self.map, verilog, *now, *level);

        if let Err(halt) = self
            .simulation
            .clock(&verilog[..outputs], &mut self.outputs)
        {
            self.halt = Some(halt.to_string());
        }
        if self.failed_at.is_none() {
            self.cycles_compared += 1;
            if verilog[outputs..] != rust[outputs..] || self.halt.is_some() {
                self.failed_at = Some(*cycle);
            }
        }
    }

    pub(crate) fn finish(mut self) -> Cosim {
        self.catch_up();
        let mismatch = self.failed_at.map(|cycle| {
            self.history
                .retain(|sample| sample.cycle >= cycle - CYCLES_BEFORE as i64);
            self.commands
                .retain(|command| command.cycle().0 as i64 <= cycle + 1);
            let commands = self
                .commands
                .split_off(self.commands.len().saturating_sub(COMMANDS_BEFORE));
            Mismatch::new(
                self.config,
                self.map.build,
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
