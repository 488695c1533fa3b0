//! The choices that a block trace's content cannot make. Each parses from a string.

use std::fmt;
use std::str::FromStr;

use super::{BlockFormat, Columns};
use crate::{OptionError, TimeUnit, parse_size};

/// How to read block traces. Start from `default()`.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct BlockOptions {
    /// The format of every file, in place of detecting it (`--format`).
    pub format: Option<BlockFormat>,
    /// The time unit of the files whose content does not tell it or, if all tell it, of all
    /// (`--time-unit`).
    pub time_unit: Option<BlockTimeUnit>,
    /// The columns of a CSV file that its header's names do not give away (`--columns`).
    pub columns: Columns,
    /// The unit of positions and lengths that count sectors (`--sector-size`).
    pub sector_size: SectorSize,
    /// Where each of several files starts in time (`--align`).
    pub alignment: Alignment,
}

/// The unit of a block trace's timestamps. Parses from `ps`, `ns`, `100ns`, `us`, `ms` or `s`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct BlockTimeUnit {
    pub(super) picoseconds: u64,
}

impl BlockTimeUnit {
    pub(super) const NS: Self = Self::of(1_000);
    /// The tick of a Windows file time.
    pub(super) const FILETIME: Self = Self::of(100_000);
    pub(super) const US: Self = Self::of(1_000_000);
    pub(super) const MS: Self = Self::of(1_000_000_000);
    pub(super) const S: Self = Self::of(1_000_000_000_000);

    const fn of(picoseconds: u64) -> Self {
        Self { picoseconds }
    }
}

impl FromStr for BlockTimeUnit {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        if name.eq_ignore_ascii_case("100ns") {
            return Ok(Self::FILETIME);
        }
        let picoseconds = name.parse().ok().and_then(TimeUnit::picoseconds);
        picoseconds.map(Self::of).ok_or_else(|| {
            OptionError(format!(
                "unknown time unit `{name}`; a block trace's units are ps, ns, 100ns, us, ms, s"
            ))
        })
    }
}

impl fmt::Display for BlockTimeUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match *self {
            Self::S => "s",
            Self::MS => "ms",
            Self::US => "us",
            Self::FILETIME => "100ns",
            Self::NS => "ns",
            _ => "ps",
        })
    }
}

/// The bytes in a sector: 512 by default. Parses from a size such as `4096` or `4KiB`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SectorSize {
    pub(super) bytes: u64,
}

impl Default for SectorSize {
    fn default() -> Self {
        Self { bytes: 512 }
    }
}

impl FromStr for SectorSize {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        match parse_size(text)? {
            bytes @ 1..=0x10_0000 => Ok(Self { bytes }),
            _ => Err(OptionError(format!(
                "the sector size is `{text}`, but must be from 1 byte to 1 MiB"
            ))),
        }
    }
}

impl fmt::Display for SectorSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bytes.fmt(f)
    }
}

/// Where each of several files starts in time. Parses from its name in lower case.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Alignment {
    /// Files of one format whose timestamps are dates keep their distance; others start at 0.
    #[default]
    Clock,
    /// Every file starts at 0.
    Start,
}

impl FromStr for Alignment {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        match name.to_ascii_lowercase().as_str() {
            "clock" => Ok(Self::Clock),
            "start" => Ok(Self::Start),
            _ => Err(OptionError(format!(
                "unknown alignment `{name}`; the alignments are clock, start"
            ))),
        }
    }
}
