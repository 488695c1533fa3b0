//! The section that turns a channel into a chain of buffered DIMMs.

use serde::{Deserialize, Serialize};

use super::{Config, Nanoseconds};

/// `[fbdimm]`: the link and its AMBs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fbdimm {
    /// Buffered DIMMs on each channel; 0 for a plain DDR2 bus.
    pub dimms: u32,
    /// Whether near DIMMs wait for the farthest.
    pub latency_mode: LatencyMode,
    /// Through one AMB, in each direction.
    pub pass_through_ns: Nanoseconds,
    /// Frames from one sync frame to the next.
    pub sync_interval: u32,
    /// The least cycles between two accesses to one DIMM, at the start of a run.
    pub throttle_cycles: u32,
    /// Whether ranks refresh twice as often, at the start of a run.
    pub double_refresh: bool,
    /// Replays in a row that may fail before the link is given up.
    pub retry_limit: u32,
    /// The chance that a bit flips on one hop.
    pub bit_error_rate: f64,
    /// Seeds those errors.
    pub error_seed: u64,
}

impl Fbdimm {
    /// Rank `r` of a channel is on DIMM `r / 2`. The last DIMM may have only one.
    pub const RANKS_PER_DIMM: u32 = 2;
}

/// When a DIMM's read data reaches the controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LatencyMode {
    /// As late as the farthest DIMM's.
    Fixed,
    /// As soon as it can.
    Variable,
}

impl Config {
    /// Whether the ranks sit behind AMBs.
    pub fn is_buffered(&self) -> bool {
        self.fbdimm.dimms > 0
    }

    /// Whether the refresh rate can be doubled at any time in a run.
    pub(crate) fn may_double_refresh(&self) -> bool {
        self.is_buffered() && (self.fbdimm.double_refresh || self.thermal.hot_refresh)
    }

    /// The clocks that a frame takes through one AMB.
    pub fn pass_through_clocks(&self) -> u32 {
        self.fbdimm.pass_through_ns.clocks(self.timing.t_ck_ns) as u32
    }
}
