//! What `run` and `host` write while the controller runs, and what they say when a check fails.

mod logs;
mod window;

use std::cell::{Cell, RefCell};
use std::ops::{ControlFlow, Range};
use std::path::{Path, PathBuf};

use clap::Args;
use twindimm_checker::LogWriter;
use twindimm_harness::{Outcome, Testbench, Verilog};
use twindimm_memory::Config;
use twindimm_memory::cache::FaultMap;
use twindimm_memory::engine::{Client, Extras, Heartbeat};

use crate::output::{self, OutputFile, is_standard_stream};
use crate::{Failure, verilog};
use logs::Waves;

pub(crate) const FIRST_CYCLES: Range<i64> = 0..1_000_000;

#[derive(Debug, Args)]
pub(crate) struct WatchOptions {
    /// Write the command log, as CSV
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(crate) commands: Option<PathBuf>,

    /// Write waveforms, and a GTKWave layout beside them
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(crate) vcd: Option<PathBuf>,

    /// The cycles in the waveforms, B excluded; reset..B shows initialisation [default: 0..1e6]
    #[arg(long, value_name = "A..B", requires = "vcd", allow_hyphen_values = true, value_parser = window::parse, help_heading = "Output")]
    window: Option<Range<i64>>,

    /// Where the cycles around a mismatch go
    #[arg(
        long,
        value_name = "FILE",
        default_value = "mismatch.vcd",
        help_heading = "Output"
    )]
    mismatch_vcd: PathBuf,
}

/// How one run is judged.
#[derive(Clone, Copy)]
pub(crate) struct Judging<'a> {
    pub(crate) checks_protocol: bool,
    pub(crate) has_data: bool,
    pub(crate) verilog: Option<&'a Verilog>,
    /// The faults that a cache must withstand, unless the configuration generates them.
    pub(crate) fault_map: Option<&'a FaultMap>,
}

#[derive(Default)]
pub(crate) struct Logs {
    /// Whole, but yet to be committed.
    pub(crate) files: Vec<OutputFile>,
    /// The cycles that the waveforms show.
    waved: Option<Range<i64>>,
}

impl WatchOptions {
    pub(crate) fn outputs(&self) -> impl Iterator<Item = &Path> {
        [&self.commands, &self.vcd]
            .into_iter()
            .filter_map(Option::as_deref)
    }

    pub(crate) fn window(&self) -> Range<i64> {
        self.window.clone().unwrap_or(FIRST_CYCLES)
    }

    /// What is wrong with a run without data, where [`Testbench::run`] carries it unasked.
    pub(crate) fn need_for_data(&self, config: &Config) -> Option<&'static str> {
        let shows_data = self.vcd.is_some() && Testbench::shows_only_data(config);
        (shows_data || Extras::default().flips_bits(config)).then(|| match config.is_buffered() {
            true => {
                "sends no FB-DIMM frames, so it goes with neither --vcd nor fbdimm.bit_error_rate"
            }
            false => "leaves the cache's SRAM out, so it does not go with --vcd",
        })
    }

    /// Refuses two uses of one file, among these and the files that go with waveforms.
    pub(crate) fn refuse_clashes<'a>(
        &'a self,
        inputs: impl Iterator<Item = &'a Path>,
        outputs: impl Iterator<Item = &'a Path>,
        is_cosim: bool,
    ) -> Result<(), Failure> {
        if is_standard_stream(&self.mismatch_vcd) {
            return Err(Failure::input(
                "--mismatch-vcd needs a file, since a layout goes beside it",
            ));
        }
        let mismatch_vcd = is_cosim.then_some(self.mismatch_vcd.as_path());
        let waveforms = self.vcd.as_deref().into_iter().chain(mismatch_vcd);
        let layouts: Vec<_> = waveforms.filter_map(Waves::layout_path).collect();
        let (inputs, mut outputs): (Vec<&Path>, Vec<&Path>) = (inputs.collect(), outputs.collect());
        outputs.extend(
            mismatch_vcd
                .into_iter()
                .chain(layouts.iter().map(PathBuf::as_path)),
        );
        output::refuse_clashes(inputs, outputs)
    }

    /// Runs `client` with these logs open, and one of `requests`. `show` gets the heartbeats.
    pub(crate) fn run(
        &self,
        config: &Config,
        judging: Judging,
        requests: Option<&Path>,
        client: &mut impl Client,
        mut show: impl FnMut(&Heartbeat),
    ) -> Result<(Outcome, Logs), Failure> {
        let has_failed = Cell::new(false);
        let commands = (self.commands.as_deref())
            .map(|path| logs::commands(path, &has_failed, config).map(RefCell::new))
            .transpose()?;
        let mut requests = requests
            .map(|path| logs::requests(path, &has_failed))
            .transpose()?;
        let mut waves = (self.vcd.as_deref())
            .map(|path| Waves::create(path, &has_failed, config, judging.has_data))
            .transpose()?;

        let mut bench = Testbench::new(config)
            .check_protocol(judging.checks_protocol)
            .carry_data(judging.has_data)
            .on_heartbeat(|heartbeat| {
                show(heartbeat);
                match has_failed.get() {
                    true => ControlFlow::Break(()),
                    false => ControlFlow::Continue(()),
                }
            });
        if let Some(verilog) = judging.verilog {
            bench = bench.lockstep(verilog);
        }
        if let Some(faults) = judging.fault_map {
            bench = bench.fault_map(faults);
        }
        if let Some(log) = &commands {
            bench = bench
                .on_command(|command| log.borrow_mut().write(|writer| writer.write(command)))
                .on_nvram_command(|command| {
                    log.borrow_mut().write(|writer| writer.write_nvram(command))
                });
        }
        if let Some(log) = &mut requests {
            bench = bench.on_completion(|completion| {
                log.write(|file| logs::write_request(file, config, completion))
            });
        }
        if let Some(waves) = &mut waves {
            bench = bench.on_cycle(self.window(), |cycle, signals| waves.write(cycle, signals));
        }
        let outcome = bench.run(client)?;

        let waved = waves.as_ref().and_then(Waves::written);
        let mut files = waves.map(Waves::finish).transpose()?.unwrap_or_default();
        files.extend(
            commands
                .map(|log| log.into_inner().finish(LogWriter::finish))
                .transpose()?,
        );
        files.extend(requests.map(|log| log.finish(Ok)).transpose()?);
        Ok((outcome, Logs { files, waved }))
    }

    /// The summary's line about the waveforms, if there are any.
    pub(crate) fn describe_waves(&self, logs: &Logs) -> Option<String> {
        let vcd = self.vcd.as_deref()?;
        let Some(Range { start, end }) = logs.waved else {
            return Some(format!(
                "{} is empty: the window lies outside the run",
                vcd.display()
            ));
        };
        let mut text = format!("{}, cycles {start}..{end}", vcd.display());
        if self.window.is_none() && end == FIRST_CYCLES.end {
            text += " (--window chooses others)";
        }
        Some(text + &viewing_hint(vcd))
    }

    /// Why the run failed and how to repeat it, if it did. A mismatch's waveforms are saved.
    pub(crate) fn explain_failure<'a>(
        &self,
        outcome: &Outcome,
        mut inputs: impl Iterator<Item = &'a Path>,
    ) -> Option<String> {
        let mut message = outcome.failure()?;
        if let Some(mismatch) = (outcome.cosim.as_ref()).and_then(|cosim| cosim.mismatch.as_ref()) {
            let path = &self.mismatch_vcd;
            message += &match verilog::save_mismatch(mismatch, path) {
                Err(Failure::Input(cause)) => format!("\nwaveforms: {cause}"),
                _ => format!("\nwaveforms: {}{}", path.display(), viewing_hint(path)),
            };
        }
        let hint = if inputs.any(is_standard_stream) {
            ", with the same standard input"
        } else {
            ""
        };
        Some(format!(
            "{message}\nto reproduce{hint}: {}",
            verilog::this_command()
        ))
    }
}

fn viewing_hint(vcd: &Path) -> String {
    let hint = |layout: PathBuf| format!("; view with `gtkwave {}`", layout.display());
    Waves::layout_path(vcd).map(hint).unwrap_or_default()
}
