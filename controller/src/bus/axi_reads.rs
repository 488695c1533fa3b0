//! Asks for the lines of each read burst, as far ahead of the R channel as there are slots.

use super::axi_beats::Beats;
use super::axi_slave_pkg::Beat;

#[derive(Clone, Debug, Default)]
pub(super) struct Reads {
    beats: Beats,
    is_within_run: bool,
}

impl Reads {
    /// The beat that starts a run, and so needs a slot.
    pub(super) fn claimant(&self) -> Option<Beat> {
        self.beats.beat.filter(|_| !self.is_within_run)
    }

    /// Whether that is the first of its burst.
    pub(super) fn is_first(&self) -> bool {
        self.beats.is_first
    }

    /// Returns whether it was ready for `burst`.
    pub(super) fn tick(&mut self, burst: Option<Beat>, claims: bool) -> bool {
        let taken = self.beats.beat.filter(|_| claims || self.is_within_run);
        if let Some(beat) = taken {
            self.is_within_run = !beat.ends_run();
        }
        self.beats.tick(burst, taken.is_some())
    }
}
