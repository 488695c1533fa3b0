//! The choices that a trace's content cannot make.

use std::str::FromStr;

use crate::Format;

/// A name, size or parameter that cannot be used; the message says why.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct OptionError(pub(crate) String);

/// How to read a trace. Start from `default()`.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, in place of detecting it.
    pub format: Option<Format>,
    /// The unit of the trace's timestamps.
    pub time_unit: TimeUnit,
    /// The memory's clock period. Needed unless `time_unit` is cycles.
    pub clock_period_ps: u64,
    /// The cache between a program that lackey traced and the memory.
    pub lackey_cache: CacheShape,
}

/// The geometry of a cache with 64-byte lines.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CacheShape {
    /// The capacity: a multiple of `ways` lines.
    pub size_bytes: u64,
    /// The lines in each set.
    pub ways: u32,
}

impl Default for CacheShape {
    fn default() -> Self {
        Self {
            size_bytes: 1 << 20,
            ways: 8,
        }
    }
}

/// The unit of a trace's timestamps. Parses from `cycles`, `ps`, `ns`, `us`, `ms` or `s`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TimeUnit {
    /// Memory clock cycles.
    #[default]
    Cycles,
    /// `ps`
    Picoseconds,
    /// `ns`
    Nanoseconds,
    /// `us`
    Microseconds,
    /// `ms`
    Milliseconds,
    /// `s`
    Seconds,
}

impl TimeUnit {
    /// The length of the unit, unless that depends on the clock.
    pub(crate) fn picoseconds(self) -> Option<u64> {
        match self {
            Self::Cycles => None,
            Self::Picoseconds => Some(1),
            Self::Nanoseconds => Some(1_000),
            Self::Microseconds => Some(1_000_000),
            Self::Milliseconds => Some(1_000_000_000),
            Self::Seconds => Some(1_000_000_000_000),
        }
    }
}

impl FromStr for TimeUnit {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        match name.to_ascii_lowercase().as_str() {
            "cycles" | "cycle" => Ok(Self::Cycles),
            "ps" => Ok(Self::Picoseconds),
            "ns" => Ok(Self::Nanoseconds),
            "us" | "µs" => Ok(Self::Microseconds),
            "ms" => Ok(Self::Milliseconds),
            "s" => Ok(Self::Seconds),
            _ => Err(OptionError(format!(
                "unknown time unit `{name}`; the units are cycles, ps, ns, us, ms, s"
            ))),
        }
    }
}

/// Parses a size in bytes, such as `4096`, `512MiB` (powers of 1024) or `2GB` (powers of 1000).
pub fn parse_size(text: &str) -> Result<u64, OptionError> {
    parse_size::parse_size(text).map_err(|error| {
        OptionError(match error {
            parse_size::Error::PosOverflow => format!("the size `{text}` does not fit in 64 bits"),
            _ => format!("`{text}` is not a size such as 4096, 64KiB or 512MiB"),
        })
    })
}
