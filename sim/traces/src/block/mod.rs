//! Block I/O traces: reads and writes of storage devices.
//!
//! [`BlockTrace`] streams any number of files in any known [`BlockFormat`], merged by time.
//! [`BlockGenerator`] and [`LaptopScenario`] make synthetic ones.
//!
//! ```
//! use twindimm_traces::block::{BlockOptions, BlockTrace};
//! use twindimm_traces::input::Lines;
//!
//! let text = "time_ms,op,lba,size\n2.5,read,8,4096\n3,write,0,512\n";
//! let lines = Lines::from_reader("disk.csv", text.as_bytes())?;
//! let trace = BlockTrace::from_lines([lines], &BlockOptions::default())?;
//! let requests = trace.collect::<Result<Vec<_>, _>>()?;
//! assert_eq!((requests[0].offset, requests[1].time_ns), (4096, 500_000));
//! # Ok::<(), twindimm_traces::input::InputError>(())
//! ```

mod columns;
mod detect;
mod devices;
mod file;
mod fleet;
mod formats;
mod generate;
mod grammar;
mod notes;
mod operation;
mod options;
mod trace;

pub use columns::Columns;
pub(crate) use detect::{has_early_row, is_recognised};
pub use devices::Device;
pub use fleet::FleetGenerator;
pub use formats::BlockFormat;
pub use generate::{BlockGenerator, LaptopScenario, Workload};
pub use notes::{FileNotes, Skipped};
pub use options::{Alignment, BlockOptions, BlockTimeUnit, SectorSize};
pub use trace::BlockTrace;

/// The largest read or write: far above any real one, and small enough to split into blocks.
const MAX_REQUEST_BYTES: u64 = 1 << 30;
/// The latest time, 36 years, which leaves room to add to it.
const MAX_TIME_NS: u64 = 1 << 60;
/// How the first comment of a trace that was not recorded starts.
const SYNTHETIC_MARK: &str = "# synthetic";

/// One read or write of a storage device.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct BlockRequest {
    /// The arrival, counted from the trace's first request. Never decreases; at most 2^60.
    pub time_ns: u64,
    /// The device's index in [`BlockTrace::devices`]: from 0, in order of first request.
    pub device: u32,
    /// The first byte. `offset + size` does not overflow.
    pub offset: u64,
    /// The length in bytes, from 1 to 1 GiB.
    pub size: u64,
    /// A write, or else a read.
    pub is_write: bool,
}
