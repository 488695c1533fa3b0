//! Steps through bursts, one beat a clock and with no gap between them.
//!
//! A run of beats in one line shares a request. A burst that is refused is a single run.

use super::axi_slave_pkg::{Beat, LINE_BYTES};

#[derive(Clone, Debug, Default)]
pub(super) struct Beats {
    pub(super) beat: Option<Beat>,
    pub(super) is_first: bool,
}

impl Beat {
    fn next_byte(&self) -> u32 {
        (self.offset | self.size_mask) + 1
    }

    pub(super) fn ends_run(&self) -> bool {
        let changes_lines = !self.is_refused() && self.step_mask & LINE_BYTES != 0;
        self.is_last() || changes_lines && self.next_byte().is_multiple_of(LINE_BYTES)
    }
}

impl Beats {
    /// Returns whether it was ready for the burst on offer.
    pub(super) fn tick(&mut self, offered: Option<Beat>, is_taken: bool) -> bool {
        match &mut self.beat {
            Some(_) if !is_taken => false,
            Some(beat) if !beat.is_last() => {
                beat.offset = beat.offset & !beat.step_mask | beat.next_byte() & beat.step_mask;
                beat.more_beats -= 1;
                self.is_first = false;
                false
            }
            _ => {
                (self.beat, self.is_first) = (offered, true);
                true
            }
        }
    }
}
