//! The checker's own time: signed, so that "never" is simply long ago, and blind to skipped cycles.

use twindimm_controller::Cycle;

/// A span of time.
pub(crate) type Clocks = i64;

/// A moment, in clocks since cycle 0 that were not skipped.
pub(crate) type Time = i64;

/// When a command that has not come yet last came.
pub(crate) const LONG_AGO: Time = -(1 << 62);

/// Later cycles count as this one, so that the difference of any two times fits.
const HORIZON: u64 = 1 << 61;

/// Converts between cycles and times. Skipping moves every stored time at once.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Timeline {
    skipped: u64,
}

impl Timeline {
    #[inline]
    pub(crate) fn time(self, cycle: Cycle) -> Time {
        cycle.0.min(HORIZON) as Time - self.skipped as Time
    }

    pub(crate) fn cycle(self, time: Time) -> Cycle {
        Cycle(self.skipped.saturating_add_signed(time))
    }

    pub(crate) fn skip(&mut self, clocks: u64) {
        self.skipped = self.skipped.saturating_add(clocks).min(HORIZON);
    }
}
