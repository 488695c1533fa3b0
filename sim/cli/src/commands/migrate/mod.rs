//! `twindimm migrate`.

mod options;
mod results;
mod simulate;
mod table;
mod tee;

use std::io::Write;
use std::{panic, thread};

use twindimm_host::migration::Layout;
use twindimm_memory::config;

use crate::options::refuse_cache;
use crate::output::{OutputFile, summarise};
use crate::progress::Meter;
use crate::watch::Judging;
use crate::{Failure, comparison, verilog};
use options::Engine;
pub(crate) use options::Options;
use simulate::{Run, Setup};

pub(super) fn execute(options: &Options) -> Result<(), Failure> {
    refuse_contradictions(options)?;
    let config = (options.config).load_with(options.sets(), config::load_for_controller)?;
    refuse_cache(&config, "migrate")?;
    let layout = Layout::new(&config)?;
    let json = options
        .json
        .as_deref()
        .map(OutputFile::create)
        .transpose()?;
    let verilog = match options.engine {
        Engine::Model => None,
        Engine::Cosim => Some(verilog::build_for(options.rtl.as_deref(), &config)?),
    };
    let setup = Setup {
        options,
        config: &config,
        layout: &layout,
        judging: Judging {
            checks_protocol: !options.no_check,
            has_data: options.has_data(&config),
            verilog: verilog.as_ref(),
            fault_map: None,
        },
    };

    let mut runs = run_policies(&setup)?;

    let mut files = std::mem::take(&mut runs[0].logs.files);
    if let Some(json) = json {
        files.push(json.filled(|file| writeln!(file, "{:#}", results::json(&setup, &runs)))?);
    }
    // No file is replaced until all are whole.
    files.into_iter().try_for_each(OutputFile::commit)?;
    let printed = summarise(&table::text(&setup, &runs), options.outputs());
    let failure = runs.iter().find_map(|run| {
        let message = (options.watch).explain_failure(&run.outcome, options.inputs())?;
        Some(Failure::Check(format!("with {}: {message}", run.policy)))
    });
    failure.map_or(printed, Err)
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
    comparison::refuse_contradictions(&options.policy, &options.watch, options.inputs())?;
    (options.watch).refuse_clashes(options.inputs(), options.outputs(), is_cosim)
}

/// Each policy has a thread, and reads the traces for itself.
fn run_policies(setup: &Setup) -> Result<Vec<Run>, Failure> {
    let Options { policy, traces, .. } = setup.options;
    let mut inputs: Vec<_> = policy.iter().map(|_| Vec::new()).collect();
    for path in traces {
        for (inputs, input) in inputs.iter_mut().zip(tee::split(path, policy.len())?) {
            inputs.push(input);
        }
    }
    thread::scope(|scope| {
        let mut meter = Some(Meter::new());
        let start = |(&policy, inputs)| {
            let meter = meter.take();
            scope.spawn(move || setup.run(policy, inputs, meter))
        };
        let threads: Vec<_> = policy.iter().zip(inputs).map(start).collect();
        let finished = threads.into_iter().map(|thread| thread.join());
        finished
            .map(|run| run.unwrap_or_else(|cause| panic::resume_unwind(cause)))
            .collect()
    })
}
