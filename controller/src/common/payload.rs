//! What a request carries: a line of data, or nothing when only timing matters.

/// The data that moves through a controller.
pub trait Payload: Copy + Default + 'static {
    /// Whether there is data, so that a read must wait for the device to deliver it.
    const IS_REAL: bool;

    /// The payload that stands for `line`.
    fn from_line(line: impl FnOnce() -> Line) -> Self;

    /// The line that this stands for; all zero if it is not real.
    fn to_line(&self) -> Line;
}

impl Payload for () {
    const IS_REAL: bool = false;

    #[inline]
    fn from_line(_: impl FnOnce() -> Line) {}

    #[inline]
    fn to_line(&self) -> Line {
        Line::default()
    }
}

/// Sixty-four bytes, and which of them a write stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    /// The data, lowest address first.
    pub bytes: [u8; Self::BYTES],
    /// Bit `n` is set if a write stores byte `n`. It is zero in a response.
    pub strobe: u64,
}

impl Line {
    /// The size of every request.
    pub const BYTES: usize = 64;
    /// The clocks that a line takes on a 64-bit double-data-rate bus.
    pub const BEATS: usize = 4;
    /// The bytes that move in one clock.
    pub const BEAT_BYTES: usize = Self::BYTES / Self::BEATS;

    /// The data of one clock.
    pub fn beat(&self, beat: usize) -> u128 {
        u128::from_le_bytes(self.bytes.as_chunks().0[beat])
    }

    /// The strobes of one clock.
    pub fn beat_strobe(&self, beat: usize) -> u16 {
        (self.strobe >> (beat * Self::BEAT_BYTES)) as u16
    }

    /// Replaces the data of one clock.
    pub fn set_beat(&mut self, beat: usize, data: u128) {
        self.bytes.as_chunks_mut().0[beat] = data.to_le_bytes();
    }
}

impl Default for Line {
    fn default() -> Self {
        Self {
            bytes: [0; Self::BYTES],
            strobe: 0,
        }
    }
}

impl Payload for Line {
    const IS_REAL: bool = true;

    #[inline]
    fn from_line(line: impl FnOnce() -> Line) -> Self {
        line()
    }

    #[inline]
    fn to_line(&self) -> Line {
        *self
    }
}
