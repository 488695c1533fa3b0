//! The Rust twins of twindimm's Verilog, in `rtl/`'s folders and under its modules' names.
//!
//! Integers only, and no I/O. Where the Verilog has a counter, its twin has a deadline, so a
//! simulation can jump to the next cycle at which anything changes.
//!
//! A `tick(now)` is one rising edge: it reads the registers as they are during cycle `now` and
//! leaves them as they are during `now + 1`.

pub mod bus;
pub mod cache;
pub mod common;
pub mod dram;
pub mod fbdimm;
pub mod hybrid;
pub mod nvram;
pub mod registers;
mod top;

pub use common::cycle::Cycle;
pub use common::inputs::Inputs;
pub use common::payload::{Line, Payload};
pub use common::port::{RegisterAccess, Request, Response, RowOutcome};
pub use dram::command::{Command, CommandKind};
pub use top::Build;
