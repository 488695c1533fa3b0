//! `twindimm rtl`.

mod names;
mod setup;

use std::path::PathBuf;

use clap::Args;
use twindimm_memory::{Config, config};
use twindimm_verilator::Sources;

use crate::Failure;
use crate::options::ConfigOptions;
use crate::output::print;
use crate::report::Summary;
use crate::verilog::describe;
use setup::Setup;

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// The folder to write; a file there with other content is never overwritten
    dir: PathBuf,

    #[command(flatten)]
    config: ConfigOptions,
}

pub(super) fn execute(Options { dir, config }: &Options) -> Result<(), Failure> {
    let config = config.load(config::load_for_controller)?;
    if config.has_dram() && (config.device.density_mbit, config.device.width) == (256, 16) {
        return Err(Failure::input(
            "a 256 Mb x16 chip has 512 columns and the controller addresses 1024, so lines would \
             overwrite each other; choose another device.width or device.density_mbit",
        ));
    }
    let setup = Setup::new(&config);
    Sources::embedded().write_with(dir, &setup.files())?;

    let mut summary = Summary::default();
    summary.row("sources", dir.join("files.f").display());
    summary.row("top", describe(setup.memory));
    if let Some(cache) = setup.cache {
        summary.row("cache", describe(cache));
    }
    let period_ns = config.timing.t_ck_ns.picoseconds() as f64 / 1e3;
    summary.row(
        "clock",
        format_args!("{period_ns} ns; for any other, set timing.t_ck_ns"),
    );
    let (count, files) = (setup.writes.len(), dir.join("twindimm_setup"));
    summary.row(
        "registers",
        format_args!("{count} writes, in {}.hex, .h and .json", files.display()),
    );
    for limit in limits(&config) {
        summary.row("note", limit);
    }
    print(summary.text())
}

/// What the simulator's host does for this configuration, and the writes do not.
fn limits(config: &Config) -> impl Iterator<Item = &'static str> {
    [
        (
            config.nvrams().next().is_some(),
            "the writes are for a new NVRAM; a used one needs its saved Start and Gap",
        ),
        (
            config.cache.enabled,
            "the writes are for an SRAM with no faults; any other needs the self-test",
        ),
        (
            config.has_dram() && !config.power_schedule().is_empty(),
            "the writes leave out the [[change]] blocks, which apply during a run",
        ),
    ]
    .into_iter()
    .filter_map(|(applies, limit)| applies.then_some(limit))
}
