//! The options of `twindimm study nanostore`.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::PossibleValuesParser;
use twindimm_studies::nanostore::Workload;

use crate::options::ConfigOptions;

const EXAMPLES: &str = "Examples:
  twindimm study nanostore --json results.json
  twindimm study nanostore sort video --objective efficiency --set nanostore.power_limit_w_cm2=50
  twindimm study nanostore checksum --bandwidth controller --set nvram.nanostore.banks=16
  twindimm study nanostore --print sort > mine.toml && twindimm study nanostore mine.toml";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES, mut_arg("preset", |preset| preset.default_value("nanostore")))]
pub(crate) struct Options {
    /// sort, checksum, video, recommender, search or a TOML file [default: those five]
    #[arg(value_name = "WORKLOAD")]
    pub(super) workloads: Vec<PathBuf>,

    /// What the optimizer seeks; sets nanostore.objective [default: energy-delay]
    #[arg(long, value_parser = ["performance", "efficiency", "energy-delay"])]
    objective: Option<String>,

    /// A stack's peak figure, or what the NVRAM controller sustains; sets nanostore.bandwidth
    /// [default: peak]
    #[arg(long, value_name = "SOURCE", value_parser = ["peak", "controller"])]
    bandwidth: Option<String>,

    /// Print a workload's file, to start your own from
    #[arg(
        long,
        value_name = "NAME",
        exclusive = true,
        value_parser = PossibleValuesParser::new(Workload::built_in_names())
    )]
    pub(super) print: Option<String>,

    /// Write the results as JSON; - is standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(super) json: Option<PathBuf>,

    #[command(flatten)]
    pub(super) config: ConfigOptions,
}

impl Options {
    pub(super) fn inputs(&self) -> impl Iterator<Item = &Path> {
        (self.workloads.iter().chain(&self.config.config)).map(PathBuf::as_path)
    }

    /// The keys that the options stand for.
    pub(super) fn keys(&self) -> impl Iterator<Item = String> {
        let keys = [
            ("objective", &self.objective),
            ("bandwidth", &self.bandwidth),
        ]
        .into_iter();
        keys.filter_map(|(key, value)| Some(format!("nanostore.{key}={}", value.as_ref()?)))
    }
}
