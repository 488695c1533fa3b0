//! The FB-DIMM controller and its AMBs. `docs/fbdimm.md` describes them; [`Memory`] is their top.
//!
//! With a real payload, frames travel hop by hop on every clock. With none, no bit can flip, so
//! the link is not clocked: when each command and answer arrives follows from its pick.

mod amb;
mod chain;
mod command;
mod dimm_pins;
mod frame;
mod in_flight;
mod init_fanout;
mod link_bus;
mod link_channel;
mod link_registers;
mod merger;
mod northbound;
mod parking;
mod recovery;
mod slot_arbiter;
mod southbound;
mod write_fifo;

pub use chain::{Direction, Fault, Hop};
pub use command::LinkCommand;
pub use frame::{NorthFrame, SouthContent, SouthFrame};
pub use link_channel::LinkChannel;
pub use link_registers::LinkRegister;
pub use parking::AmbState;
pub use recovery::{LinkState, LinkStatus};

use crate::Payload;
use crate::dram::{Controller, MAX_RANKS};

/// `fbdimm_memory`: the controller, with a chain of AMBs on each channel.
pub type Memory<P> = Controller<P, LinkChannel<P>>;

/// Rank `r` of a channel is on DIMM `r / 2`.
pub const RANKS_PER_DIMM: usize = 2;
/// The longest chain.
pub const MAX_DIMMS: usize = MAX_RANKS / RANKS_PER_DIMM;

/// Clocks from the pick of a command to its frame at the controller's output, in slot A.
const PICK_TO_FRAME: u64 = 4;
/// Clocks from a frame at an AMB's input to its command A at the DIMM's pins.
const FRAME_TO_PINS: u64 = 5;
/// Clocks from a frame at an AMB's input to its answer at the AMB's output, not counting WL.
const AMB_TURNAROUND: u32 = 8;
/// The southbound frames of a line of write data.
pub const WORDS_PER_LINE: usize = 8;
/// Clocks from `Start` to the first cycle whose slot A goes out in a sync frame.
const FIRST_SYNC_PICKED: u64 = 3;

impl<P: Payload> Memory<P> {
    /// Each AMB of `channel` and the frames north of it, in the next cycle to be ticked.
    pub fn hops(&self, channel: usize) -> impl Iterator<Item = Hop> {
        self.channels[channel].hops()
    }
}
