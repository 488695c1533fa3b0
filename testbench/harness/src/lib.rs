//! Lockstep, the data scoreboard and regressions.
//!
//! [`Testbench`] runs a client's requests through the Rust twin, with any of the judges watching:
//! the protocol checker, the data scoreboard, and the Verilog twin.

mod cache_setup;
mod coverage;
mod in_order;
mod judges;
mod lockstep;
mod power_cut;
mod script;
mod shadow;
mod signals;
mod testbench;
mod watchers;

pub use coverage::{Goal, Reached};
pub use judges::{Checks, datasheet, nvram_datasheet};
pub use lockstep::{Cosim, Difference, Mismatch, RegisterPort, Verilog};
pub use power_cut::{PowerCut, Remains};
pub use script::{Script, ScriptedOrder, ScriptedRequest, Stalls};
pub use signals::{View, describe, describe_nvram};
pub use testbench::{Outcome, Testbench};
