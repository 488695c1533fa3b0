//! The frames of the link, as `fbdimm_pkg` lays them out.

use crc::{Algorithm, Crc};

use super::LinkCommand;

/// The remainder, inverted.
const fn algorithm(width: u8, poly: u32) -> Algorithm<u32> {
    Algorithm {
        width,
        poly,
        init: 0,
        refin: false,
        refout: false,
        xorout: (1 << width) - 1,
        check: 0,
        residue: 0,
    }
}

const SOUTH_CRC_BITS: u8 = 22;
const NORTH_CRC_BITS: u8 = 24;
const SOUTH_CRC: Algorithm<u32> = algorithm(SOUTH_CRC_BITS, 0x2b_6a25);
const NORTH_CRC: Algorithm<u32> = algorithm(NORTH_CRC_BITS, 0xbb_a1b5);
static SOUTH_TABLE: Crc<u32> = Crc::<u32>::new(&SOUTH_CRC);
static NORTH_TABLE: Crc<u32> = Crc::<u32>::new(&NORTH_CRC);

/// What a southbound frame holds beside command A.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SouthContent {
    /// Commands B and C.
    Commands([LinkCommand; 2]),
    /// An eighth of a line.
    WriteData {
        /// Eight strobes above eight bytes.
        word: u128,
        /// In a line's first three frames, one bit of its DIMM.
        dimm_bit: bool,
    },
    /// Asks every AMB for its status.
    Sync,
    /// Makes every AMB park its ranks.
    Reset,
    /// Ends a reset.
    Resume,
    /// A control code that has no meaning.
    Unknown,
}

/// The 120 bits that go south in one clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SouthFrame(pub u128);

const PAYLOAD_BITS: u32 = 72;
const CONTROL_CODES: [SouthContent; 4] = [
    SouthContent::Unknown,
    SouthContent::Sync,
    SouthContent::Reset,
    SouthContent::Resume,
];

impl SouthFrame {
    /// Its width.
    pub const BITS: u32 = 120;
    pub(super) const IDLE: Self = Self((1 << SOUTH_CRC_BITS) - 1);

    pub(super) fn new(a: LinkCommand, content: SouthContent) -> Self {
        let (kind, payload) = match content {
            SouthContent::Commands([b, c]) => (0, u128::from(b.0) << 48 | u128::from(c.0) << 24),
            SouthContent::WriteData { word, dimm_bit } => (2 + u128::from(dimm_bit), word),
            control => {
                let code = CONTROL_CODES.iter().position(|&known| known == control);
                (1, code.unwrap_or(0) as u128)
            }
        };
        Self::sealed((kind << LinkCommand::BITS | u128::from(a.0)) << PAYLOAD_BITS | payload)
    }

    fn sealed(body: u128) -> Self {
        if body == 0 {
            return Self::IDLE;
        }
        Self(body << SOUTH_CRC_BITS | u128::from(SOUTH_TABLE.checksum(&body.to_be_bytes())))
    }

    fn body(self) -> u128 {
        self.0 >> SOUTH_CRC_BITS
    }

    /// Whether it passes its CRC.
    pub fn is_intact(self) -> bool {
        self == Self::sealed(self.body())
    }

    /// Command A.
    pub fn a(self) -> LinkCommand {
        self.slot(PAYLOAD_BITS)
    }

    fn slot(self, shift: u32) -> LinkCommand {
        LinkCommand((self.body() >> shift) as u32 & ((1 << LinkCommand::BITS) - 1))
    }

    /// The rest.
    pub fn content(self) -> SouthContent {
        let payload = self.body() & ((1 << PAYLOAD_BITS) - 1);
        match self.body() >> (PAYLOAD_BITS + LinkCommand::BITS) {
            0 => SouthContent::Commands([self.slot(48), self.slot(24)]),
            1 if payload < CONTROL_CODES.len() as u128 => CONTROL_CODES[payload as usize],
            1 => SouthContent::Unknown,
            kind => SouthContent::WriteData {
                word: payload,
                dimm_bit: kind & 1 != 0,
            },
        }
    }
}

/// The 168 bits that go north in one clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NorthFrame {
    /// Zero: the DIMMs are 64 bits wide.
    pub ecc: u16,
    /// One beat of read data, or the status.
    pub data: u128,
    /// 24 bits.
    pub crc: u32,
}

impl NorthFrame {
    /// Its width.
    pub const BITS: u32 = 168;
    /// A frame that carries nothing.
    pub const IDLE: Self = Self {
        crc: NORTH_CRC.xorout,
        ..Self::ALERT
    };
    /// What an AMB sends while it is not running: a frame that fails its CRC.
    pub const ALERT: Self = Self {
        ecc: 0,
        data: 0,
        crc: 0,
    };

    fn crc_of(ecc: u16, data: u128) -> u32 {
        let mut digest = NORTH_TABLE.digest();
        digest.update(&ecc.to_be_bytes());
        digest.update(&data.to_be_bytes());
        digest.finalize()
    }

    /// Whether it passes its CRC.
    pub fn is_intact(self) -> bool {
        self == Self::IDLE || self.crc == Self::crc_of(self.ecc, self.data)
    }

    /// Adds `data` in a way that leaves the frame as sound or as corrupt as it was.
    pub(super) fn merged_with(self, data: u128) -> Self {
        let crc = Self::crc_of(0, data) ^ NORTH_CRC.xorout;
        self.flipped(Self { ecc: 0, data, crc })
    }

    /// With the ones of `bits` inverted.
    #[must_use]
    pub fn flipped(self, bits: Self) -> Self {
        Self {
            ecc: self.ecc ^ bits.ecc,
            data: self.data ^ bits.data,
            crc: self.crc ^ bits.crc,
        }
    }

    /// Its bits, lowest first.
    pub fn to_le_bytes(self) -> [u8; 21] {
        let mut bytes = [0; 21];
        bytes[..3].copy_from_slice(&self.crc.to_le_bytes()[..3]);
        bytes[3..19].copy_from_slice(&self.data.to_le_bytes());
        bytes[19..].copy_from_slice(&self.ecc.to_le_bytes());
        bytes
    }

    /// The frame with these bits, lowest first.
    pub fn from_le_bytes(bytes: [u8; 21]) -> Self {
        let [low, middle, high, data @ .., ecc_low, ecc_high] = bytes;
        Self {
            ecc: u16::from_le_bytes([ecc_low, ecc_high]),
            data: u128::from_le_bytes(data),
            crc: u32::from_le_bytes([low, middle, high, 0]),
        }
    }
}
