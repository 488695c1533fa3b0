//! `twindimm regress`: directed and seeded random cases, in lockstep.

mod buses;
mod coverage;
mod failures;
mod report;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::thread;

use clap::Args;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rayon::prelude::*;
use twindimm_controller::Build;
use twindimm_harness::{Reached, Verilog};
use twindimm_regress::{Case, Coverage, Entry, Shard, Suite, judge};

use crate::output::{self, OutputFile};
use crate::{Failure, verilog};
use failures::Failed;

const MOST_SEEDS: u64 = 1_000_000;
const NO_PANIC: &str = "adding to a set does not panic";
const MOST_JOBS: i64 = 1024;
const LARGEST_CASE_FILE_MIB: u64 = 16;

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  twindimm regress --seeds 1000 --junit regress.xml
  twindimm regress --rtl my-rtl --shard 2/4
  twindimm regress --only self-refresh --only seed-17")]
pub(crate) struct Options {
    /// Random cases to run after the directed ones
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(..=MOST_SEEDS))]
    seeds: u64,
    /// The first random case's seed; the others follow it
    #[arg(long, value_name = "S", default_value_t = 0)]
    first_seed: u64,
    /// Run only part I of N, with I from 1 to N
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Run only this directed case, or seed-S for any S; may be repeated
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// Run only the case in this file, as it is
    #[arg(long, value_name = "FILE", conflicts_with_all = ["seeds", "first_seed", "shard", "only"])]
    case: Option<PathBuf>,
    /// Print the cases' names instead of running them
    #[arg(long, conflicts_with_all = ["json", "junit"])]
    list: bool,
    /// Use the Verilog in this folder in place of the embedded one
    #[arg(long, value_name = "DIR")]
    rtl: Option<PathBuf>,
    /// Cases to run at once [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_JOBS))]
    jobs: Option<u16>,
    /// Write the results as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Write the results as JUnit XML; - is standard output
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Where shrunk cases and their waveforms go
    #[arg(long, value_name = "DIR", default_value = "twindimm-failures")]
    failures: PathBuf,
}

/// What is kept of a case once it has run.
struct CaseResult {
    name: String,
    seed: Option<u64>,
    requests: usize,
    cycles_compared: u64,
    failed: Option<Failed>,
}

type Builds = BTreeMap<Build, Verilog>;

pub(crate) fn execute(options: &Options) -> Result<(), Failure> {
    let suite = suite(options)?;
    if options.list {
        let names = suite.names().map(|name| name + "\n");
        return output::print(names.collect::<String>());
    }

    let outputs = || {
        [&options.json, &options.junit]
            .into_iter()
            .filter_map(Option::as_deref)
    };
    output::refuse_clashes(options.case.as_deref(), outputs())?;
    let create = |path: &Option<PathBuf>| path.as_deref().map(OutputFile::create).transpose();
    let (json, junit) = (create(&options.json)?, create(&options.junit)?);

    let cores = || thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let jobs = options.jobs.map_or_else(cores, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).build()?;
    let builds = build(options, &suite)?;
    let bus_results = pool.install(|| buses::run(options, &suite))?;
    let (mut results, coverage) = pool.install(|| run(options, &suite, &builds));
    let saved = pool.install(|| failures::investigate(options, &suite, &builds, &mut results));
    results.splice(..0, bus_results);

    if let Some(file) = json {
        file.fill_with_json(&report::json(options, &results, &coverage))?;
    }
    if let Some(file) = junit {
        file.fill(|file| {
            report::junit(&results)
                .serialize(file)
                .map_err(io::Error::other)
        })?;
    }
    let summary = report::summary(&results) + &coverage::summary(&coverage);
    output::summarise(&summary, outputs())?;
    saved?;
    match report::count_failed(&results) {
        0 => Ok(()),
        failed => Err(Failure::Check(format!(
            "{failed} of {}",
            report::count(results.len(), "case")
        ))),
    }
}

fn suite(options: &Options) -> Result<Suite, Failure> {
    let Options {
        seeds, first_seed, ..
    } = *options;
    let suite = if let Some(path) = &options.case {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        Suite::from_iter([Entry::new(name, read_case(path)?)])
    } else if !options.only.is_empty() {
        Suite::of_names(&options.only)?
    } else if first_seed.checked_add(seeds.saturating_sub(1)).is_some() {
        Suite::new((0..seeds).map(|index| first_seed + index))
    } else {
        return Err(Failure::input(format_args!(
            "{seeds} seeds from {first_seed} go past 2^64 - 1"
        )));
    };
    Ok(options.shard.into_iter().fold(suite, Suite::shard))
}

fn read_case(path: &Path) -> Result<Case, Failure> {
    let name = path.display().to_string();
    let refuse = |cause: &str| Failure::input(format_args!("{name}: {cause}"));
    let (mut bytes, limit) = (Vec::new(), LARGEST_CASE_FILE_MIB << 20);
    let size = File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    if size.map_err(|error| refuse(&error.to_string()))? as u64 > limit {
        return Err(refuse(&format!(
            "a case file holds at most {LARGEST_CASE_FILE_MIB} MiB"
        )));
    }
    let text = str::from_utf8(&bytes).map_err(|_| refuse("is not UTF-8 text"))?;
    Ok(Case::from_toml(&name, text)?)
}

fn build(options: &Options, suite: &Suite) -> Result<Builds, Failure> {
    let sources = verilog::sources(options.rtl.as_deref())?;
    let build = |build| Ok((build, verilog::build(&sources, build)?));
    suite.builds().into_iter().map(build).collect()
}

/// That of its controller, behind that of its cache.
fn verilog_of(case: &Case, builds: &Builds) -> Verilog {
    let cache = case.cache_build().map(|cache| builds[&cache].clone());
    (cache.into_iter()).fold(builds[&case.build()].clone(), Verilog::behind)
}

fn run(options: &Options, suite: &Suite, builds: &Builds) -> (Vec<CaseResult>, Coverage) {
    let reached = Mutex::new(Reached::new());
    let bar = progress_bar(suite.entries().len(), "cases");
    let run_one = |entry: &Entry| {
        let (name, case) = (entry.name(), entry.case());
        let verdict = judge(&case, &verilog_of(&case, builds));
        if verdict.fault.is_some() {
            bar.set_message(format!("cases; {name} failed"));
        }
        bar.inc(1);
        reached.lock().expect(NO_PANIC).extend(verdict.reached);
        CaseResult {
            seed: entry.seed(),
            requests: case.requests().len(),
            cycles_compared: verdict.cycles_compared,
            failed: verdict
                .fault
                .map(|fault| Failed::new(options, &name, fault)),
            name,
        }
    };
    // Cases differ widely in length, so each is a job of its own.
    let jobs = suite.entries().par_iter().with_max_len(1);
    let results = jobs.map(run_one).collect();
    (
        results,
        Coverage::new(&reached.into_inner().expect(NO_PANIC)),
    )
}

/// Shows only on a terminal, and clears itself when dropped.
fn progress_bar(length: usize, what: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {elapsed} {pos}/{len} {wide_msg}");
    let bar = ProgressBar::new(length as u64)
        .with_style(style.expect("the template is well formed"))
        .with_message(what)
        .with_finish(ProgressFinish::AndClear);
    bar.tick();
    bar
}
