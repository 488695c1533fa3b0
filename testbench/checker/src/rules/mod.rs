//! DDR2's rules, written from JESD79-2F, as tables to be read.

pub(crate) mod event;
pub(crate) mod spacing;
pub(crate) mod state;
