//! An AMB's northbound side: passes on the frames of the DIMMs behind it, and merges in its own.
//!
//! It merges by XOR. A CRC is linear, so the result is as sound or as corrupt as the frame that
//! came in: a nearer DIMM's data can never hide a farther one's alert.

use super::AMB_TURNAROUND;
use super::frame::NorthFrame;
use super::link_registers::ChainSettings;

/// Longer than the round trip of the longest chain.
const BEATS: usize = 32;

/// An AMB's part of a status frame.
pub(super) fn status_of(position: usize) -> u128 {
    1 << (8 * position)
}

/// What an AMB gives its merger in one cycle.
pub(super) struct Own {
    pub(super) alerts: bool,
    /// The frame of the last cycle was a sync frame.
    pub(super) is_synced: bool,
    pub(super) read_data: Option<u128>,
}

#[derive(Clone, Debug)]
pub(super) struct Merger {
    pub(super) output: NorthFrame,
    slow_frame: NorthFrame,
    beats: [u128; BEATS],
    newest: usize,
    /// Bit n of each is set if it came in n cycles before the last.
    has_beat: u32,
    syncs: u64,
}

impl Merger {
    pub(super) fn new() -> Self {
        Self {
            output: NorthFrame::IDLE,
            slow_frame: NorthFrame::IDLE,
            beats: [0; BEATS],
            newest: 0,
            has_beat: 0,
            syncs: 0,
        }
    }

    pub(super) fn tick(
        &mut self,
        passing: NorthFrame,
        own: &Own,
        position: usize,
        settings: &ChainSettings,
    ) {
        // The status always waits for the last DIMM's, and read data does in fixed-latency mode.
        let lead = settings.round_trip_from(position);
        let data_wait = lead - settings.lead(position);
        // Three of the clocks are in registers: the frame's, `syncs` and the output.
        let status_wait = AMB_TURNAROUND - 3 + settings.write_latency + lead;

        let mut frame = if settings.pass_through == 2 {
            self.slow_frame
        } else {
            passing
        };
        if self.has_beat >> data_wait & 1 != 0 {
            frame =
                frame.merged_with(self.beats[(self.newest + BEATS - data_wait as usize) % BEATS]);
        }
        if self.syncs >> status_wait & 1 != 0 {
            frame = frame.merged_with(status_of(position));
        }
        self.output = if own.alerts { NorthFrame::ALERT } else { frame };

        self.slow_frame = passing;
        self.newest = (self.newest + 1) % BEATS;
        if let Some(beat) = own.read_data {
            self.beats[self.newest] = beat;
        }
        self.has_beat = self.has_beat << 1 | u32::from(own.read_data.is_some());
        self.syncs = self.syncs << 1 | u64::from(own.is_synced);
    }
}
