//! Turns commands and transfers into the signals of the DFI-style device port.
//!
//! The Verilog shifts them through delay lines. Here they are worked out from their cycles when
//! someone looks, so a run that does not look pays nothing.

use super::transfers::Transfers;
use super::{PICK_TO_PINS, Registers};
use crate::{Command, CommandKind, Cycle, Line, Payload};

/// One channel's outputs towards the PHY. Per-rank signals have one bit a rank.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pins {
    /// Clock enable.
    pub cke: u16,
    /// Chip select, active high here; the port has its inverse.
    pub cs: u16,
    /// On-die termination.
    pub odt: u16,
    /// RAS, active high here.
    pub ras: bool,
    /// CAS, active high here.
    pub cas: bool,
    /// WE, active high here.
    pub we: bool,
    /// Bank address.
    pub bank: u8,
    /// Row, column or mode register value.
    pub address: u16,
    /// Whether `wrdata` and `wrdata_mask` are valid.
    pub wrdata_en: bool,
    /// Both edges' write data; the rising edge's is the low half.
    pub wrdata: u128,
    /// A set bit leaves that byte unwritten.
    pub wrdata_mask: u16,
    /// Whether read data is due on the bus.
    pub rddata_en: bool,
}

impl Pins {
    /// A10: all banks for a precharge, auto-precharge for a read or write.
    pub const A10: u16 = 1 << 10;

    pub(crate) fn drive(&mut self, ranks: u16, [ras, cas, we]: [bool; 3], bank: u8, address: u16) {
        *self = Self {
            cs: ranks,
            ras,
            cas,
            we,
            bank,
            address,
            ..*self
        };
    }

    /// Drives all pins of `command` but CKE.
    pub(crate) fn drive_command(&mut self, command: &Command) {
        use CommandKind::*;
        let (strobes, address) = match command.kind {
            Activate => (ACTIVATE, command.row),
            Read => (READ, command.column),
            ReadAutoPrecharge => (READ, command.column | Self::A10),
            Write => (WRITE, command.column),
            WriteAutoPrecharge => (WRITE, command.column | Self::A10),
            Precharge => (PRECHARGE, 0),
            PrechargeAll => (PRECHARGE, Self::A10),
            Refresh | SelfRefreshEntry => (REFRESH, 0),
            PowerDownEntry | PowerDownExit | SelfRefreshExit => return,
        };
        self.drive(1 << command.rank, strobes, command.bank, address);
    }
}

// RAS, CAS and WE, active high.
pub(crate) const ACTIVATE: [bool; 3] = [true, false, false];
pub(crate) const READ: [bool; 3] = [false, true, false];
pub(crate) const WRITE: [bool; 3] = [false, true, true];
pub(crate) const PRECHARGE: [bool; 3] = [true, false, true];
pub(crate) const REFRESH: [bool; 3] = [true, true, false];
pub(crate) const MODE_REGISTER_SET: [bool; 3] = [true, true, true];

/// ODT takes two clocks to turn on, and must be on for the preamble.
pub(crate) const ODT_LEAD: u64 = 3;
pub(crate) const ODT_CLOCKS: u64 = Line::BEATS as u64 + 1;

const STAGES: usize = PICK_TO_PINS as usize + 1;

#[derive(Clone, Debug, Default)]
pub(super) struct Dfi {
    /// The commands on their way to the pins, by their cycle.
    commands: [Option<Command>; STAGES],
}

impl Dfi {
    #[inline]
    pub(super) fn send(&mut self, command: Command) {
        self.commands[command.cycle.0 as usize % STAGES] = Some(command);
    }

    /// The commands that are at the pins in cycle `now`, or on their way there.
    pub(super) fn pending(&self, now: Cycle) -> impl Iterator<Item = &Command> {
        let sent = self.commands.iter().flatten();
        sent.filter(move |command| command.cycle >= now)
    }

    /// The pins in cycle `now`. `awake` has the ranks' states, with every picked command applied.
    pub(super) fn pins<P: Payload>(
        &self,
        now: Cycle,
        awake: u16,
        transfers: &Transfers<P>,
        registers: &Registers,
    ) -> Pins {
        use CommandKind::*;
        let mut pins = Pins {
            cke: awake,
            ..Pins::default()
        };
        for command in self.pending(now) {
            match command.kind {
                _ if command.cycle == now => pins.drive_command(command),
                PowerDownEntry | PowerDownExit | SelfRefreshEntry | SelfRefreshExit => {
                    pins.cke ^= 1 << command.rank;
                }
                _ => {}
            }
        }

        for transfer in transfers.iter() {
            let beat = now.0.wrapping_sub(transfer.starts.0);
            let is_on_bus = beat < Line::BEATS as u64;
            if !transfer.is_write {
                pins.rddata_en |= is_on_bus;
                continue;
            }
            if is_on_bus {
                let line = transfer.payload.to_line();
                pins.wrdata_en = true;
                pins.wrdata = line.beat(beat as usize);
                pins.wrdata_mask = !line.beat_strobe(beat as usize);
            }
            if registers.has_termination() && beat.wrapping_add(ODT_LEAD) < ODT_CLOCKS {
                pins.odt |= 1 << transfer.rank;
            }
        }
        pins
    }
}
