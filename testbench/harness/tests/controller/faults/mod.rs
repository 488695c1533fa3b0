//! Faults that users of other DRAM simulators and controllers report. Each test is named for an
//! input, and asserts the right result.

mod accounting;
mod bad_input;
mod commands;
mod requests;
