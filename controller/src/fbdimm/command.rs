//! A command as the link carries it.

use super::RANKS_PER_DIMM;
use crate::dram::Pins;
use crate::dram::dfi::{ACTIVATE, MODE_REGISTER_SET, PRECHARGE, READ, REFRESH, WRITE};
use crate::{Command, CommandKind};

/// The 24 bits of one command slot. All zero is no command.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LinkCommand(pub(super) u32);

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
    pub(super) const BITS: u32 = 24;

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
