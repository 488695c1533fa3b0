//! `twindimm host`.

mod devices;
mod feed;
mod options;
mod results;
mod simulate;
mod table;

use std::io::Write;
use std::path::PathBuf;
use std::{panic, thread};

use twindimm_host::Frames;
use twindimm_host::storage::DeviceMap;
use twindimm_memory::config;
use twindimm_traces::block::BlockTrace;

use crate::options::refuse_cache;
use crate::output::{OutputFile, note, summarise};
use crate::progress::Meter;
use crate::report::require_temperatures;
use crate::{Failure, comparison, verilog};
use feed::Broadcast;
use options::Engine;
pub(crate) use options::Options;
use simulate::{Run, Setup};

pub(super) fn execute(options: &Options) -> Result<(), Failure> {
    refuse_contradictions(options)?;
    let config = options
        .config
        .load_with(options.sets(), config::load_for_controller)?;
    refuse_cache(&config, "host")?;
    if let Some((name, _)) = config.nvrams().next() {
        return Err(Failure::input(format!(
            "host keeps its buffer cache in DRAM alone, but memory.kinds has {name:?}; \
             `twindimm migrate` runs block traces on a hybrid memory"
        )));
    }
    if options.temperatures.is_some() {
        require_temperatures(&config)?;
    }
    if options.engine == Engine::Tlm && config.fbdimm.bit_error_rate > 0.0 {
        return Err(Failure::input(
            "fbdimm.bit_error_rate needs --engine model or cosim: tlm has no link frames",
        ));
    }
    let frames = Frames::new(&config)?;
    let mut trace = BlockTrace::open(&options.traces, &options.reading())?;
    let create = |path: &Option<PathBuf>| path.as_deref().map(OutputFile::create).transpose();
    let (json, temperatures) = (create(&options.json)?, create(&options.temperatures)?);
    let activity = create(&options.activity)?;
    let verilog = match options.engine {
        Engine::Model | Engine::Tlm => None,
        Engine::Cosim => Some(verilog::build_for(options.rtl.as_deref(), &config)?),
    };
    let setup = Setup {
        options,
        config: &config,
        frames: &frames,
        verilog: verilog.as_ref(),
    };

    let mut map = DeviceMap::new(&config);
    let mut runs = run_policies(&setup, &mut trace, &mut map)?;
    for warning in map.warnings() {
        note(format_args!("warning: {warning}"));
    }

    let mut files = std::mem::take(&mut runs[0].logs.files);
    if let Some(json) = json {
        files.push(
            json.filled(|file| writeln!(file, "{:#}", results::json(&setup, &trace, &map, &runs)))?,
        );
    }
    if let Some(csv) = temperatures {
        files.push(csv.filled(|file| results::write_temperatures(file, &runs))?);
    }
    if let Some(csv) = activity {
        files.push(csv.filled(|file| devices::write_activity(file, &runs))?);
    }
    // No file is replaced until all are whole.
    files.into_iter().try_for_each(OutputFile::commit)?;
    let printed = summarise(&table::text(&setup, &trace, &map, &runs), options.outputs());
    verdict(options, &runs).and(printed)
}

fn refuse_contradictions(options: &Options) -> Result<(), Failure> {
    let (engine, policies) = (options.engine, &options.policy);
    let has_logs = options.watch.outputs().next().is_some();
    let contradictions = [
        (
            options.rtl.is_some() && engine != Engine::Cosim,
            "--rtl needs --engine cosim: the other engines run no Verilog",
        ),
        (
            (has_logs || options.data) && engine == Engine::Tlm,
            "--commands, --vcd and --data need --engine model or cosim: tlm has no single commands",
        ),
    ];
    if let Some((_, message)) = contradictions.into_iter().find(|&(holds, _)| holds) {
        return Err(Failure::input(message));
    }
    comparison::refuse_contradictions(policies, &options.watch, options.inputs())?;
    (options.watch).refuse_clashes(options.inputs(), options.outputs(), engine == Engine::Cosim)
}

/// Each policy has a thread, and this one reads the trace for all.
fn run_policies(
    setup: &Setup,
    trace: &mut BlockTrace,
    map: &mut DeviceMap,
) -> Result<Vec<Run>, Failure> {
    thread::scope(|scope| {
        let (mut broadcast, mut meter) = (Broadcast::default(), Some(Meter::new()));
        let start = |&policy| {
            let (feed, meter) = (broadcast.subscribe(), meter.take());
            scope.spawn(move || setup.run(policy, feed, meter))
        };
        let threads: Vec<_> = setup.options.policy.iter().map(start).collect();
        broadcast.send(trace, map, setup.options);
        let finished = threads.into_iter().map(|thread| thread.join());
        finished
            .map(|run| run.unwrap_or_else(|cause| panic::resume_unwind(cause)))
            .collect()
    })
}

/// Fails as the first policy does that fails.
fn verdict(options: &Options, runs: &[Run]) -> Result<(), Failure> {
    let failure = |run: &Run| {
        let message = (options.watch).explain_failure(run.outcome.as_ref()?, options.inputs())?;
        Some(format!("with {}: {message}", run.policy))
    };
    runs.iter()
        .find_map(failure)
        .map_or(Ok(()), |message| Err(Failure::Check(message)))
}
