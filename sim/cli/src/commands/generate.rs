//! `twindimm generate`.

use std::path::PathBuf;

use clap::Args;
use twindimm_traces::block::{BlockGenerator, FleetGenerator, LaptopScenario, Workload};
use twindimm_traces::generate::{Generator, Kind, Parameters};
use twindimm_traces::parse_size;
use twindimm_traces::write::write_mase;

use crate::Failure;
use crate::output::OutputFile;

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  twindimm generate zipf --requests 1000000 --interval 20 | twindimm run -
  twindimm generate synthetic-msn-befs --seconds 60 | twindimm host -
  twindimm generate synthetic-laptop | twindimm host - --preset laptop --policy linux,ps_bc")]
pub(crate) struct Options {
    /// Memory requests: random, stream, strided or zipf. Block I/O: synthetic-tpcc,
    /// synthetic-lm-tbe, synthetic-msn-befs, synthetic-laptop or synthetic-fleet
    #[arg(value_parser = parse_kind)]
    kind: AnyKind,

    /// The share of writes, 0 to 1 [default: a third; none in a stream; 0.2 in synthetic-lm-tbe]
    #[arg(long, value_name = "SHARE")]
    write_fraction: Option<f64>,

    /// The skew of popularity [default: 0.99 in zipf, 0.8 in block I/O]
    #[arg(long, value_name = "S")]
    zipf_exponent: Option<f64>,

    /// The same seed gives the same trace
    #[arg(long, value_name = "N", default_value_t = Parameters::default().seed)]
    seed: u64,

    /// Where the trace goes; - is standard output
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    output: PathBuf,

    #[command(flatten)]
    memory: MemoryOptions,

    #[command(flatten)]
    block: BlockOptions,
}

#[derive(Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "Memory requests")]
struct MemoryOptions {
    /// How many requests to write [default: 100000]
    #[arg(long, value_name = "N")]
    requests: Option<u64>,

    /// The bytes that the addresses range over [default: 1GiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    footprint: Option<u64>,

    /// Mean cycles between arrivals; 0 saturates the memory [default: 0]
    #[arg(long, value_name = "CYCLES")]
    interval: Option<f64>,

    /// Bytes between the addresses of a strided trace [default: 4096]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    stride: Option<u64>,
}

#[derive(Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "Block I/O")]
struct BlockOptions {
    /// Write only the first part of the trace
    #[arg(long, value_name = "S")]
    seconds: Option<f64>,

    /// Multiply the working set, the traffic and the duration by this; a fleet always lasts a week
    #[arg(long, value_name = "FACTOR")]
    scale: Option<f64>,

    /// The size of every request [default: 8KiB; 64KiB in synthetic-lm-tbe]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    request_size: Option<u64>,

    /// The spread of the gaps between arrivals: 0 is regular, 1 is Poisson [default: 1]
    #[arg(long, value_name = "CV")]
    burstiness: Option<f64>,

    /// The disks that hold the working set [default: 12; 305 in synthetic-tpcc]
    #[arg(long, value_name = "N")]
    disks: Option<u32>,
}

#[derive(Debug, Clone)]
enum AnyKind {
    Memory(Kind),
    Block(Workload),
    Laptop,
    Fleet,
}

fn parse_kind(name: &str) -> Result<AnyKind, String> {
    if name.eq_ignore_ascii_case(LaptopScenario::NAME) {
        return Ok(AnyKind::Laptop);
    }
    if name.eq_ignore_ascii_case(FleetGenerator::NAME) {
        return Ok(AnyKind::Fleet);
    }
    let workloads = Workload::names().chain([LaptopScenario::NAME, FleetGenerator::NAME]);
    let workloads = workloads.collect::<Vec<_>>().join(", ");
    match name.parse() {
        Ok(workload) => Ok(AnyKind::Block(workload)),
        Err(_) => {
            (name.parse().map(AnyKind::Memory)).map_err(|error| format!("{error}, {workloads}"))
        }
    }
}

pub(super) fn execute(options: &Options) -> Result<(), Failure> {
    match &options.kind {
        AnyKind::Memory(kind) => {
            let records = Generator::new(*kind, &options.parameters(*kind)?)?;
            OutputFile::create(&options.output)?.fill(|file| write_mase(records, file))
        }
        AnyKind::Block(usual) => {
            let requests = BlockGenerator::new(&options.workload(usual)?)?;
            OutputFile::create(&options.output)?.fill(|file| requests.write_csv(file))
        }
        AnyKind::Laptop => {
            let scenario = options.laptop()?;
            OutputFile::create(&options.output)?.fill(|file| scenario.write_csv(file))
        }
        AnyKind::Fleet => {
            let fleet = options.fleet()?;
            OutputFile::create(&options.output)?.fill(|file| fleet.write_csv(file))
        }
    }
}

impl Options {
    fn parameters(&self, kind: Kind) -> Result<Parameters, Failure> {
        if self.block != BlockOptions::default() {
            return Err(Failure::input(
                "--seconds, --scale, --request-size, --burstiness and --disks are for block I/O; \
                 the length of a memory trace is set by --requests",
            ));
        }
        let mut parameters = Parameters::default();
        if kind == Kind::Stream {
            parameters.write_fraction = 0.0;
        }
        set(&mut parameters.requests, self.memory.requests);
        set(&mut parameters.footprint_bytes, self.memory.footprint);
        set(&mut parameters.interval, self.memory.interval);
        set(&mut parameters.stride_bytes, self.memory.stride);
        set(&mut parameters.write_fraction, self.write_fraction);
        set(&mut parameters.zipf_exponent, self.zipf_exponent);
        parameters.seed = self.seed;
        Ok(parameters)
    }

    fn workload(&self, usual: &Workload) -> Result<Workload, Failure> {
        if self.memory != MemoryOptions::default() {
            return Err(Failure::input(
                "--requests, --footprint, --interval and --stride are for memory requests; \
                 a block trace is made shorter by --seconds or --scale",
            ));
        }
        let mut workload = usual.clone().scaled(self.block.scale.unwrap_or(1.0))?;
        set(&mut workload.request_bytes, self.block.request_size);
        set(&mut workload.burstiness, self.block.burstiness);
        set(&mut workload.disks, self.block.disks);
        set(&mut workload.write_fraction, self.write_fraction);
        set(&mut workload.zipf_exponent, self.zipf_exponent);
        workload.first_seconds = self.block.seconds;
        workload.seed = self.seed;
        Ok(workload)
    }

    fn laptop(&self) -> Result<LaptopScenario, Failure> {
        if self.memory != MemoryOptions::default()
            || self.block != BlockOptions::default()
            || self.write_fraction.or(self.zipf_exponent).is_some()
        {
            return Err(Failure::input(
                "synthetic-laptop is a fixed scenario, and takes only --seed and --output",
            ));
        }
        Ok(LaptopScenario::new(self.seed))
    }

    fn fleet(&self) -> Result<FleetGenerator, Failure> {
        let scale = self.block.scale;
        let only_scale = BlockOptions {
            scale,
            ..BlockOptions::default()
        };
        if self.block != only_scale
            || self.memory != MemoryOptions::default()
            || self.write_fraction.or(self.zipf_exponent).is_some()
        {
            return Err(Failure::input(
                "synthetic-fleet has a fixed shape, and takes only --scale and --seed",
            ));
        }
        Ok(FleetGenerator::new(scale.unwrap_or(1.0), self.seed)?)
    }
}

fn set<T>(setting: &mut T, given: Option<T>) {
    if let Some(value) = given {
        *setting = value;
    }
}
