//! A buffer cache whose frames lie in memory ranks, so that a victim decides a rank.
//!
//! ```
//! use twindimm_host::cache::{BlockKey, BufferCache, Frame, Lookup, PolicyKind, PolicySettings};
//!
//! // Two frames in rank 0 and two in rank 1.
//! let settings = PolicySettings::default();
//! let mut cache = BufferCache::new(vec![0, 0, 1, 1], PolicyKind::LRU, &settings);
//! let key = BlockKey { device: 0, block: 7 };
//! assert_eq!(cache.access(key, true, 0), Lookup::Miss { frame: Frame(0), evicted: None });
//! assert_eq!(cache.access(key, false, 10), Lookup::Hit { frame: Frame(0) });
//! assert!(cache.dirty_blocks().eq([(Frame(0), key)]));
//! ```
//!
//! Policies that weigh energy need more of the host: [`BufferCache::describe_device`] once for each
//! device, and [`BufferCache::io_issued`] and [`BufferCache::io_ended`] for all I/O. Other policies
//! ignore these calls. Every time given to the cache must be on the same clock.

mod buffer;
mod dirty;
mod energy;
mod ghosts;
mod lists;
mod policy;

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

pub use buffer::BufferCache;
pub use energy::{DeviceIo, DeviceProfile, Saving};
pub use policy::{PolicyKind, PolicySettings, PsBcSettings, Tuning};

/// A block of a storage device.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockKey {
    /// The device's number.
    pub device: u32,
    /// The block's number within the device.
    pub block: u64,
}

impl BlockKey {
    #[inline]
    fn hashed(self) -> u64 {
        FixedState::default().hash_one(self)
    }
}

/// The index of a place in memory that holds one block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Frame(pub u32);

impl Frame {
    /// The frame as an index into a table of frames.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The outcome of an access.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lookup {
    /// The block was cached.
    Hit {
        /// Where it lies.
        frame: Frame,
    },
    /// The block was not cached, and now is.
    Miss {
        /// Where it lies.
        frame: Frame,
        /// What lay there before, unless the frame was empty.
        evicted: Option<Evicted>,
    },
}

/// A block that gave up its frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Evicted {
    /// The block.
    pub key: BlockKey,
    /// Whether it must be written to its device before the frame is overwritten.
    pub is_dirty: bool,
}

/// A block that has yet to be written back.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct DirtyBlock {
    /// Where it lies.
    pub frame: Frame,
    /// The block.
    pub key: BlockKey,
    /// The time of the write that found it clean.
    pub dirtied_ns: u64,
}
