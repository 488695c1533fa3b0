//! `twindimm run`.

mod options;

use std::io::Write;
use std::path::PathBuf;

use twindimm_memory::cache::FaultMap;
use twindimm_memory::engine::{Heartbeat, Replay};
use twindimm_memory::{Config, config};
use twindimm_traces::{CacheShape, ReadOptions, Trace};

use crate::output::{OutputFile, is_standard_stream, summarise};
use crate::progress::Meter;
use crate::report::{
    Grouped, Summary, TEMPERATURE_HEADER, Usage, require_cache, require_nvram,
    require_temperatures, run_results, write_temperatures, write_wear,
};
use crate::watch::Judging;
use crate::{Failure, verilog};
use options::Engine;
pub(crate) use options::Options;

pub(super) fn execute(options: &Options) -> Result<(), Failure> {
    refuse_contradictions(options)?;
    let config = options.config.load(config::load_for_controller)?;
    refuse_what_the_memory_lacks(options, &config)?;
    let mut replay = Replay::new(open_trace(options, &config)?, &config)?;
    let faults = faults(options, &config)?;
    let create = |path: &Option<PathBuf>| path.as_deref().map(OutputFile::create).transpose();
    let (json, temperatures) = (create(&options.json)?, create(&options.temperatures)?);
    let (wear, saved_faults) = (create(&options.wear)?, create(&options.save_fault_map)?);
    let verilog = match options.engine {
        Engine::Model => None,
        Engine::Cosim => Some(verilog::build_for(options.rtl.as_deref(), &config)?),
    };

    let judging = Judging {
        checks_protocol: !options.no_check,
        has_data: options.has_data(&config),
        verilog: verilog.as_ref(),
        fault_map: faults.as_ref(),
    };
    let mut meter = Meter::new();
    let show =
        move |heartbeat: &Heartbeat| meter.show(heartbeat.input, || describe_progress(heartbeat));
    let requests = options.requests.as_deref();
    let (outcome, logs) = (options.watch).run(&config, judging, requests, &mut replay, show)?;

    let (waves, mut files) = (options.watch.describe_waves(&logs), logs.files);
    let (trace, fault_map) = (replay.trace(), options.fault_map.as_deref());
    if let Some(json) = json {
        let results = run_results(&config, trace, &outcome, fault_map);
        files.push(json.filled(|file| writeln!(file, "{results:#}"))?);
    }
    if let (Some(file), Some(series)) = (temperatures, &outcome.statistics.temperatures) {
        files.push(file.filled(|file| {
            writeln!(file, "{TEMPERATURE_HEADER}")?;
            write_temperatures(file, "", series)
        })?);
    }
    if let Some(file) = wear {
        files.push(file.filled(|file| write_wear(file, &config, &outcome.statistics.nvrams))?);
    }
    if let (Some(file), Some(faults)) = (saved_faults, &faults) {
        files.push(file.filled(|file| faults.write(file))?);
    }
    // No file is replaced until all are whole.
    files.into_iter().try_for_each(OutputFile::commit)?;
    let mut summary = Summary::default();
    summary.row(
        "trace",
        format_args!("{} ({})", trace.name(), trace.format_name()),
    );
    summary.memory(&config);
    if let Some(totals) = &outcome.statistics.cache {
        summary.cache(&config, totals, fault_map);
    }
    summary.requests(&config, &outcome.statistics);
    summary.activity(&config, Usage::of_run(&outcome.statistics));
    if let Some(temperatures) = &outcome.statistics.temperatures {
        summary.temperatures(temperatures);
    }
    summary.checks(&outcome, judging.checks_protocol, judging.has_data);
    if let Some(waves) = waves {
        summary.row("waveforms", waves);
    }
    let printed = summarise(summary.text(), options.outputs());
    let failure = options.watch.explain_failure(&outcome, options.inputs());
    failure.map_or(printed, |message| Err(Failure::Check(message)))
}

fn refuse_contradictions(options: &Options) -> Result<(), Failure> {
    let is_cosim = options.engine == Engine::Cosim;
    if options.rtl.is_some() && !is_cosim {
        return Err(Failure::input(
            "--rtl needs --engine cosim: the model engine runs no Verilog",
        ));
    }
    if options.no_data && is_cosim {
        return Err(Failure::input(
            "--no-data needs --engine model: the Verilog always carries data",
        ));
    }
    if options
        .inputs()
        .filter(|path| is_standard_stream(path))
        .count()
        > 1
    {
        return Err(Failure::input(
            "only one of the trace, --config and --fault-map can be standard input",
        ));
    }
    (options.watch).refuse_clashes(options.inputs(), options.outputs(), is_cosim)
}

fn refuse_what_the_memory_lacks(options: &Options, config: &Config) -> Result<(), Failure> {
    if options.temperatures.is_some() {
        require_temperatures(config)?;
    }
    if options.wear.is_some() {
        require_nvram(config)?;
    }
    if options.fault_map.is_some() {
        require_cache(config, "--fault-map")?;
    }
    if options.save_fault_map.is_some() {
        require_cache(config, "--save-fault-map")?;
    }
    match options.watch.need_for_data(config) {
        Some(need) if options.no_data => Err(Failure::input(format_args!("--no-data {need}"))),
        _ => Ok(()),
    }
}

/// Those of the cache's SRAM, if there is a cache.
fn faults(options: &Options, Config { cache, .. }: &Config) -> Result<Option<FaultMap>, Failure> {
    Ok(match &options.fault_map {
        Some(path) => Some(FaultMap::read(path, cache)?),
        None => cache.enabled.then(|| FaultMap::generate(cache)),
    })
}

fn open_trace(options: &Options, config: &Config) -> Result<Trace, Failure> {
    let mut read = ReadOptions::default();
    read.format = options.format;
    read.time_unit = options.time_unit.unwrap_or_default();
    read.clock_period_ps = config.timing.t_ck_ns.picoseconds();
    read.lackey_cache = CacheShape {
        size_bytes: config.lackey.cache_size,
        ways: config.lackey.cache_ways,
    };
    Ok(match &options.trace {
        Some(path) => Trace::open(path, &read)?,
        None => Trace::example(&read)?,
    })
}

fn describe_progress(heartbeat: &Heartbeat) -> String {
    let [completed, cycle] = [heartbeat.completed, heartbeat.cycle.0].map(Grouped);
    match heartbeat.next_arrival {
        Some(next) => format!(
            "{completed} requests, cycle {cycle}, next request at {}",
            Grouped(next.0)
        ),
        None => format!("{completed} requests, cycle {cycle}"),
    }
}
