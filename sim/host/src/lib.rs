//! A transaction-level host above the memory controller.

pub mod cache;
