//! The options of `twindimm study fleet-wear`.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::options::ConfigOptions;
use crate::traces::TraceOptions;

const EXAMPLES: &str = "The settings are the configuration's [fleet_wear] section.

Examples:
  twindimm study fleet-wear volumes/*.csv.gz --json results.json
  twindimm study fleet-wear week.csv --set fleet_wear.drive=pcm --set fleet_wear.interval_s=3600
  twindimm generate synthetic-fleet --scale 0.01 | twindimm study fleet-wear -";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Options {
    /// Block I/O traces, merged by time; each device is a drive; - is standard input
    #[arg(required = true, value_name = "TRACE")]
    pub(super) traces: Vec<PathBuf>,

    #[command(flatten)]
    pub(super) reading: TraceOptions,

    /// Write the results as JSON; - is standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(super) json: Option<PathBuf>,

    #[command(flatten)]
    pub(super) config: ConfigOptions,
}

impl Options {
    pub(super) fn inputs(&self) -> impl Iterator<Item = &Path> {
        (self.traces.iter().chain(&self.config.config)).map(PathBuf::as_path)
    }
}
