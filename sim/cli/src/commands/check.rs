//! `twindimm check`.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;
use twindimm_checker::{Checker, LogReader};
use twindimm_controller::Cycle;
use twindimm_harness::datasheet;
use twindimm_memory::activity::Activity;
use twindimm_memory::config;
use twindimm_traces::MAX_TIME;

use crate::Failure;
use crate::options::ConfigOptions;
use crate::output::{OutputFile, refuse_clashes, summarise};
use crate::progress::Meter;
use crate::report::{self, Grouped, Summary};

#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  twindimm run --preset ddr2-800 --commands log.csv\n  twindimm check log.csv --preset ddr2-800"
)]
pub(crate) struct Options {
    /// A command log of ours or a DRAMPower command trace; - is standard input
    log: PathBuf,

    /// Judge and price this many cycles, if that is longer than the log
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true, value_parser = clap::value_parser!(u64).range(..=MAX_TIME))]
    cycles: u64,

    /// Write the results as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,

    #[command(flatten)]
    config: ConfigOptions,
}

const COMMANDS_BETWEEN_PROGRESS: u64 = 1 << 16;

pub(super) fn execute(options: &Options) -> Result<(), Failure> {
    let inputs = [
        Some(options.log.as_path()),
        options.config.config.as_deref(),
    ];
    refuse_clashes(inputs.into_iter().flatten(), options.json.as_deref())?;
    let mut config = options.config.load(config::load)?;
    let mut log = LogReader::open(&options.log, &datasheet(&config))?;
    let json = options
        .json
        .as_deref()
        .map(OutputFile::create)
        .transpose()?;

    let mut next = log.next_command()?;
    if log.is_drampower() {
        // Such a trace is one rank's; the others would seem never to be refreshed.
        (config.memory.channels, config.memory.ranks) = (1, 1);
        config.fbdimm.dimms = config.fbdimm.dimms.min(1);
    }
    let mut checker = Checker::new(&datasheet(&config));
    let mut activity = Activity::new(&config);
    let mut messages = Vec::new();
    let mut meter = Meter::new();
    while let Some(command) = next {
        checker.check(&command);
        activity.record(&command);
        for violation in &checker.violations()[messages.len()..] {
            messages.push(format!("{}:{}: {violation}", log.name(), log.line_number()));
        }
        if checker
            .commands_checked()
            .is_multiple_of(COMMANDS_BETWEEN_PROGRESS)
        {
            meter.show(Some(log.progress()), || {
                format!("cycle {}", Grouped(command.cycle.0))
            });
        }
        next = log.next_command()?;
    }
    drop(meter);
    let end = log.end().max(Cycle(options.cycles));
    checker.finish(end);
    let at_the_end = &checker.violations()[messages.len()..];
    messages.extend(
        at_the_end
            .iter()
            .map(|violation| format!("{}: {violation}", log.name())),
    );

    let (commands, violations) = (checker.commands_checked(), checker.violation_count());
    let totals = activity.totals(end);
    if let Some(json) = json {
        let checks = json!({ "commands_checked": commands, "timing_violations": violations, "messages": messages });
        json.fill_with_json(&report::results(
            &config,
            &totals,
            json!({ "checks": checks }),
        ))?;
    }
    let mut summary = Summary::default();
    summary.row(
        "log",
        format_args!("{}: {} commands", log.name(), Grouped(commands)),
    );
    summary.memory(&config);
    summary.time(&config, &totals);
    summary.activity(&config, &totals);
    summary.row(
        "checks",
        format_args!("{} timing violations", Grouped(violations)),
    );
    summarise(summary.text(), options.json.as_deref().into_iter())?;

    if violations > messages.len() as u64 {
        messages.push(format!("and {} more", violations - messages.len() as u64));
    }
    let rules = match config.is_buffered() {
        true => "the rules of DDR2 or of the link",
        false => "DDR2's rules",
    };
    match violations {
        0 => Ok(()),
        _ => Err(Failure::Check(format!(
            "the log breaks {rules}\n{}",
            messages.join("\n")
        ))),
    }
}
