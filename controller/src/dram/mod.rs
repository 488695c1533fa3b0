//! The DDR2 controller.

pub mod command;
