//! What the reader found, assumed and left out.

use std::fmt;

use super::{BlockFormat, BlockTimeUnit};

/// How one file is being read. Displays as a line for the user. Counts are final at its end.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FileNotes {
    /// What messages call the file.
    pub name: String,
    /// `None` for a file with nothing to tell the format by.
    pub format: Option<BlockFormat>,
    /// The unit in which its timestamps are read.
    pub time_unit: BlockTimeUnit,
    /// Whether neither the file nor the options gave that unit.
    pub is_time_unit_assumed: bool,
    /// When its first request arrives in the merged trace.
    pub start_ns: u64,
    /// The reads and writes found.
    pub requests: u64,
    /// The requests that were stamped before an earlier row, and were given that row's time.
    pub delayed: u64,
    /// The rows that gave no request.
    pub skipped: Skipped,
    pub(super) is_synthetic: bool,
    pub(super) remarks: Vec<String>,
}

/// The rows of a file that gave no request, by cause.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// Flushes, messages, summaries and the like.
    pub non_io: u64,
    /// Reads and writes of no bytes.
    pub zero_length: u64,
    /// Trims, also called discards.
    pub trims: u64,
    /// blkparse's other events for a request that is counted once.
    pub repeats: u64,
}

impl FileNotes {
    /// Whether the file says that it was generated, not recorded.
    pub fn is_synthetic(&self) -> bool {
        self.is_synthetic
    }
}

impl fmt::Display for FileNotes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            name, time_unit, ..
        } = self;
        let Some(format) = self.format else {
            return write!(f, "{name}: empty");
        };
        let origin = if self.is_synthetic { "synthetic, " } else { "" };
        write!(f, "{name}: {origin}{format} format, time in {time_unit}")?;
        if self.is_time_unit_assumed {
            f.write_str(" (assumed: the file does not say; change it with --time-unit)")?;
        }
        for remark in &self.remarks {
            write!(f, "; {remark}")?;
        }
        if self.start_ns > 0 {
            let seconds = self.start_ns as f64 / 1e9;
            write!(
                f,
                "; by its clock it starts at {seconds} s (--align start makes that 0)"
            )?;
        }
        let counts = [
            ("requests out of order, and delayed", self.delayed),
            ("non-I/O rows skipped", self.skipped.non_io),
            ("zero-length requests skipped", self.skipped.zero_length),
            ("trims skipped", self.skipped.trims),
            ("other events of requests skipped", self.skipped.repeats),
        ];
        let mut counts = counts.into_iter().filter(|(_, count)| *count > 0);
        counts.try_for_each(|(what, count)| write!(f, "; {what}: {count}"))
    }
}
