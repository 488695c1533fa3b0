//! What passes between the cache and its SRAM, whose tags and data have a port each.

use super::{MAX_WAYS, Parameters};
use crate::Line;

/// One clock's use of the tags. What it does not use is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TagAccess {
    /// `sram_set_o`.
    pub set: u32,
    /// `sram_read_tags_o`: those of every way.
    pub reads: bool,
    /// `sram_write_ways_o`.
    pub written_ways: u32,
    /// `sram_wrtag_o`.
    pub tag: u32,
}

impl TagAccess {
    pub(super) fn reading(parameters: Parameters, block: usize) -> Self {
        Self {
            set: (block >> parameters.way_bits) as u32,
            reads: true,
            ..Self::default()
        }
    }

    pub(super) fn writing(parameters: Parameters, block: usize, tag: u32) -> Self {
        Self {
            set: (block >> parameters.way_bits) as u32,
            reads: false,
            written_ways: 1 << (block % parameters.ways()),
            tag,
        }
    }
}

/// One clock's use of the data. What it does not use is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DataAccess {
    /// `sram_block_o`.
    pub block: u32,
    /// `sram_read_data_o`.
    pub reads: bool,
    /// `sram_wrdata_o` and `sram_strobe_o`.
    pub line: Line,
}

impl DataAccess {
    pub(super) fn reading(block: u32) -> Self {
        Self {
            block,
            reads: true,
            line: Line::default(),
        }
    }

    pub(super) fn writing(block: u32, line: Line) -> Self {
        Self {
            block,
            reads: false,
            line,
        }
    }
}

/// One clock's use of both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SramAccess {
    /// That of the tags.
    pub tags: TagAccess,
    /// That of the data.
    pub data: DataAccess,
}

/// What the SRAM's latest reads found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SramData {
    /// `sram_rdtags_i`, by way.
    pub tags: [u32; MAX_WAYS],
    /// `sram_rddata_i`.
    pub bytes: [u8; Line::BYTES],
}

impl SramData {
    /// All zero.
    pub const BLANK: Self = Self {
        tags: [0; MAX_WAYS],
        bytes: [0; Line::BYTES],
    };
}
