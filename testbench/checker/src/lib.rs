//! An independent DDR2 protocol checker and the command log format.
//!
//! The rules are written from the standard and share no timing code with the controller.
//! [`Checker`] judges normal operation and [`InitChecker`] what comes before it, both against a
//! [`Datasheet`]. [`LogWriter`] stores commands, and [`LogReader`] reads them back.

mod checker;
mod datasheet;
mod geometry;
mod init;
mod log;
mod rules;
#[cfg(test)]
mod tests;
mod time;
mod violation;

pub use checker::Checker;
pub use datasheet::Datasheet;
pub use init::{InitChecker, InitEvent};
pub use log::{LogReader, LogWriter};
pub use violation::{Gap, Violation};
