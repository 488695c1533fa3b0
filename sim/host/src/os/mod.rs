//! The I/O that the operating system adds to a trace's, as in section 4.1 of Chen and Zhang.
//!
//! The merging of requests is in [`crate::storage`], with the queue in which it happens.

mod readahead;
mod write_back;

pub(crate) use readahead::Readahead;
pub(crate) use write_back::{Flush, WriteBack};

/// Why a block moves between the cache and its device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// A request needs it.
    Miss,
    /// A sequential reader is expected to.
    Readahead,
    /// It is dirty and loses its frame.
    Eviction,
    /// The periodic write-back.
    Interval,
    /// Too much of the cache is dirty.
    DirtyLimit,
    /// Its device is awake anyway.
    LaptopMode,
    /// The trace is over.
    End,
}

impl Cause {
    /// In the order of their indices.
    pub const ALL: [Self; 7] = [
        Self::Miss,
        Self::Readahead,
        Self::Eviction,
        Self::Interval,
        Self::DirtyLimit,
        Self::LaptopMode,
        Self::End,
    ];

    /// The name in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Miss => "miss",
            Self::Readahead => "readahead",
            Self::Eviction => "eviction",
            Self::Interval => "interval",
            Self::DirtyLimit => "dirty_limit",
            Self::LaptopMode => "laptop_mode",
            Self::End => "end",
        }
    }

    /// Whether the block goes to its device, or else comes from it.
    pub fn is_write(self) -> bool {
        !matches!(self, Self::Miss | Self::Readahead)
    }
}
