//! The sizes that cases run at. Each costs a Verilator build, so there are few.

use twindimm_controller::dram::Parameters;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Build {
    channels: usize,
    ranks: usize,
    queue_depth: usize,
}

impl Build {
    /// The presets' own size.
    pub(crate) const PRESET: Self = Self::new(1, 2, 32);
    pub(crate) const ONE_RANK: Self = Self::new(1, 1, 8);
    pub(crate) const TWO_CHANNELS: Self = Self::new(2, 4, 12);
    pub(crate) const EIGHT_RANKS: Self = Self::new(1, 8, 5);
    pub(crate) const SIXTEEN_RANKS: Self = Self::new(1, 16, 64);
    pub(crate) const EIGHT_CHANNELS: Self = Self::new(8, 1, 2);

    const fn new(channels: usize, ranks: usize, queue_depth: usize) -> Self {
        Self {
            channels,
            ranks,
            queue_depth,
        }
    }

    pub(crate) fn parameters(self) -> Parameters {
        Parameters::new(self.channels, self.ranks, self.queue_depth).expect("these sizes are legal")
    }

    /// What a preset needs to run on this build, with `ranks` of its ranks populated.
    pub(crate) fn settings(self, ranks: usize) -> Vec<String> {
        let preset = Self::PRESET;
        [
            ("memory.channels", self.channels, preset.channels),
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
