//! Puts commands into the order of their cycles. One that is picked later can reach a near DIMM
//! before an earlier one reaches a far DIMM.

use std::collections::VecDeque;

use twindimm_controller::Command;

/// More than the first and the last DIMM of any chain are apart.
const SPREAD: u64 = 16;

#[derive(Debug, Default)]
pub(crate) struct InOrder {
    held: VecDeque<Command>,
}

impl InOrder {
    /// Takes `command`, and gives `tap` those that nothing can come before any more.
    pub(crate) fn push(&mut self, command: &Command, mut tap: impl FnMut(&Command)) {
        let order = |command: &Command| (command.cycle, command.channel, command.rank);
        let place = self
            .held
            .partition_point(|held| order(held) <= order(command));
        self.held.insert(place, *command);
        while let Some(first) = self
            .held
            .front()
            .filter(|it| it.cycle + SPREAD <= command.cycle)
        {
            tap(first);
            self.held.pop_front();
        }
    }

    pub(crate) fn finish(self, tap: impl FnMut(&Command)) {
        self.held.iter().for_each(tap);
    }
}
