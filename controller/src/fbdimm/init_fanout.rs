//! Repeats each step of the initialisation for every rank, since a command names only one.

use super::command::{LinkCommand, Power};
use crate::dram::Pins;

#[derive(Clone, Debug, Default)]
pub(super) struct InitFanout {
    has_cke: bool,
    pub(super) command: LinkCommand,
}

impl InitFanout {
    /// `step` is what a plain DDR2 bus would show in the next cycle.
    pub(super) fn tick(&mut self, step: &Pins, ranks: usize) {
        let next_rank = self.command.rank() + 1;
        self.command = if step.cke != 0 && !self.has_cke {
            LinkCommand::powering(0, Power::Awake)
        } else if step.cs != 0 {
            LinkCommand::driving(0, step)
        } else if self.command == LinkCommand::NONE || usize::from(next_rank) >= ranks {
            LinkCommand::NONE
        } else {
            self.command.for_rank(next_rank)
        };
        self.has_cke = step.cke != 0;
    }
}
