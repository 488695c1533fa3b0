//! One top's Verilog by itself, with only its register port driven.

use twindimm_controller::RegisterAccess;
use twindimm_verilator::{Halt, Instance};

use super::{RESET_CLOCKS, Verilog};
use crate::signals::{Port, PortMap};

/// A top as software meets it. Every other input is zero, and no twin runs beside it.
#[derive(Debug)]
pub struct RegisterPort {
    map: PortMap,
    simulation: Instance,
    frame: Vec<u32>,
}

impl RegisterPort {
    /// A new simulation of `verilog`, just out of reset. Any cache before it is left out.
    pub fn new(verilog: &Verilog) -> Result<Self, Halt> {
        let mut port = Self {
            map: verilog.map.clone(),
            simulation: verilog.simulate(),
            frame: verilog.map.frame(),
        };
        (0..RESET_CLOCKS).try_for_each(|_| port.clock(&[(Port::Reset, 1)]))?;
        Ok(port)
    }

    /// Makes an access, in one clock. Returns the register's value from before it.
    pub fn access(&mut self, access: RegisterAccess) -> Result<u32, Halt> {
        self.clock(&[
            (Port::RegValid, 1),
            (Port::RegWrite, access.write.is_some().into()),
            (Port::RegAddress, access.address.into()),
            (Port::RegWdata, access.write.unwrap_or(0)),
        ])?;
        Ok(self.output(Port::RegRdata))
    }

    /// Waits at most this many `clocks` for `ready_o`, and returns it.
    pub fn wait_until_ready(&mut self, clocks: u64) -> Result<bool, Halt> {
        for _ in 0..clocks {
            if self.output(Port::Ready) != 0 {
                break;
            }
            self.clock(&[])?;
        }
        Ok(self.output(Port::Ready) != 0)
    }

    fn output(&self, port: Port) -> u32 {
        self.frame[self.map.words(port).start]
    }

    fn clock(&mut self, values: &[(Port, u32)]) -> Result<(), Halt> {
        let (inputs, outputs) = self.frame.split_at_mut(self.map.input_words());
        inputs.fill(0);
        for &(port, value) in values {
            self.map.set(inputs, port, 0, value);
        }
        self.simulation.clock(inputs, outputs)
    }
}
