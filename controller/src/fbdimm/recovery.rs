//! Brings the link back after an error, or gives it up.
//!
//! Reset frames make every AMB put its ranks into self-refresh. So, whatever commands were lost,
//! the ranks' state is known again when the resume frames end.

use super::LinkRegister;
use crate::dram::{Register, Registers};

/// An AMB parks in 14 steps. The longest chain is free of alerts 33 clocks after a resume frame.
const RESET_STEPS: u32 = 16;
const RESUME_CLOCKS: u32 = 40;

/// What the controller's end of a link is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LinkState {
    /// Carrying commands.
    #[default]
    Up,
    /// Sending reset frames, while the AMBs park their ranks.
    Resetting,
    /// Sending resume frames.
    Resuming,
    /// Given up: it sends reset frames for good, so the ranks keep their data.
    Failed,
}

impl LinkState {
    /// The names, by discriminant.
    pub const NAMES: [&str; 4] = ["UP", "RESETTING", "RESUMING", "FAILED"];

    /// The clocks that a recovery keeps a link from being up, given [`LinkRegister::ParkGap`].
    pub const fn recovery_clocks(park_gap: u32) -> u32 {
        park_gap * RESET_STEPS + RESUME_CLOCKS
    }
}

/// A link's status register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinkStatus {
    /// Bits 17 and 16.
    pub state: LinkState,
    /// Recoveries begun. Bits 15 to 0 show it, up to their maximum.
    pub replays: u64,
}

impl LinkStatus {
    pub(super) fn bits(self) -> u32 {
        (self.state as u32) << 16 | self.replays.min(u16::MAX.into()) as u32
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Recovery {
    pub(super) status: LinkStatus,
    left: u32,
    retries: u32,
}

impl Recovery {
    pub(super) fn tick(&mut self, is_faulty: bool, has_progress: bool, registers: &Registers) {
        let is_hopeless =
            registers[Register::Ready] == 0 || self.retries == registers[LinkRegister::RetryLimit];
        let state = &mut self.status.state;
        match *state {
            LinkState::Up if is_faulty && is_hopeless => *state = LinkState::Failed,
            LinkState::Up if is_faulty => {
                *state = LinkState::Resetting;
                self.left = registers[LinkRegister::ParkGap] * RESET_STEPS;
                self.retries += 1;
                self.status.replays += 1;
            }
            LinkState::Up if has_progress => self.retries = 0,
            LinkState::Up | LinkState::Failed => {}
            _ if self.left > 1 => self.left -= 1,
            LinkState::Resetting => (*state, self.left) = (LinkState::Resuming, RESUME_CLOCKS),
            LinkState::Resuming => *state = LinkState::Up,
        }
    }
}
