//! `twindimm run`.

mod logs;
mod options;
mod window;

use std::cell::Cell;
use std::io::Write;
use std::ops::{ControlFlow, Range};
use std::path::{Path, PathBuf};

use twindimm_checker::LogWriter;
use twindimm_harness::{Outcome, Testbench, Verilog};
use twindimm_memory::engine::{Heartbeat, Replay};
use twindimm_memory::{Config, config, programming};
use twindimm_traces::{CacheShape, ReadOptions, Trace};

use crate::output::{OutputFile, is_standard_stream, refuse_clashes, summarise};
use crate::progress::Meter;
use crate::report::{Grouped, Summary, TEMPERATURE_HEADER, run_results, write_temperatures};
use crate::{Failure, verilog};
use logs::Waves;
use options::Engine;
pub(crate) use options::Options;

pub(super) fn execute(options: &Options) -> Result<(), Failure> {
    refuse_contradictions(options)?;
    let config = options.config.load(config::load_for_controller)?;
    refuse_what_the_memory_lacks(options, &config)?;
    let mut replay = Replay::new(open_trace(options, &config)?, &config)?;
    let json = options
        .json
        .as_deref()
        .map(OutputFile::create)
        .transpose()?;
    let temperatures = (options.temperatures.as_deref())
        .map(OutputFile::create)
        .transpose()?;
    let verilog = match options.engine {
        Engine::Model => None,
        Engine::Cosim => Some(verilog::build(
            &verilog::sources(options.rtl.as_deref())?,
            programming::parameters(&config),
        )?),
    };

    let (outcome, waved, mut files) = simulate(options, &config, verilog.as_ref(), &mut replay)?;

    let trace = replay.trace();
    if let Some(json) = json {
        files.push(
            json.filled(|file| writeln!(file, "{:#}", run_results(&config, trace, &outcome)))?,
        );
    }
    if let (Some(file), Some(series)) = (temperatures, &outcome.statistics.temperatures) {
        files.push(file.filled(|file| {
            writeln!(file, "{TEMPERATURE_HEADER}")?;
            write_temperatures(file, "", series)
        })?);
    }
    // No file is replaced until all are whole.
    files.into_iter().try_for_each(OutputFile::commit)?;
    let mut summary = Summary::default();
    summary.row(
        "trace",
        format_args!("{} ({})", trace.name(), trace.format_name()),
    );
    summary.memory(&config);
    summary.requests(&config, &outcome.statistics);
    summary.activity(&config, &outcome.statistics.activity);
    if let Some(temperatures) = &outcome.statistics.temperatures {
        summary.temperatures(temperatures);
    }
    summary.checks(&outcome, !options.no_check, options.has_data(&config));
    if let Some(vcd) = &options.vcd {
        summary.row("waveforms", describe_waves(options, vcd, waved));
    }
    let printed = summarise(summary.text(), options.outputs());
    verdict(options, &outcome).and(printed)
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
            "the trace and --config cannot both be standard input",
        ));
    }
    if is_standard_stream(&options.mismatch_vcd) {
        return Err(Failure::input(
            "--mismatch-vcd needs a file, since a layout goes beside it",
        ));
    }
    let mismatch_vcd = is_cosim.then_some(options.mismatch_vcd.as_path());
    let waveforms = options.vcd.as_deref().into_iter().chain(mismatch_vcd);
    let layouts: Vec<_> = waveforms.filter_map(Waves::layout_path).collect();
    let outputs = options.outputs().chain(mismatch_vcd);
    refuse_clashes(
        options.inputs(),
        outputs.chain(layouts.iter().map(PathBuf::as_path)),
    )
}

fn refuse_what_the_memory_lacks(options: &Options, config: &Config) -> Result<(), Failure> {
    if options.temperatures.is_some() && !config.is_buffered() {
        return Err(Failure::input(
            "--temperatures needs buffered DIMMs, as in --preset fbdimm-800",
        ));
    }
    if options.no_data && options.needs_frames(config) {
        return Err(Failure::input(
            "--no-data sends no FB-DIMM frames, so it goes with neither --vcd nor fbdimm.bit_error_rate",
        ));
    }
    Ok(())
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

/// A run's outcome, the cycles that its waveforms show, and its logs, which are yet to be committed.
type Simulated = (Outcome, Option<Range<i64>>, Vec<OutputFile>);

fn simulate(
    options: &Options,
    config: &Config,
    verilog: Option<&Verilog>,
    replay: &mut Replay,
) -> Result<Simulated, Failure> {
    let (has_failed, has_data) = (Cell::new(false), options.has_data(config));
    let mut commands = options
        .commands
        .as_deref()
        .map(|path| logs::commands(path, &has_failed))
        .transpose()?;
    let mut requests = options
        .requests
        .as_deref()
        .map(|path| logs::requests(path, &has_failed))
        .transpose()?;
    let mut waves = options
        .vcd
        .as_deref()
        .map(|path| Waves::create(path, &has_failed, config, has_data))
        .transpose()?;

    let mut meter = Meter::new();
    let pulse = |heartbeat: &Heartbeat| {
        meter.show(heartbeat.input, || describe_progress(heartbeat));
        if has_failed.get() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let mut bench = Testbench::new(config)
        .check_protocol(!options.no_check)
        .carry_data(has_data)
        .on_heartbeat(pulse);
    if let Some(verilog) = verilog {
        bench = bench.lockstep(verilog);
    }
    if let Some(log) = &mut commands {
        bench = bench.on_command(|command| log.write(|writer| writer.write(command)));
    }
    if let Some(log) = &mut requests {
        bench = bench
            .on_completion(|completion| log.write(|file| logs::write_request(file, completion)));
    }
    if let Some(waves) = &mut waves {
        bench = bench.on_cycle(options.window(), |cycle, signals| {
            waves.write(cycle, signals)
        });
    }
    let outcome = bench.run(replay)?;

    let waved = waves.as_ref().and_then(Waves::written);
    let mut files = waves.map(Waves::finish).transpose()?.unwrap_or_default();
    files.extend(
        commands
            .map(|log| log.finish(LogWriter::finish))
            .transpose()?,
    );
    files.extend(requests.map(|log| log.finish(Ok)).transpose()?);
    Ok((outcome, waved, files))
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

fn describe_waves(options: &Options, vcd: &Path, waved: Option<Range<i64>>) -> String {
    let Some(Range { start, end }) = waved else {
        return format!(
            "{} is empty: the window lies outside the run",
            vcd.display()
        );
    };
    let mut text = format!("{}, cycles {start}..{end}", vcd.display());
    if options.window.is_none() && end == options.window().end {
        text += " (--window chooses others)";
    }
    if let Some(layout) = Waves::layout_path(vcd) {
        text += &format!("; view with `gtkwave {}`", layout.display());
    }
    text
}

fn verdict(options: &Options, outcome: &Outcome) -> Result<(), Failure> {
    let Some(mut message) = outcome.failure() else {
        return Ok(());
    };
    if let Some(mismatch) = outcome
        .cosim
        .as_ref()
        .and_then(|cosim| cosim.mismatch.as_ref())
    {
        let path = &options.mismatch_vcd;
        message += &match verilog::save_mismatch(mismatch, path) {
            Err(Failure::Input(cause)) => format!("\nwaveforms: {cause}"),
            _ => format!(
                "\nwaveforms: {}; view with `gtkwave {}`",
                path.display(),
                verilog::layout_beside(path).0.display()
            ),
        };
    }
    let needs_input = options.inputs().any(is_standard_stream);
    let hint = if needs_input {
        ", with the same standard input"
    } else {
        ""
    };
    Err(Failure::Check(format!(
        "{message}\nto reproduce{hint}: {}",
        verilog::this_command()
    )))
}
