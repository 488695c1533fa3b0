//! `twindimm generate`.

use std::path::PathBuf;

use clap::Args;
use twindimm_traces::generate::{Generator, Kind, Parameters};
use twindimm_traces::parse_size;
use twindimm_traces::write::write_mase;

use crate::Failure;
use crate::output::OutputFile;

#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  twindimm generate zipf --requests 1000000 --interval 20 | twindimm run -"
)]
pub(crate) struct Options {
    /// random, stream, strided or zipf
    kind: Kind,

    /// How many requests to write
    #[arg(long, value_name = "N", default_value_t = Parameters::default().requests)]
    requests: u64,

    /// The bytes that the addresses range over, such as 512MiB
    #[arg(long, value_name = "SIZE", value_parser = parse_size, default_value_t = Parameters::default().footprint_bytes)]
    footprint: u64,

    /// The share of writes, 0 to 1 [default: a third, or none in a stream]
    #[arg(long, value_name = "SHARE")]
    write_fraction: Option<f64>,

    /// Mean cycles between arrivals; 0 saturates the memory
    #[arg(long, value_name = "CYCLES", default_value_t = Parameters::default().interval)]
    interval: f64,

    /// The same seed gives the same trace
    #[arg(long, value_name = "N", default_value_t = Parameters::default().seed)]
    seed: u64,

    /// Bytes between the addresses of a strided trace
    #[arg(long, value_name = "SIZE", value_parser = parse_size, default_value_t = Parameters::default().stride_bytes)]
    stride: u64,

    /// The skew of a zipf trace
    #[arg(long, value_name = "S", default_value_t = Parameters::default().zipf_exponent)]
    zipf_exponent: f64,

    /// Where the trace goes; - is standard output
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

pub(super) fn execute(options: &Options) -> Result<(), Failure> {
    let mut parameters = Parameters::default();
    let usual_writes = if options.kind == Kind::Stream {
        0.0
    } else {
        parameters.write_fraction
    };
    parameters.requests = options.requests;
    parameters.footprint_bytes = options.footprint;
    parameters.write_fraction = options.write_fraction.unwrap_or(usual_writes);
    parameters.interval = options.interval;
    parameters.seed = options.seed;
    parameters.stride_bytes = options.stride;
    parameters.zipf_exponent = options.zipf_exponent;
    let records = Generator::new(options.kind, &parameters)?;
    OutputFile::create(&options.output)?.fill(|file| write_mase(records, file))
}
