//! `twindimm rtl`.

use std::path::PathBuf;

use clap::Args;
use twindimm_verilator::Sources;

use crate::Failure;
use crate::output::print;

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// The folder to write; a file there that has been edited is never overwritten
    dir: PathBuf,
}

pub(super) fn execute(Options { dir }: &Options) -> Result<(), Failure> {
    Sources::embedded().write_to(dir)?;
    let list = dir.join("files.f");
    print(format_args!(
        "Wrote the Verilog. {} lists the files; the tops are dram_controller, \
         fbdimm_controller, amb and fbdimm_memory.\n",
        list.display()
    ))
}
