//! Command logs: our own CSV, and DRAMPower's traces.

mod fields;
mod layout;
mod reader;
mod writer;

pub use reader::LogReader;
pub use writer::LogWriter;

/// The header of version 1 of the log. A later version must drop or rename one of these.
const COLUMNS: [&str; 7] = [
    "cycle", "channel", "rank", "command", "bank", "row", "column",
];
