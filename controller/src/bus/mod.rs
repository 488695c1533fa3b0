//! The AXI4 and APB ports. `docs/buses.md` describes them; [`AxiDramController`] is their top.
//!
//! Unlike the controllers, they are ticked in every cycle.

mod apb_slave;
mod axi_address;
mod axi_beats;
mod axi_dram_controller;
mod axi_read_data;
mod axi_reads;
mod axi_requests;
mod axi_responses;
mod axi_slave;
mod axi_slave_pkg;
mod axi_slots;
mod axi_writes;
mod dram_capacity;

pub use apb_slave::{ApbInputs, ApbOutputs, ApbSlave};
pub use axi_dram_controller::AxiDramController;
pub use axi_slave::{AxiSlave, MemoryInputs, MemoryOutputs};
pub use axi_slave_pkg::{
    AxiInputs, AxiOutputs, Burst, BurstKind, Parameters, ReadBeat, Resp, WriteBeat, WriteResponse,
};

/// The most lines that can be in flight in each direction.
pub const MAX_SLOTS: usize = 256;

/// `response_buffer`: its front is the port, and it has room unless it is full.
type Buffer<T> = crate::common::fifo::Fifo<T, 2>;
