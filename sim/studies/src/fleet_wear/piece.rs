//! The part of a request that lies in one block, and its form in a recording.

pub(super) const SECTOR_BYTES: u64 = 512;

/// A run of sectors in a block, which has at most 2^15.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sectors {
    pub(super) first: u32,
    pub(super) last: u32,
}

impl Sectors {
    /// Those that hold the bytes from `first` to `last` of a block.
    pub(super) fn holding(first: u64, last: u64) -> Self {
        let [first, last] = [first, last].map(|byte| (byte / SECTOR_BYTES) as u32);
        Self { first, last }
    }

    pub(super) fn count(self) -> u32 {
        self.last - self.first + 1
    }

    pub(super) fn bytes(self) -> u64 {
        u64::from(self.count()) * SECTOR_BYTES
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Piece {
    pub(super) time_ns: u64,
    /// The blocks of all volumes are numbered together, in the order of their first requests.
    pub(super) block: u32,
    pub(super) sectors: Sectors,
    pub(super) is_write: bool,
    pub(super) starts_request: bool,
}

impl Piece {
    pub(super) const BYTES: usize = 16;

    pub(super) fn pack(self) -> [u8; Self::BYTES] {
        let bits = u128::from(self.time_ns)
            | u128::from(self.block) << 64
            | u128::from(self.sectors.first) << 96
            | u128::from(self.sectors.last) << 111
            | u128::from(self.is_write) << 126
            | u128::from(self.starts_request) << 127;
        bits.to_le_bytes()
    }

    pub(super) fn unpack(bytes: [u8; Self::BYTES]) -> Self {
        let bits = u128::from_le_bytes(bytes);
        let [first, last] = [96, 111].map(|shift| (bits >> shift) as u32 & 0x7fff);
        Self {
            time_ns: bits as u64,
            block: (bits >> 64) as u32,
            sectors: Sectors { first, last },
            is_write: bits >> 126 & 1 == 1,
            starts_request: bits >> 127 == 1,
        }
    }
}
