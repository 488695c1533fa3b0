//! Wear levelling across a fleet of drives: Section 4.3 and Appendix A of Roberts's thesis.
//!
//! Each *volume* of the traces has a drive of its own, and is cut into *blocks*. After every
//! interval a [`Planner`] moves blocks between the drives, so that the next interval's writes
//! fall on them more evenly. A drive keeps each block in a *place*.
//!
//! A [`Recorder`] reads the traces once. Its [`Recording`] is then replayed under each planner.

mod activity;
mod drive;
mod erase_blocks;
mod flash;
mod fleet;
mod ftl;
mod network;
mod outcome;
mod pcm;
mod piece;
mod places;
mod planner;
mod recording;
mod replay;
#[cfg(test)]
mod tests;

use std::io;

pub use outcome::{Cells, DriveOutcome, FlashWork, Link, Moment, Outcome, Traffic, Written};
pub use planner::Planner;
pub use recording::{Recorder, Recording, Volume};

use crate::endurance::ProfileError;

/// Why a fleet cannot be studied.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FleetError {
    /// Nothing is written.
    #[error("no writes reach a drive, so nothing wears out")]
    NoWrites,
    /// The fleet is too large.
    #[error("the traces have more devices than the limit of 4,096")]
    TooManyDrives,
    /// The counts would not fit in the host's memory.
    #[error("the traces touch more blocks than the limit of 2^28; raise fleet_wear.block_size")]
    TooManyBlocks,
    /// There would be too many plans.
    #[error(
        "the replay lasts {0} intervals, beyond the limit of 100,000; \
         raise fleet_wear.interval_s, lower fleet_wear.passes or check --time-unit"
    )]
    TooManyIntervals(u128),
    /// The clock would overflow.
    #[error("the replay lasts beyond the limit of 2^62 ns (146 years); lower fleet_wear.passes")]
    TooLong,
    /// A volume does not fit on its drive.
    #[error(
        "{volume} touches {blocks} blocks, but a drive holds {places}; raise fleet_wear.drive_size"
    )]
    Overfull {
        /// Its name.
        volume: String,
        /// The blocks that it reads or writes.
        blocks: u32,
        /// Those that a drive holds.
        places: u32,
    },
    /// A PCM drive's writes are beyond the endurance model.
    #[error("a PCM drive's lifetime cannot be worked out: {0}")]
    Pcm(#[from] ProfileError),
    /// The recording cannot be written or read.
    #[error("cannot keep the requests in a temporary file, whose folder TMPDIR chooses: {0}")]
    Scratch(#[from] io::Error),
}
