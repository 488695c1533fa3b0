//! The sizes that cases run at. Each costs a Verilator build, so there are few.

mod cache;
mod nvram;

use twindimm_controller::dram::Parameters;
use twindimm_controller::fbdimm::RANKS_PER_DIMM;
use twindimm_memory::Config;
use twindimm_memory::config::presets;

pub(crate) use cache::CacheBuild;
pub(crate) use nvram::NvramBuild;

/// Those of a DRAM controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Build {
    channels: usize,
    ranks: usize,
    queue_depth: usize,
    is_buffered: bool,
}

impl Build {
    /// The presets' own size.
    pub(crate) const PRESET: Self = Self::new(1, 2, 32);
    pub(crate) const ONE_RANK: Self = Self::new(1, 1, 8);
    pub(crate) const TWO_CHANNELS: Self = Self::new(2, 4, 12);
    pub(crate) const EIGHT_RANKS: Self = Self::new(1, 8, 5);
    pub(crate) const SIXTEEN_RANKS: Self = Self::new(1, 16, 64);
    pub(crate) const EIGHT_CHANNELS: Self = Self::new(8, 1, 2);
    /// The size of `fbdimm-800`, for 5 to 8 DIMMs.
    pub(crate) const LONG_CHAIN: Self = Self::new(1, 16, 48).buffered();
    /// For 3 or 4 DIMMs on each channel.
    pub(crate) const TWO_CHAINS: Self = Self::new(2, 8, 6).buffered();
    pub(crate) const ONE_DIMM: Self = Self::new(1, 2, 12).buffered();

    const fn new(channels: usize, ranks: usize, queue_depth: usize) -> Self {
        Self {
            channels,
            ranks,
            queue_depth,
            is_buffered: false,
        }
    }

    const fn buffered(self) -> Self {
        Self {
            is_buffered: true,
            ..self
        }
    }

    pub(crate) fn parameters(self) -> Parameters {
        let sizes = Parameters::new(self.channels, self.ranks, self.queue_depth)
            .expect("these sizes are legal");
        match self.is_buffered {
            true => sizes.buffered(),
            false => sizes,
        }
    }

    /// The DRAM presets with this build's kind of channel. Those that add only storage devices
    /// would repeat another's memory.
    pub(crate) fn presets(self) -> Vec<&'static str> {
        let fits = |name: &&str| {
            Config::preset(name).is_ok_and(|config| {
                let is_plain_dram = config.nvrams().next().is_none() && !config.cache.enabled;
                is_plain_dram
                    && config.host.devices.is_empty()
                    && config.is_buffered() == self.is_buffered
            })
        };
        presets().map(|(name, _)| name).filter(fits).collect()
    }

    /// What one of those needs to run on this build, with `ranks` of its ranks populated.
    pub(crate) fn settings(self, ranks: usize) -> Vec<String> {
        let preset = Self::PRESET;
        let dimms = usize::from(self.is_buffered) * ranks.div_ceil(RANKS_PER_DIMM);
        [
            ("memory.channels", self.channels, preset.channels),
            ("fbdimm.dimms", dimms, 0),
            ("memory.ranks", ranks, preset.ranks),
            (
                "controller.queue_depth",
                self.queue_depth,
                preset.queue_depth,
            ),
        ]
        .into_iter()
        .filter(|(_, value, usual)| value != usual)
        .map(|(key, value, _)| format!("{key}={value}"))
        .collect()
    }
}
