//! Gets the Verilog twin ready, and saves what it leaves when it differs.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use twindimm_buses as buses;
use twindimm_controller::Build;
use twindimm_harness::{Mismatch, Verilog};
use twindimm_memory::{Config, programming};
use twindimm_verilator::Sources;

use crate::Failure;
use crate::output::{OutputFile, note};

/// The largest build needs well under a millisecond for a clock.
const PATIENCE: Duration = Duration::from_secs(10);

/// The user's edit in `rtl`, or else the embedded Verilog.
pub(crate) fn sources(rtl: Option<&Path>) -> Result<Sources, Failure> {
    Ok(rtl.map_or_else(|| Ok(Sources::embedded()), Sources::from_dir)?)
}

/// A top and its parameters, as in `dram_controller CHANNELS=1 RANKS=2 QUEUE_DEPTH=32`.
pub(crate) fn describe(build: Build) -> String {
    let values = build.parameters().into_iter();
    let values = values.map(|(name, value)| format!(" {name}={value}"));
    format!("{}{}", build.top(), String::from_iter(values))
}

pub(crate) fn build(sources: &Sources, build: impl Into<Build>) -> Result<Verilog, Failure> {
    let build = build.into();
    let verilog = Verilog::build(sources, build, || announce(&describe(build)))?;
    Ok(verilog.with_watchdog(PATIENCE, give_up))
}

pub(crate) fn build_buses(
    sources: &Sources,
    build: buses::Build,
) -> Result<buses::Verilog, Failure> {
    Ok(buses::Verilog::build(sources, build, announce)?.with_watchdog(PATIENCE, give_up))
}

fn announce(top: &str) {
    note(format_args!("Verilating {top}; later runs reuse it"));
}

/// That of `config`'s controller, behind that of its cache.
pub(crate) fn build_for(rtl: Option<&Path>, config: &Config) -> Result<Verilog, Failure> {
    let sources = &sources(rtl)?;
    let memory = build(sources, programming::build(config))?;
    Ok(match programming::cache_build(config) {
        Some(cache) => memory.behind(build(sources, cache)?),
        None => memory,
    })
}

fn give_up(clock: u64) {
    let seconds = PATIENCE.as_secs();
    note(format_args!(
        "FAILED: hang: clock {clock} from reset has kept the Verilog busy for {seconds} s; look for an endless loop\n\
         to reproduce: {}",
        this_command()
    ));
    std::process::exit(1);
}

/// This process's command line, quoted for a shell.
pub(crate) fn this_command() -> String {
    let quote = |word: OsString| {
        let word = word.to_string_lossy();
        let is_plain = |symbol: char| symbol.is_ascii_alphanumeric() || "-_=./:,+".contains(symbol);
        match !word.is_empty() && word.chars().all(is_plain) {
            true => word.into_owned(),
            false => shlex::try_quote(&word).map_or_else(|_| word.to_string(), Into::into),
        }
    };
    std::env::args_os().map(quote).collect::<Vec<_>>().join(" ")
}

/// Where the GTKWave layout for `vcd` goes, and the name by which it finds the VCD.
pub(crate) fn layout_beside(vcd: &Path) -> (PathBuf, String) {
    let name = vcd.file_name().unwrap_or_default().to_string_lossy();
    (vcd.with_extension("gtkw"), name.into_owned())
}

/// Writes the cycles around a mismatch to `path`, and a GTKWave layout beside it.
pub(crate) fn save_mismatch(mismatch: &Mismatch, path: &Path) -> Result<(), Failure> {
    let (layout_path, name) = layout_beside(path);
    let mut layout = OutputFile::create(&layout_path)?;
    OutputFile::create(path)?.fill(|vcd| mismatch.write_waveform(&name, vcd, &mut layout))?;
    layout.commit()
}
