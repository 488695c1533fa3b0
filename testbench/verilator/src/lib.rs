//! Verilates a design at run time and clocks it from Rust.
//!
//! [`Design::build`] runs Verilator and a C++ compiler over some [`Sources`], keeps the shared
//! library in a cache, and loads it. Each [`Instance`] of the design is a simulation of its own.
//!
//! ```no_run
//! use twindimm_verilator::{Design, Port, Sources};
//!
//! let design = Design::build(
//!     &Sources::from_dir("my-rtl")?,
//!     "counter",
//!     &[("WIDTH", 40)],
//!     &[Port::new("rst_i", 1)],
//!     &[Port::new("count_o", 40)],
//!     || eprintln!("Verilating..."),
//! )?;
//! let mut counter = design.instantiate();
//! let mut count = [0; 2];
//! counter.clock(&[1], &mut count)?;
//! counter.clock(&[0], &mut count)?;
//! assert_eq!(count, [1, 0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cache;
mod compiler;
mod design;
mod error;
mod file_order;
#[allow(unsafe_code)]
mod library;
mod ports;
mod recipe;
mod sources;
mod tool;
mod tree;
mod verilator;
mod watchdog;

pub use design::{Design, Instance, lint};
pub use error::{Error, Halt};
pub use ports::Port;
pub use sources::Sources;
