//! Drives one DIMM's DDR2 bus. A command is at the pins two clocks after it comes in.

use super::RANKS_PER_DIMM;
use super::command::{LinkCommand, Power};
use super::link_registers::ChainSettings;
use crate::Line;
use crate::dram::Pins;
use crate::dram::dfi::{ODT_CLOCKS, ODT_LEAD, READ, WRITE};

const BURST: u32 = (1 << Line::BEATS) - 1;

#[derive(Clone, Debug, Default)]
pub(super) struct DimmPins {
    pub(super) pins: Pins,
    pub(super) self_refreshing: u16,
    command: LinkCommand,
    /// Bit n of each is its signal n cycles from now.
    writes: u32,
    reads: u32,
    odt: [u32; RANKS_PER_DIMM],
}

impl DimmPins {
    /// `drain` gives a beat of write data and its strobes.
    pub(super) fn tick(
        &mut self,
        incoming: LinkCommand,
        settings: &ChainSettings,
        drain: impl FnOnce() -> (u128, u16),
    ) {
        let command = core::mem::replace(&mut self.command, incoming);
        self.pins = Pins {
            cke: self.pins.cke,
            ..Pins::default()
        };
        (self.writes, self.reads) = (self.writes >> 1, self.reads >> 1);
        self.odt = self.odt.map(|odt| odt >> 1);
        if command != LinkCommand::NONE {
            self.drive(command, settings);
        }

        self.pins.rddata_en = self.reads & 1 != 0;
        self.pins.odt = (self.odt[0] & 1 | (self.odt[1] & 1) << 1) as u16;
        if self.writes & 1 != 0 {
            let (data, strobe) = drain();
            (self.pins.wrdata_en, self.pins.wrdata, self.pins.wrdata_mask) = (true, data, !strobe);
        }
    }

    fn drive(&mut self, command: LinkCommand, settings: &ChainSettings) {
        let rank = usize::from(command.rank()) % RANKS_PER_DIMM;
        if let Some(power) = command.power() {
            let set = |bits: u16, is_set: bool| bits & !(1 << rank) | u16::from(is_set) << rank;
            self.pins.cke = set(self.pins.cke, power == Power::Awake);
            self.self_refreshing = set(self.self_refreshing, power == Power::SelfRefresh);
        }
        let Some((strobes, bank, address)) = command.pins() else {
            return;
        };
        self.pins.drive(1 << rank, strobes, bank, address);
        if strobes == READ {
            self.reads |= BURST << (settings.write_latency + 1);
        } else if strobes == WRITE {
            self.writes |= BURST << settings.write_latency;
            let odt = u32::from(settings.has_termination) * ((1 << ODT_CLOCKS) - 1);
            self.odt[rank] |= odt << settings.write_latency >> ODT_LEAD;
        }
    }
}
