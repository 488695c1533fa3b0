//! Lockstep, judges and regression cases for the AXI4 and APB ports.
//!
//! [`run`] plays a [`Case`] to both twins, compares every output on every clock, and shows the
//! wires to judges that know only the protocols.

mod bench;
mod case;
mod controller;
mod directed;
mod entry;
mod frame;
mod judge;
mod lockstep;
mod master;
mod pace;
mod random;
mod slaves;
mod traffic;
mod wires;

pub use bench::{Fault, FaultKind, Tally, Verdict, run, run_before};
pub use case::{Build, Case, Step, Transfer};
pub use controller::Controller;
pub use entry::Entry;
pub use lockstep::Verilog;
pub use pace::{Pace, Pauses};
pub use traffic::Traffic;
