//! `twindimm study flash-cache`.

mod json;
mod table;

use std::path::PathBuf;

use clap::Args;
use twindimm_memory::{Config, config};
use twindimm_studies::SECONDS_PER_YEAR;
use twindimm_studies::flash_cache::{Design, Life, Split, Study, Traffic};
use twindimm_traces::block::FileNotes;
use twindimm_traces::input::Lines;

use crate::Failure;
use crate::options::ConfigOptions;
use crate::output::{OutputFile, note, refuse_clashes, refuse_shared_input, summarise};
use crate::progress::Meter;
use crate::traces::TraceOptions;

const EXAMPLES: &str = "Examples:
  twindimm study flash-cache week.csv --json results.json
  twindimm study flash-cache week.csv --set flash_cache.size=8GiB --set flash_cache.fixed_strength=4
  twindimm study flash-cache week.csv --preset memristor";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES, mut_arg("preset", |preset| preset.default_value("pcm")))]
pub(crate) struct Options {
    /// Block I/O traces, merged by time; - is standard input
    #[arg(required = true, value_name = "TRACE")]
    traces: Vec<PathBuf>,

    #[command(flatten)]
    reading: TraceOptions,

    /// Write the results as JSON; - is standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    json: Option<PathBuf>,

    #[command(flatten)]
    config: ConfigOptions,
}

/// All that the study found.
struct Findings<'a> {
    config: &'a Config,
    files: Vec<FileNotes>,
    traffic: &'a Traffic,
    /// The first is the baseline.
    lives: Vec<(Design, Life)>,
    splits: Vec<Split>,
}

impl Findings<'_> {
    /// `None` if the cache stops wearing, or the trace takes no time.
    fn years(&self, life: &Life) -> Option<f64> {
        let seconds = life.requests() / self.traffic.requests as f64 * self.traffic.seconds;
        Some(seconds / SECONDS_PER_YEAR).filter(|years| years.is_normal())
    }

    /// `None` if it or the baseline stops wearing.
    fn gain(&self, life: &Life) -> Option<f64> {
        Some(life.requests() / self.lives[0].1.requests()).filter(|gain| gain.is_normal())
    }

    fn footprint_bytes(&self) -> u64 {
        self.traffic.pages as u64 * self.config.flash_cache.page_size
    }

    fn parity_bytes(&self, strength: f64) -> f64 {
        strength * f64::from(self.config.flash_cache.parity_bits_per_error()) / 8.0
    }
}

pub(super) fn execute(options: &Options) -> Result<(), Failure> {
    let inputs = || (options.traces.iter().chain(&options.config.config)).map(PathBuf::as_path);
    let outputs = || options.json.as_deref().into_iter();
    refuse_shared_input(inputs())?;
    refuse_clashes(inputs(), outputs())?;
    let config = options.config.load(config::load)?;
    let json_file = outputs().next().map(OutputFile::create).transpose()?;

    let (traffic, files) = read(options, &config)?;
    let (lives, splits) = run(&config, &traffic);
    let findings = Findings {
        config: &config,
        files,
        traffic: &traffic,
        lives,
        splits,
    };
    if findings.footprint_bytes() <= config.flash_cache.dram_size {
        note(
            "warning: the DRAM holds the whole footprint, so no read hits the flash; \
             lower flash_cache.dram_size",
        );
    }

    if let Some(file) = json_file {
        file.fill_with_json(&json::results(&findings))?;
    }
    summarise(&table::text(&findings), outputs())
}

fn read(options: &Options, config: &Config) -> Result<(Traffic, Vec<FileNotes>), Failure> {
    let files = options.traces.iter().map(|path| Lines::open(path));
    let files = files.collect::<Result<_, _>>()?;
    let mut trace = options.reading.open_blocks(files)?;
    // One more than can be studied is enough to be refused.
    let requests = trace.by_ref().take(Traffic::MAX_PAGE_ACCESSES + 1);
    let requests = requests.collect::<Result<Vec<_>, _>>()?;
    let traffic = Traffic::new(&config.flash_cache, &requests)?;
    Ok((traffic, trace.notes()))
}

fn run(config: &Config, traffic: &Traffic) -> (Vec<(Design, Life)>, Vec<Split>) {
    let (settings, mut meter) = (&config.flash_cache, Meter::new());
    let mut study = Study::new(config, traffic);
    let nvram = config.nvrams().next();
    let nvram = nvram.map(|(name, nvram)| Design::of_nvram(name, nvram, settings));
    let (mut lives, mut splits) = (Vec::new(), Vec::new());
    for design in Design::of_flash(settings).into_iter().chain(nvram) {
        meter.show(None, || format!("ageing {}", design.name));
        let life = study.life(&design);
        lives.push((design, life));
    }
    for scale in &settings.split_scales {
        meter.show(None, || format!("splitting {scale} times the size"));
        splits.extend(study.split((scale * settings.size as f64) as u64));
    }
    (lives, splits)
}
