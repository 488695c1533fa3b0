//! Trace readers and generators.

pub mod input;
