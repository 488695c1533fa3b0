//! The controllers that each fault is tried on, with the same chips behind them.

use twindimm_harness::ScriptedRequest;
use twindimm_memory::Config;

use crate::support::{NO_SLEEP, PRESETS, configure, read};

/// Makes each of these functions of a [`Design`] a test of every design.
macro_rules! on_every_design {
    ($($test:ident),* $(,)?) => {
        mod ddr2 {
            $(#[test] fn $test() { super::$test(super::Design::Ddr2) })*
        }
        mod fbdimm {
            $(#[test] fn $test() { super::$test(super::Design::Fbdimm) })*
        }
    };
}
pub(super) use on_every_design;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Design {
    /// Two ranks on one bus.
    Ddr2,
    /// Eight DIMMs of two ranks, in fixed-latency mode.
    Fbdimm,
}

impl Design {
    /// Its own presets, each with its tREFI in clocks.
    pub(super) fn presets(self) -> Vec<(&'static str, u64)> {
        match self {
            Self::Ddr2 => PRESETS.into_iter().zip([1560, 2080, 2600, 3120]).collect(),
            Self::Fbdimm => vec![("fbdimm-667", 2600), ("fbdimm-800", 3120)],
        }
    }

    /// This design with the chips of `preset`.
    pub(super) fn configure(self, preset: &str, settings: &str) -> Config {
        let sizes = match self {
            Self::Ddr2 => "",
            Self::Fbdimm => "fbdimm.dimms=8 controller.queue_depth=48",
        };
        configure(preset, &format!("{sizes} {settings}"))
    }

    pub(super) fn at_667(self, settings: &str) -> Config {
        self.configure("ddr2-667", settings)
    }

    /// As [`Self::at_667`], but with no idle timeouts.
    pub(super) fn awake(self, settings: &str) -> Config {
        self.at_667(&format!("{NO_SLEEP} {settings}"))
    }

    pub(super) fn ranks(self) -> u8 {
        match self {
            Self::Ddr2 => 2,
            Self::Fbdimm => 16,
        }
    }

    /// The rank whose first refresh comes last, after a whole tREFI.
    pub(super) fn last_rank(self) -> u8 {
        self.ranks() - 1
    }

    /// The clocks that the link adds to a request: 9 at its ends, and 7 hops each way.
    pub(super) fn link_latency(self) -> u64 {
        match self {
            Self::Ddr2 => 0,
            Self::Fbdimm => 9 + 2 * 7,
        }
    }

    /// A byte address under the map of the DDR2 presets.
    pub(super) fn address(self, rank: u8, bank: u64, row: u64, line: u64) -> u64 {
        (((row * u64::from(self.ranks()) + u64::from(rank)) * 8 + bank) * 128 + line) * 64
    }

    /// The first line of a row, in the first bank of rank 0.
    pub(super) fn row(self, row: u64) -> u64 {
        self.address(0, 0, row, 0)
    }

    /// `count` reads that go round one row of rank 0, as fast as they are taken.
    pub(super) fn row_hits(self, count: u64) -> Vec<ScriptedRequest> {
        let hit = |index| read(0, self.address(0, 0, 1, index % 128));
        (0..count).map(hit).collect()
    }
}
