//! The registers that only an FB-DIMM controller has.

use core::ops::Index;

use super::{AMB_TURNAROUND, MAX_DIMMS, RANKS_PER_DIMM};
use crate::common::register_map::register_map;
use crate::dram::{MAX_CHANNELS, Parameters, Register, Registers};
use crate::registers::{Access, Definition};

register_map! {
    /// A register that all links share. Its discriminant is its address.
    LinkRegister

    0x100 PassThrough 2 "Clocks that a frame takes through an AMB: 1 or 2.",
    0x101 VariableLatency 1 "1 lets nearer DIMMs answer sooner.",
    0x102 SyncInterval 6 "Frames from one sync frame to the next: 32 to 42.",
    0x103 ParkGap 11 "Clocks between the steps by which an AMB parks its ranks.",
    0x104 RetryLimit 8 "Replays in a row that may fail before the link is given up.",

    0x110 DoubleRefresh 1 Live "1 halves tREFI.",
}

const FIRST_STATUS: u16 = 0x120;
const FIRST_THROTTLE: u16 = 0x140;

impl LinkRegister {
    /// The greatest throttle: the least clocks between two accesses to one DIMM.
    pub const MAX_THROTTLE: u32 = (1 << 10) - 1;

    /// The address of a channel's [`LinkStatus`](super::LinkStatus), which is read-only.
    pub const fn status_address(channel: usize) -> u16 {
        FIRST_STATUS + channel as u16
    }

    /// The address of a DIMM's throttle, which can change at any time.
    pub const fn throttle_address(channel: usize, dimm: usize) -> u16 {
        FIRST_THROTTLE + (channel * MAX_DIMMS + dimm) as u16
    }

    /// The registers of which each channel, or each DIMM, has its own.
    pub(crate) fn repeated() -> [Definition; 2] {
        let status = Definition {
            name: "LinkStatus",
            address: FIRST_STATUS,
            count: MAX_CHANNELS,
            width: 18,
            access: Access::ReadOnly,
            description: "Each channel's state and replays.",
        };
        let throttle = Definition {
            name: "Throttle",
            address: FIRST_THROTTLE,
            count: MAX_CHANNELS * MAX_DIMMS,
            width: Self::MAX_THROTTLE.count_ones(),
            access: Access::Live,
            description: "Each DIMM's least clocks from one RD or WR to the next.",
        };
        [status, throttle]
    }
}

pub(super) fn writable_bits(address: u16, parameters: Parameters, is_locked: bool) -> u32 {
    let is_throttle = |index: u16| {
        let index = usize::from(index);
        index / MAX_DIMMS < parameters.channels() && index % MAX_DIMMS < parameters.buses()
    };
    match LinkRegister::at(address) {
        Some(register) if !register.access().takes_writes(is_locked) => 0,
        Some(register) => (1 << register.width()) - 1,
        None if address.checked_sub(FIRST_THROTTLE).is_some_and(is_throttle) => {
            LinkRegister::MAX_THROTTLE
        }
        None => 0,
    }
}

impl Index<LinkRegister> for Registers {
    type Output = u32;

    #[inline]
    fn index(&self, register: LinkRegister) -> &u32 {
        self.at(register.address())
    }
}

/// What both ends of a link must agree on.
#[derive(Clone, Copy, Debug)]
pub(super) struct ChainSettings {
    pub(super) ranks: usize,
    pub(super) pass_through: u32,
    pub(super) is_variable: bool,
    pub(super) write_latency: u32,
    pub(super) has_termination: bool,
    pub(super) park_gap: u32,
    pub(super) sync_interval: u64,
}

impl ChainSettings {
    pub(super) fn new(registers: &Registers) -> Self {
        const DEFAULT_SYNC_INTERVAL: u64 = 41;
        Self {
            ranks: registers.ranks(),
            pass_through: 1 + u32::from(registers[LinkRegister::PassThrough] == 2),
            is_variable: registers[LinkRegister::VariableLatency] != 0,
            write_latency: registers[Register::WriteLatency],
            has_termination: registers.has_termination(),
            park_gap: registers[LinkRegister::ParkGap],
            sync_interval: match registers[LinkRegister::SyncInterval] {
                interval @ 32..=42 => interval.into(),
                _ => DEFAULT_SYNC_INTERVAL,
            },
        }
    }

    pub(super) fn last_dimm(&self) -> usize {
        (self.ranks - 1) / RANKS_PER_DIMM
    }

    /// The clocks that a frame takes from `dimm` to the last DIMM and back.
    pub(super) fn round_trip_from(&self, dimm: usize) -> u32 {
        2 * self.pass_through * self.last_dimm().saturating_sub(dimm) as u32
    }

    /// How much sooner than the last DIMM's the data of `dimm` reaches the controller.
    pub(super) fn lead(&self, dimm: usize) -> u32 {
        self.round_trip_from(dimm) * u32::from(self.is_variable)
    }

    /// From a frame at the controller's output to the last DIMM's answer at its input.
    pub(super) fn last_latency(&self) -> u32 {
        AMB_TURNAROUND + self.write_latency + self.round_trip_from(0)
    }
}
