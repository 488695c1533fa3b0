//! Opens traces for the commands that take both memory traces and block traces.

use clap::Args;
use twindimm_memory::Config;
use twindimm_traces::block::{BlockOptions, BlockTrace, Columns, SectorSize};
use twindimm_traces::input::Lines;
use twindimm_traces::{CacheShape, ReadOptions, Trace, TraceKind};

use crate::Failure;

#[derive(Debug, Args)]
pub(crate) struct TraceOptions {
    /// The traces' format, where detection cannot tell
    #[arg(long, value_name = "NAME", help_heading = "Traces")]
    format: Option<String>,

    /// The unit of times that a trace does not state: cycles (memory), 100ns (block), ps, ns, us, ms or s
    #[arg(long, value_name = "UNIT", help_heading = "Traces")]
    time_unit: Option<String>,

    /// What the columns of a block trace in CSV hold, as in time=when,offset=3
    #[arg(long, value_name = "KEY=COLUMN,...", help_heading = "Traces")]
    columns: Option<Columns>,

    /// The bytes in a block trace's sector [default: 512]
    #[arg(long, value_name = "SIZE", help_heading = "Traces")]
    sector_size: Option<SectorSize>,
}

pub(crate) enum AnyTrace {
    Memory(Trace),
    Blocks(BlockTrace),
}

impl TraceOptions {
    /// Reads one memory trace, or merges block traces.
    pub(crate) fn open(&self, mut files: Vec<Lines>, config: &Config) -> Result<AnyTrace, Failure> {
        let kind = match (&self.format, &self.columns) {
            (Some(name), _) => TraceKind::of_format(name)?,
            (None, Some(_)) => TraceKind::Block,
            (None, None) => detect_kind(&mut files)?,
        };
        match kind {
            TraceKind::Memory => self.open_memory(files, config).map(AnyTrace::Memory),
            TraceKind::Block => self.open_blocks(files).map(AnyTrace::Blocks),
        }
    }

    fn open_memory(&self, files: Vec<Lines>, config: &Config) -> Result<Trace, Failure> {
        let Ok([lines]) = <[Lines; 1]>::try_from(files) else {
            return Err(Failure::input(
                "only block traces can be merged; give one memory trace at a time",
            ));
        };
        if self.columns.is_some() || self.sector_size.is_some() {
            return Err(Failure::input(
                "--columns and --sector-size are for block traces, and this is a memory trace",
            ));
        }
        let mut read = read_options(config);
        read.format = self.format.as_deref().map(str::parse).transpose()?;
        read.time_unit = self.time_unit.as_deref().unwrap_or("cycles").parse()?;
        Ok(Trace::from_lines(lines, &read)?)
    }

    pub(crate) fn open_blocks(&self, files: Vec<Lines>) -> Result<BlockTrace, Failure> {
        let mut read = BlockOptions::default();
        read.format = self.format.as_deref().map(str::parse).transpose()?;
        read.time_unit = self.time_unit.as_deref().map(str::parse).transpose()?;
        read.columns = self.columns.clone().unwrap_or_default();
        read.sector_size = self.sector_size.unwrap_or_default();
        Ok(BlockTrace::from_lines(files, &read)?)
    }
}

/// What the configuration says about reading a memory trace.
pub(crate) fn read_options(config: &Config) -> ReadOptions {
    let mut read = ReadOptions::default();
    read.clock_period_ps = config.timing.t_ck_ns.picoseconds();
    read.lackey_cache = CacheShape {
        size_bytes: config.lackey.cache_size,
        ways: config.lackey.cache_ways,
    };
    read
}

/// One block trace decides, since an empty file beside it shows no kind.
fn detect_kind(files: &mut [Lines]) -> Result<TraceKind, Failure> {
    for lines in files {
        if TraceKind::detect(lines)? == TraceKind::Block {
            return Ok(TraceKind::Block);
        }
    }
    Ok(TraceKind::Memory)
}
