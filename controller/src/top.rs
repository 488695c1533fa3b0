//! The top modules, each with its sizes.

use crate::{cache, dram, hybrid, nvram};

/// A top module and its parameters: all that must be known to build the Verilog.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Build {
    /// `dram_controller`, or `fbdimm_memory` if it is buffered.
    Dram(dram::Parameters),
    /// `nvram_controller`.
    Nvram(nvram::Parameters),
    /// `hybrid_memory`.
    Hybrid(hybrid::Parameters),
    /// `cache_controller`, which goes in front of any of those.
    Cache(cache::Parameters),
}

impl Build {
    /// The DRAM controller's sizes, if there is one.
    pub fn dram(self) -> Option<dram::Parameters> {
        match self {
            Self::Dram(parameters) => Some(parameters),
            Self::Nvram(_) | Self::Cache(_) => None,
            Self::Hybrid(parameters) => Some(parameters.dram()),
        }
    }

    /// Those of the NVRAM controllers, if there are any.
    pub fn nvram(self) -> Option<nvram::Parameters> {
        match self {
            Self::Dram(_) | Self::Cache(_) => None,
            Self::Nvram(parameters) => Some(parameters),
            Self::Hybrid(parameters) => Some(parameters.nvram()),
        }
    }

    /// The cache's, if this is one.
    pub fn cache(self) -> Option<cache::Parameters> {
        match self {
            Self::Cache(parameters) => Some(parameters),
            _ => None,
        }
    }

    /// How many NVRAM controllers there are.
    pub fn nvrams(self) -> usize {
        match self {
            Self::Dram(_) | Self::Cache(_) => 0,
            Self::Nvram(_) => 1,
            Self::Hybrid(parameters) => parameters.nvrams(),
        }
    }

    /// The top module's name.
    pub fn top(self) -> &'static str {
        match self {
            Self::Dram(parameters) if parameters.is_buffered() => "fbdimm_memory",
            Self::Dram(_) => "dram_controller",
            Self::Nvram(_) => "nvram_controller",
            Self::Hybrid(_) => "hybrid_memory",
            Self::Cache(_) => "cache_controller",
        }
    }

    /// Its parameters, by name.
    pub fn parameters(self) -> Vec<(&'static str, u32)> {
        let mut values = Vec::new();
        if let Some(dram) = self.dram() {
            let size = match dram.is_buffered() {
                true => ("DIMMS", dram.buses()),
                false => ("RANKS", dram.ranks()),
            };
            let depth = ("QUEUE_DEPTH", dram.queue_depth());
            values.extend([("CHANNELS", dram.channels()), size, depth]);
        }
        if let Some(nvram) = self.nvram() {
            let mut depth = "QUEUE_DEPTH";
            if let Self::Hybrid(hybrid) = self {
                values.push(("NVRAMS", hybrid.nvrams()));
                depth = "NVRAM_QUEUE_DEPTH";
            }
            values.extend([
                ("BANKS", nvram.banks()),
                (depth, nvram.queue_depth()),
                ("WORD_LINES", nvram.word_lines()),
                ("REGIONS", nvram.regions()),
            ]);
        }
        if let Self::Cache(cache) = self {
            values.extend([
                ("SETS", cache.sets()),
                ("WAYS", cache.ways()),
                ("SLOTS", cache.slots()),
                ("SELECTOR_GRAIN", cache.selector_grain()),
                ("SELECTOR_LINES", cache.selector_lines()),
            ]);
        }
        (values.into_iter())
            .map(|(name, value)| (name, value as u32))
            .collect()
    }
}

impl From<dram::Parameters> for Build {
    fn from(parameters: dram::Parameters) -> Self {
        Self::Dram(parameters)
    }
}
