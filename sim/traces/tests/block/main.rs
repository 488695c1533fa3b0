//! Block I/O traces, through the public interface.

mod errors;
mod fleet;
mod formats;
mod generate;
mod laptop;
mod merge;
mod real;
mod support;
mod tables;
