//! The Rust twins of twindimm's Verilog, with `rtl/`'s folders and file names.
//!
//! Integers only, and no I/O. Where the Verilog has a counter, its twin has a deadline, so a
//! simulation can jump to the next cycle at which anything changes.

pub mod common;
pub mod dram;

pub use common::cycle::Cycle;
pub use dram::command::{Command, CommandKind};
