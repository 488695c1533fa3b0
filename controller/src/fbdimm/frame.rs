//! The frames of the link, as `fbdimm_pkg` lays them out.

use crc::{Algorithm, Crc};

use super::RANKS_PER_DIMM;
use crate::dram::Pins;
use crate::dram::dfi::{ACTIVATE, MODE_REGISTER_SET, PRECHARGE, READ, REFRESH, WRITE};
use crate::{Command, CommandKind};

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

/// The 24 bits of one command slot. All zero is no command.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LinkCommand(u32);

/// Where a power command takes its rank. The discriminant is its address field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Power {
    Awake,
    Down,
    SelfRefresh,
}

/// The strobes of each operation, from 1 on. [`POWER`] follows them.
const OPERATIONS: [[bool; 3]; 5] = [READ, WRITE, PRECHARGE, REFRESH, MODE_REGISTER_SET];
const POWER: u32 = 6;
const IS_ACTIVATE: u32 = 1 << 19;

impl LinkCommand {
    pub(super) const NONE: Self = Self(0);
    const BITS: u32 = 24;

    /// The command that puts `pins`' strobes, bank and address on the bus of `rank`.
    pub(super) fn driving(rank: u8, pins: &Pins) -> Self {
        let strobes = [pins.ras, pins.cas, pins.we];
        let (bank, address) = (u32::from(pins.bank), u32::from(pins.address));
        let order = match OPERATIONS.iter().position(|&known| known == strobes) {
            Some(index) => (index as u32 + 1) << 16 | bank << 13 | address,
            None => IS_ACTIVATE | bank << 15 | address,
        };
        Self(order).for_rank(rank)
    }

    pub(super) fn powering(rank: u8, power: Power) -> Self {
        Self(POWER << 16 | power as u32).for_rank(rank)
    }

    pub(super) fn new(command: &Command) -> Self {
        let power = match command.kind {
            CommandKind::PowerDownEntry => Power::Down,
            CommandKind::SelfRefreshEntry => Power::SelfRefresh,
            CommandKind::PowerDownExit | CommandKind::SelfRefreshExit => Power::Awake,
            _ => {
                let mut pins = Pins::default();
                pins.drive_command(command);
                return Self::driving(command.rank, &pins);
            }
        };
        Self::powering(command.rank, power)
    }

    pub(super) fn for_rank(self, rank: u8) -> Self {
        Self(u32::from(rank) << 20 | self.0 & 0xf_ffff)
    }

    /// Both, where at most one is a command.
    pub(super) fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Its bits.
    pub fn bits(self) -> u32 {
        self.0
    }

    /// The rank on the channel.
    pub fn rank(self) -> u8 {
        (self.0 >> 20) as u8
    }

    pub(super) fn dimm(self) -> usize {
        usize::from(self.rank()) / RANKS_PER_DIMM
    }

    fn operation(self) -> u32 {
        self.0 >> 16 & 0xf
    }

    /// What it does to CKE, if it is a power command.
    pub(super) fn power(self) -> Option<Power> {
        (self.operation() == POWER).then_some(match self.0 & 0x1fff {
            0 => Power::Awake,
            2 => Power::SelfRefresh,
            _ => Power::Down,
        })
    }

    /// Its strobes, bank and address, unless it leaves the command pins alone.
    pub(super) fn pins(self) -> Option<([bool; 3], u8, u16)> {
        let bits = self.0;
        if bits & IS_ACTIVATE != 0 {
            return Some((ACTIVATE, (bits >> 15 & 7) as u8, bits as u16 & 0x7fff));
        }
        match OPERATIONS.get((self.operation() as usize).wrapping_sub(1)) {
            Some(&REFRESH) => Some((REFRESH, 0, 0)),
            Some(&strobes) => Some((strobes, (bits >> 13 & 7) as u8, bits as u16 & 0x1fff)),
            None => (self.power() == Some(Power::SelfRefresh)).then_some((REFRESH, 0, 0)),
        }
    }

    /// Its name in waveforms; empty for no command.
    pub fn mnemonic(self) -> &'static str {
        let has_a10 = self.0 as u16 & Pins::A10 != 0;
        match (self.power(), self.pins().map(|(strobes, ..)| strobes)) {
            (Some(Power::Awake), _) => "WAKE",
            (Some(Power::Down), _) => "PDE",
            (Some(Power::SelfRefresh), _) => "SRE",
            (_, Some(ACTIVATE)) => "ACT",
            (_, Some(READ)) => ["RD", "RDA"][usize::from(has_a10)],
            (_, Some(WRITE)) => ["WR", "WRA"][usize::from(has_a10)],
            (_, Some(PRECHARGE)) => ["PRE", "PREA"][usize::from(has_a10)],
            (_, Some(REFRESH)) => "REF",
            (_, Some(_)) => "MRS",
            (_, None) => "",
        }
    }
}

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
