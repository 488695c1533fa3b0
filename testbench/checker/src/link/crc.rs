//! The frames' CRCs: the remainder of the message times x^width, inverted.

pub(super) static SOUTH: Crc = Crc::new(0x6b_6a25);
pub(super) static NORTH: Crc = Crc::new(0x1bb_a1b5);

pub(super) struct Crc {
    width: u32,
    /// The remainder of each byte.
    table: [u32; 256],
}

impl Crc {
    /// Fills the table by long division, a bit at a time.
    const fn new(polynomial: u32) -> Self {
        let width = polynomial.ilog2();
        let mut table = [0; 256];
        let mut byte = 0;
        while byte < table.len() {
            let mut remainder = (byte as u32) << (width - 8);
            let mut bit = 0;
            while bit < 8 {
                remainder <<= 1;
                if remainder >> width != 0 {
                    remainder ^= polynomial;
                }
                bit += 1;
            }
            table[byte] = remainder;
            byte += 1;
        }
        Self { width, table }
    }

    /// The CRC of a message given highest byte first. Leading zeros do not change it.
    pub(super) fn of(&self, message: impl IntoIterator<Item = u8>) -> u32 {
        let ones = (1 << self.width) - 1;
        let step = |remainder: u32, byte: u8| {
            let top = (remainder >> (self.width - 8)) as u8;
            (remainder << 8 & ones) ^ self.table[usize::from(top ^ byte)]
        };
        message.into_iter().fold(0, step) ^ ones
    }
}
