//! Command logs: our own CSV, and DRAMPower's traces.

mod writer;

pub use writer::LogWriter;

/// The header of version 1 of the log. Any later version will have another header.
const COLUMNS: [&str; 7] = [
    "cycle", "channel", "rank", "command", "bank", "row", "column",
];
