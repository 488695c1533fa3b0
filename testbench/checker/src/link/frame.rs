//! The layout of the frames.

use super::crc;

/// A southbound frame with no command and no data.
const IDLE_SOUTH: u128 = (1 << 22) - 1;

/// One northbound frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NorthBits {
    /// Sixteen bytes of a line, a status, or zero.
    pub data: u128,
    /// The ECC bits, which are unused and zero.
    pub ecc: u16,
    /// The 24 bits of CRC over `ecc` and then `data`.
    pub crc: u32,
}

impl NorthBits {
    pub(super) const IDLE: Self = Self {
        data: 0,
        ecc: 0,
        crc: (1 << 24) - 1,
    };

    /// An alert is any frame with a bad CRC.
    pub(super) fn is_alert(self) -> bool {
        let message = (self.ecc.to_be_bytes().into_iter()).chain(self.data.to_be_bytes());
        self != Self::IDLE && self.crc != crc::NORTH.of(message)
    }
}

/// One southbound frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct South(pub(super) u128);

/// What a southbound frame holds beside slot A.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Payload {
    /// Slots B and C.
    Commands([Slot; 2]),
    Sync,
    Reset,
    Resume,
    /// A word, and one bit of the number of its line's DIMM.
    Data {
        select: bool,
    },
    /// A control frame whose code means nothing.
    Unknown,
}

impl South {
    pub(super) fn is_idle(self) -> bool {
        self.0 == IDLE_SOUTH
    }

    pub(super) fn has_good_crc(self) -> bool {
        self.is_idle() || self.bits(21, 0) == crc::SOUTH.of(self.bits(119, 22).to_be_bytes()).into()
    }

    pub(super) fn slot_a(self) -> Slot {
        Slot(self.bits(117, 94) as u32)
    }

    pub(super) fn payload(self) -> Payload {
        match (self.bits(119, 118), self.bits(93, 22)) {
            (0b00, _) => Payload::Commands(
                [self.bits(93, 70), self.bits(69, 46)].map(|bits| Slot(bits as u32)),
            ),
            (0b01, 1) => Payload::Sync,
            (0b01, 2) => Payload::Reset,
            (0b01, 3) => Payload::Resume,
            (0b01, _) => Payload::Unknown,
            (kind, _) => Payload::Data {
                select: kind & 1 != 0,
            },
        }
    }

    /// What is wrong with the frame's layout, apart from its commands' own.
    pub(super) fn flaw(self) -> Option<&'static str> {
        match self.payload() {
            _ if self.0 >> 120 != 0 => Some("has more than 120 bits"),
            Payload::Unknown => Some("is no sync, reset or resume frame"),
            Payload::Commands(_) if self.bits(45, 22) != 0 => Some("has bits set below slot C"),
            Payload::Reset | Payload::Resume if !self.slot_a().is_empty() => {
                Some("is a reset or resume frame with a command")
            }
            _ => None,
        }
    }

    fn bits(self, high: u32, low: u32) -> u128 {
        self.0 >> low & ((1 << (high - low + 1)) - 1)
    }
}

/// The 24 bits of a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slot(pub(super) u32);

/// What a command means for the link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    Read,
    Write,
    /// One that moves no data.
    Other,
    Malformed,
}

impl Slot {
    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(super) fn dimm(self) -> usize {
        self.0 as usize >> 21
    }

    /// Counted within the channel.
    pub(super) fn rank(self) -> u32 {
        self.0 >> 20
    }

    /// The order in a slot that is not empty.
    pub(super) fn order(self) -> Order {
        let (activates, kind, address) = (self.0 >> 19 & 1 != 0, self.0 >> 16 & 7, self.0 & 0x1fff);
        match (kind, address) {
            _ if activates => Order::Other,
            (1, _) => Order::Read,
            (2, _) => Order::Write,
            (3..=5, _) | (6, 0..=2) => Order::Other,
            _ => Order::Malformed,
        }
    }
}
