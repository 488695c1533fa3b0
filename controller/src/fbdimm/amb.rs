//! The advanced memory buffer of one DIMM.
//!
//! It passes every southbound frame on unread, and meanwhile picks out its own commands and write
//! data. A frame that fails its CRC makes it stop, park its ranks and send alerts.

use super::RANKS_PER_DIMM;
use super::command::LinkCommand;
use super::dimm_pins::DimmPins;
use super::frame::{NorthFrame, SouthContent, SouthFrame};
use super::link_registers::ChainSettings;
use super::merger::{Merger, Own};
use super::parking::{AmbState, Parking};
use super::write_fifo::WriteFifo;
use crate::dram::Pins;

#[derive(Clone, Debug)]
pub(super) struct Amb {
    position: usize,
    frame: SouthFrame,
    pub(super) south_output: SouthFrame,
    /// B and C wait one clock longer than A.
    a: LinkCommand,
    b_or_c: LinkCommand,
    late: LinkCommand,
    command: LinkCommand,
    parking: Parking,
    write_fifo: WriteFifo,
    dimm: DimmPins,
    merger: Merger,
}

impl Amb {
    pub(super) fn new(position: usize) -> Self {
        Self {
            position,
            frame: SouthFrame::IDLE,
            south_output: SouthFrame::IDLE,
            a: LinkCommand::NONE,
            b_or_c: LinkCommand::NONE,
            late: LinkCommand::NONE,
            command: LinkCommand::NONE,
            parking: Parking::default(),
            write_fifo: WriteFifo::new(),
            dimm: DimmPins::default(),
            merger: Merger::new(),
        }
    }

    pub(super) fn north_output(&self) -> NorthFrame {
        self.merger.output
    }

    pub(super) fn pins(&self) -> Pins {
        self.dimm.pins
    }

    pub(super) fn state(&self) -> AmbState {
        self.parking.state
    }

    pub(super) fn tick(
        &mut self,
        south: SouthFrame,
        north: NorthFrame,
        read_data: Option<u128>,
        settings: &ChainSettings,
    ) {
        let frame = core::mem::replace(&mut self.frame, south);
        self.south_output = if settings.pass_through == 2 {
            frame
        } else {
            south
        };

        let content = frame.is_intact().then(|| frame.content());
        let is_running = self.state() == AmbState::Running;
        let obeyed = content.filter(|_| is_running);
        let own_command = self.parking.command(self.ranks_to_park(settings));

        // After an error, a burst that is under way must store nothing more.
        let drain = || {
            if is_running {
                self.write_fifo.pop()
            } else {
                (0, 0)
            }
        };
        self.dimm.tick(self.command, settings, drain);
        self.command = self.a.or(self.late).or(own_command);
        self.late = self.b_or_c;
        self.decode(frame, obeyed);
        if !is_running {
            self.write_fifo.clear();
        }

        let own = Own {
            alerts: !is_running,
            is_synced: obeyed == Some(SouthContent::Sync),
            read_data,
        };
        self.merger.tick(north, &own, self.position, settings);
        let parks = matches!(content, None | Some(SouthContent::Reset));
        let resumes = content == Some(SouthContent::Resume);
        self.parking.tick(parks, resumes, settings.park_gap);
    }

    fn decode(&mut self, frame: SouthFrame, obeyed: Option<SouthContent>) {
        let position = self.position;
        let if_mine = |command: LinkCommand| match command.dimm() == position {
            true => command,
            false => LinkCommand::NONE,
        };
        self.a = obeyed.map_or(LinkCommand::NONE, |_| if_mine(frame.a()));
        self.b_or_c = LinkCommand::NONE;
        match obeyed {
            Some(SouthContent::Commands([b, c])) => self.b_or_c = if_mine(b).or(if_mine(c)),
            Some(SouthContent::WriteData { word, dimm_bit }) => {
                self.write_fifo.push(word, dimm_bit, position);
            }
            _ => {}
        }
    }

    /// Those that are there, and not yet in self-refresh.
    fn ranks_to_park(&self, settings: &ChainSettings) -> u16 {
        let ranks = (settings.ranks - self.position * RANKS_PER_DIMM).min(RANKS_PER_DIMM);
        ((1 << ranks) - 1) & !self.dimm.self_refreshing
    }
}
