//! The fault-tolerant cache. `docs/cache.md` describes it; [`Controller`] is its top.

mod controller;
mod lookup;
mod memory_port;
mod parameters;
mod registers;
mod responses;
mod selectors;
mod self_test;
mod sequencer;
mod slot_queue;
mod slots;
mod sram;
mod table;
mod tags;

pub use controller::{Controller, Inputs};
pub use lookup::LookupStep;
pub use parameters::Parameters;
pub use registers::{Counts, Mode, Register};
pub use self_test::Syndrome;
pub use sequencer::Step;
pub use sram::{DataAccess, SramAccess, SramData, TagAccess};
pub use table::{Entry, Pair};

/// The most ways that a set can have.
pub const MAX_WAYS: usize = 16;
/// The most blocks that a cache can have.
pub const MAX_BLOCKS: usize = 1 << 18;

/// A set of ways, one bit each.
type Ways = u32;
