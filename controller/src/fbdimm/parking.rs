//! Takes a DIMM's ranks from any state into self-refresh, with no help from the link.
//!
//! That keeps their data while the link is down, and leaves them in a state that the controller
//! knows.

use super::RANKS_PER_DIMM;
use super::command::LinkCommand;
use crate::{Command, CommandKind, Cycle};

/// Step 0 lets the last commands finish. Nine REFs pay all that a rank can owe by then.
const WAKE: u32 = 1;
const CLOSE_ROWS: u32 = 2;
const SLEEP: u32 = 12;
const LAST: u32 = 13;

/// What an AMB is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AmbState {
    /// Obeying commands.
    #[default]
    Running,
    /// Taking its ranks into self-refresh, after a corrupt frame or a reset frame.
    Parking,
    /// Waiting for a resume frame.
    Parked,
}

impl AmbState {
    /// The names, by discriminant.
    pub const NAMES: [&str; 3] = ["RUNNING", "PARKING", "PARKED"];
}

#[derive(Clone, Debug, Default)]
pub(super) struct Parking {
    pub(super) state: AmbState,
    step: u32,
    clock: u32,
}

impl Parking {
    /// Each of `ranks` gets a step's command in the clock that has its number.
    pub(super) fn command(&self, ranks: u16) -> LinkCommand {
        let has_turn = self.clock < RANKS_PER_DIMM as u32 && ranks >> self.clock & 1 != 0;
        let kind = match self.step {
            _ if self.state != AmbState::Parking || !has_turn => return LinkCommand::NONE,
            0 | LAST => return LinkCommand::NONE,
            WAKE => CommandKind::PowerDownExit,
            CLOSE_ROWS => CommandKind::PrechargeAll,
            SLEEP => CommandKind::SelfRefreshEntry,
            _ => CommandKind::Refresh,
        };
        LinkCommand::new(&Command {
            cycle: Cycle(0),
            kind,
            channel: 0,
            rank: self.clock as u8,
            bank: 0,
            row: 0,
            column: 0,
        })
    }

    pub(super) fn tick(&mut self, parks: bool, resumes: bool, gap: u32) {
        match self.state {
            AmbState::Running if parks => {
                (self.state, self.step, self.clock) = (AmbState::Parking, 0, 0)
            }
            AmbState::Parked if resumes => self.state = AmbState::Running,
            AmbState::Running | AmbState::Parked => {}
            AmbState::Parking if self.clock + 1 < gap => self.clock += 1,
            AmbState::Parking if self.step == LAST => self.state = AmbState::Parked,
            AmbState::Parking => (self.step, self.clock) = (self.step + 1, 0),
        }
    }
}
