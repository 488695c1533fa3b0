//! The sections that describe the server above the memory.

use serde::de::{Error, IntoDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{DeviceRule, size};

/// `[host]`: arrivals, NICs and buses.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Host {
    /// What the trace's times are divided by.
    pub speedup: f64,
    /// Whether a request waits for the one before.
    pub replay: Replay,
    /// Network adaptors, which take the requests in turn.
    pub nics: u32,
    /// I/O buses.
    pub buses: u32,
    /// One bus's rate, in 10^9 bytes a second.
    pub bus_gb_s: f64,
    /// Block accesses under way at which the trace is held back.
    pub max_outstanding: u32,
    /// What the rest of the server draws.
    pub base_power_w: f64,
    /// The time for which that counts.
    pub base_time: BaseTime,
    /// Where the traces' devices lie; see [`Config::storage_devices`](super::Config::storage_devices).
    pub devices: Vec<DeviceRule>,
}

/// When requests arrive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Replay {
    /// At their times in the trace.
    Open,
    /// After the answer to the one before, and then the trace's gap between the two.
    Closed,
}

/// The time for which the base system's power counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum BaseTime {
    /// The whole run.
    Run,
    /// While a request waits for its answer.
    Io,
}

/// `[buffer_cache]`: its size, its frames and its handling of writes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BufferCache {
    /// How much of the memory it takes.
    pub size: CacheSize,
    /// A block's bytes.
    #[serde(deserialize_with = "size::bytes")]
    pub block_size: u64,
    /// Which ranks hold its frames.
    pub placement: Placement,
    /// The order in which empty frames are used.
    pub populate: Populate,
    /// Seeds [`Populate::Random`].
    pub seed: u64,
    /// Whether a write that misses and covers only part of its block first reads the block.
    pub fetch_on_partial_write: bool,
    /// Whether dirty blocks are written back after the last request.
    pub flush_at_end: bool,
}

/// How much of the memory the buffer cache takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CacheSize {
    /// All of it.
    All,
    /// The whole blocks that fit in so many bytes.
    Bytes(u64),
}

/// Where a cache that is smaller than the memory lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Placement {
    /// In as few ranks as hold it, from the first.
    Packed,
    /// Evenly over all ranks.
    Spread,
}

/// The order in which empty frames are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Populate {
    /// One rank's frames before the next's.
    Sequential,
    /// One frame from each rank in turn.
    RoundRobin,
    /// Shuffled.
    Random,
}

/// `[bottom_most]`: the two windows of that policy, in blocks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BottomMost {
    /// The victim rank is the one with most of this many least recently used blocks.
    pub search_window: u32,
    /// A victim is among this many least recently used blocks.
    pub threshold_window: u32,
}

/// `[disks]`: an array of equal disks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Disks {
    /// How many there are.
    pub count: u32,
    /// The bytes of a device that lie together on one disk; 0 for all of them.
    #[serde(deserialize_with = "size::bytes")]
    pub stripe_size: u64,
    /// The mean seek.
    pub seek_ms: f64,
    /// Turns a minute.
    pub rpm: f64,
    /// The platters' rate, in 10^6 bytes a second.
    pub transfer_mb_s: f64,
    /// One disk's power while it serves an access.
    pub active_power_w: f64,
    /// One disk's power otherwise.
    pub idle_power_w: f64,
}

impl Serialize for CacheSize {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::All => serializer.serialize_str("all"),
            Self::Bytes(bytes) => serializer.serialize_u64(bytes),
        }
    }
}

impl<'de> Deserialize<'de> for CacheSize {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = toml::Value::deserialize(deserializer)?;
        if (value.as_str()).is_some_and(|word| word.trim().eq_ignore_ascii_case("all")) {
            return Ok(Self::All);
        }
        let bytes = size::bytes(value.clone().into_deserializer()).map_err(|_| {
            Error::custom(format_args!(
                "expected a number of bytes, a size such as \"512MiB\" or \"all\", found {value}"
            ))
        });
        bytes.map(Self::Bytes)
    }
}
