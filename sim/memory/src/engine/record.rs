//! The commands of a run. Their cycles count from the origin.

use twindimm_controller::{Command, Cycle};

use super::Observer;
use crate::activity::Activity;

pub(super) struct Record {
    pub(super) activity: Activity,
    /// The cycle after the last one.
    pub(super) end: Cycle,
    /// Set at the end, while the last commands make their way to the pins. One that is picked
    /// then for a near DIMM may still get there before them.
    pub(super) is_closed: bool,
}

impl Record {
    #[inline(always)]
    pub(super) fn add<P>(&mut self, command: &Command, observer: &mut impl Observer<P>) {
        if !self.is_closed || command.cycle < self.end {
            self.end = self.end.max(command.cycle + 1);
            self.activity.record(command);
            observer.command(command);
        }
    }
}
