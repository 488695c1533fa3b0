//! The options of `twindimm host`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use twindimm_host::cache::PolicyKind;
use twindimm_traces::block::{
    Alignment, BlockFormat, BlockOptions, BlockTimeUnit, Columns, SectorSize,
};

use crate::options::ConfigOptions;
use crate::watch::WatchOptions;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Engine {
    /// The Rust state machines, line by line
    Model,
    /// The Rust and the Verilog in lockstep, compared on every clock; for short slices
    Cosim,
    /// Whole transfers, priced from the configuration
    Tlm,
}

impl Engine {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Model => "model",
            Self::Cosim => "cosim",
            Self::Tlm => "tlm",
        }
    }
}

const EXAMPLES: &str = "Examples:
  twindimm host trace.csv.gz --cache-size 1GiB --speedup 10 --json results.json
  twindimm host week.csv --engine tlm --policy lru,bottom_most --temperatures heat.csv
  twindimm host search.trace files.trace --preset server --engine tlm --activity devices.csv
  twindimm host trace.csv.gz --engine cosim --policy lru --first-requests 2";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES, mut_arg("preset", |preset| preset.default_value("fbdimm-800")))]
pub(crate) struct Options {
    /// Block I/O traces, plain, gzip or zstd, merged by time; - is standard input
    #[arg(required = true, value_name = "TRACE")]
    pub(super) traces: Vec<PathBuf>,

    /// The replacement policies to compare: lru, clock, bottom_most, linux, greedy_dual, ps_bc or
    /// ps_bc_rank; savings are against the first
    #[arg(
        long,
        value_name = "A,B",
        value_delimiter = ',',
        default_value = "lru,clock,bottom_most"
    )]
    pub(super) policy: Vec<PolicyKind>,

    /// What runs the transfers
    #[arg(long, value_enum, default_value = "model")]
    pub(super) engine: Engine,

    /// As in 512MiB; short for --set buffer_cache.size=SIZE [default: the preset's]
    #[arg(long, value_name = "SIZE")]
    cache_size: Option<String>,

    /// Short for --set buffer_cache.block_size=SIZE [default: the preset's]
    #[arg(long, value_name = "SIZE")]
    block_size: Option<String>,

    /// Divide the trace's times by this; short for --set host.speedup=FACTOR [default: 1]
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    speedup: Option<f64>,

    /// With cosim: your own edit of the Verilog, as `twindimm rtl DIR` writes it
    #[arg(long, value_name = "DIR")]
    pub(super) rtl: Option<PathBuf>,

    /// Skip the protocol checker
    #[arg(long)]
    pub(super) no_check: bool,

    /// Carry data to the devices and check it, as cosim does
    #[arg(long)]
    pub(super) data: bool,

    /// The traces' format, where detection cannot tell
    #[arg(long, value_name = "NAME", help_heading = "Traces")]
    format: Option<BlockFormat>,

    /// The unit of times that a trace does not state: ps, ns, 100ns, us, ms or s
    #[arg(long, value_name = "UNIT", help_heading = "Traces")]
    time_unit: Option<BlockTimeUnit>,

    /// What a CSV file's columns hold, as in time=when,offset=3
    #[arg(long, value_name = "KEY=COLUMN,...", help_heading = "Traces")]
    columns: Option<Columns>,

    /// The bytes in a sector
    #[arg(long, value_name = "SIZE", default_value_t, help_heading = "Traces")]
    sector_size: SectorSize,

    /// Where several traces start: by their `clock`, if they have dates, or all at the `start`
    #[arg(
        long,
        value_name = "HOW",
        default_value = "clock",
        help_heading = "Traces"
    )]
    align: Alignment,

    /// Take only this many requests
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..), help_heading = "Traces")]
    pub(super) first_requests: Option<u64>,

    /// Take only the requests of this many seconds, before any speedup
    #[arg(long, value_name = "S", value_parser = seconds, help_heading = "Traces")]
    pub(super) first_seconds: Option<f64>,

    /// Write the results as JSON; - is standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(super) json: Option<PathBuf>,

    /// Write each DIMM's temperatures over time, as CSV
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(super) temperatures: Option<PathBuf>,

    /// Write each storage device's states over time, as CSV
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(super) activity: Option<PathBuf>,

    #[command(flatten)]
    pub(super) watch: WatchOptions,

    #[command(flatten)]
    pub(super) config: ConfigOptions,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds: &f64| *seconds > 0.0 && seconds.is_finite());
    seconds.ok_or("expected a number of seconds above 0")
}

impl Options {
    pub(super) fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.traces
            .iter()
            .chain(&self.config.config)
            .map(PathBuf::as_path)
    }

    pub(super) fn outputs(&self) -> impl Iterator<Item = &Path> {
        [&self.json, &self.temperatures, &self.activity]
            .into_iter()
            .filter_map(Option::as_deref)
            .chain(self.watch.outputs())
    }

    /// The options that stand for `--set` arguments, as those.
    pub(super) fn sets(&self) -> impl Iterator<Item = String> {
        [
            ("buffer_cache.size", self.cache_size.clone()),
            ("buffer_cache.block_size", self.block_size.clone()),
            (
                "host.speedup",
                self.speedup.map(|factor| format!("{factor:?}")),
            ),
        ]
        .into_iter()
        .filter_map(|(key, value)| Some(format!("{key}={}", value?)))
    }

    pub(super) fn reading(&self) -> BlockOptions {
        let mut reading = BlockOptions::default();
        reading.format = self.format;
        reading.time_unit = self.time_unit;
        reading.columns = self.columns.clone().unwrap_or_default();
        reading.sector_size = self.sector_size;
        reading.alignment = self.align;
        reading
    }
}
