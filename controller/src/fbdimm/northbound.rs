//! Receives the northbound frames. They have no header: what one holds is known by when it comes.

use super::frame::NorthFrame;
use super::link_registers::ChainSettings;
use super::merger::status_of;
use crate::Line;

/// What the frame of the last cycle was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Sound,
    /// A status frame that shows every DIMM.
    Status,
    Faulty,
}

#[derive(Clone, Debug)]
pub(super) struct Northbound {
    pub(super) verdict: Verdict,
    /// The data of the last four frames, oldest first.
    beats: [u128; Line::BEATS],
    /// Bit n is set if a sync frame was at the output n cycles before the last.
    syncs: u64,
}

impl Northbound {
    pub(super) fn new() -> Self {
        Self {
            verdict: Verdict::Sound,
            beats: [0; Line::BEATS],
            syncs: 0,
        }
    }

    pub(super) fn line(&self) -> Line {
        let mut line = Line::default();
        for (index, &beat) in self.beats.iter().enumerate() {
            line.set_beat(index, beat);
        }
        line
    }

    pub(super) fn tick(
        &mut self,
        frame: NorthFrame,
        is_up: bool,
        sent_sync: bool,
        settings: &ChainSettings,
    ) {
        let [_, second, third, fourth] = self.beats;
        self.beats = [second, third, fourth, frame.data];
        self.syncs = if is_up {
            self.syncs << 1 | u64::from(sent_sync)
        } else {
            0
        };

        let is_status = self.syncs >> settings.last_latency() & 1 != 0;
        let all_present = || (0..=settings.last_dimm()).map(status_of).sum();
        self.verdict = match is_status {
            _ if !frame.is_intact() => Verdict::Faulty,
            false => Verdict::Sound,
            true if frame.data == all_present() => Verdict::Status,
            true => Verdict::Faulty,
        };
    }
}
