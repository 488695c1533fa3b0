//! The wires from AMB to AMB, as `fbdimm_memory` has them, and the bits that flip on them.

use super::amb::Amb;
use super::frame::{NorthFrame, SouthFrame};
use super::link_registers::ChainSettings;
use super::parking::AmbState;
use crate::dram::Pins;

/// Bits to flip in one cycle, on the way into one DIMM's AMB or out of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The channel.
    pub channel: u8,
    /// The DIMM; 0 is next to the controller.
    pub dimm: u8,
    /// Of the frame that comes from the north.
    pub south: u128,
    /// Of the frame that the AMB sends there.
    pub north: NorthFrame,
}

/// One of a channel's two links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Away from the controller.
    South,
    /// Towards it.
    North,
}

impl Fault {
    /// No bit yet.
    pub fn at(channel: u8, dimm: u8) -> Self {
        Self {
            channel,
            dimm,
            ..Self::default()
        }
    }

    /// With one more bit. Its number wraps at the frame's width.
    #[must_use]
    pub fn flipping(mut self, direction: Direction, bit: u32) -> Self {
        match direction {
            Direction::South => self.south ^= 1 << (bit % SouthFrame::BITS),
            Direction::North => {
                let (mut bytes, bit) = (self.north.to_le_bytes(), bit % NorthFrame::BITS);
                bytes[bit as usize / 8] ^= 1 << (bit % 8);
                self.north = NorthFrame::from_le_bytes(bytes);
            }
        }
        self
    }
}

/// An AMB and the wires to its north, before any bit is flipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hop {
    /// The frame that is sent to it.
    pub south: SouthFrame,
    /// The frame that it sends.
    pub north: NorthFrame,
    /// What it is doing.
    pub state: AmbState,
}

#[derive(Clone, Debug)]
pub(super) struct Chain {
    ambs: Vec<Amb>,
}

impl Chain {
    pub(super) fn new(dimms: usize) -> Self {
        Self {
            ambs: (0..dimms).map(Amb::new).collect(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.ambs.len()
    }

    pub(super) fn pins(&self, dimm: usize) -> Pins {
        self.ambs[dimm].pins()
    }

    pub(super) fn hops(&self, first: SouthFrame) -> impl Iterator<Item = Hop> {
        self.ambs.iter().scan(first, |south, amb| {
            Some(Hop {
                south: core::mem::replace(south, amb.south_output),
                north: amb.north_output(),
                state: amb.state(),
            })
        })
    }

    /// Clocks the populated AMBs. Returns what the controller's input had in this cycle.
    pub(super) fn tick(
        &mut self,
        mut south: SouthFrame,
        read_data: &[Option<u128>],
        fault: Option<&Fault>,
        settings: &ChainSettings,
    ) -> NorthFrame {
        let fault_at = |dimm: usize| fault.filter(|fault| usize::from(fault.dimm) == dimm);
        let ambs = &mut self.ambs[..=settings.last_dimm()];
        let from = |ambs: &[Amb], dimm: usize| {
            ambs.get(dimm).map_or(NorthFrame::IDLE, |amb| {
                let sent = amb.north_output();
                fault_at(dimm).map_or(sent, |fault| sent.flipped(fault.north))
            })
        };
        let received = from(ambs, 0);
        for dimm in 0..ambs.len() {
            let (north, next_south) = (from(ambs, dimm + 1), ambs[dimm].south_output);
            south.0 ^= fault_at(dimm).map_or(0, |fault| fault.south);
            ambs[dimm].tick(
                south,
                north,
                read_data.get(dimm).copied().flatten(),
                settings,
            );
            south = next_south;
        }
        received
    }
}
