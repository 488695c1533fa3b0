//! Sparse storage for a channel's data.

use foldhash::HashMap;
use twindimm_controller::Line;

/// The cells that one clock of a burst moves: two neighbouring columns of a 64-bit rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Beat {
    pub(super) rank: u8,
    pub(super) bank: u8,
    pub(super) row: u16,
    /// The column address, halved.
    pub(super) pair: u16,
}

impl Beat {
    /// The key of the beat's line, and its place in that line.
    fn split(self) -> (u64, usize) {
        let line = u64::from(self.pair) / Line::BEATS as u64;
        let key = u64::from(self.rank) << 40
            | u64::from(self.bank) << 32
            | u64::from(self.row) << 16
            | line;
        (key, usize::from(self.pair) % Line::BEATS)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cells(HashMap<u64, [u128; Line::BEATS]>);

impl Cells {
    pub(super) fn read(&self, beat: Beat) -> u128 {
        let (key, place) = beat.split();
        self.0.get(&key).map_or(0, |line| line[place])
    }

    /// A set bit of `mask` leaves its byte as it is.
    pub(super) fn write(&mut self, beat: Beat, data: u128, mask: u16) {
        let (key, place) = beat.split();
        let stored = &mut self.0.entry(key).or_default()[place];
        let kept = match mask {
            0 => 0,
            _ => u128::from_le_bytes(std::array::from_fn(|byte| 0xff * (mask >> byte & 1) as u8)),
        };
        *stored = *stored & kept | data & !kept;
    }
}
