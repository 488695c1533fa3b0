//! The subcommands, one module each.

mod check;
mod generate;
mod host;
mod migrate;
mod presets;
mod regress;
mod rtl;
mod run;
mod study;

use clap::Subcommand;

use crate::Failure;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Run memory requests through the controller
    Run(Box<run::Options>),
    /// Judge a command log against the rules of DDR2 or NVRAM, and price its energy
    Check(check::Options),
    /// Run directed and seeded random regressions in lockstep
    Regress(regress::Options),
    /// Run block I/O through a buffer cache, DMA engines, memory and disks
    Host(Box<host::Options>),
    /// Migrate pages in a hybrid memory, under each of several policies
    Migrate(Box<migrate::Options>),
    /// Work out an analytic model
    #[command(subcommand)]
    Study(study::Study),
    /// Write a synthetic trace
    Generate(generate::Options),
    /// List the presets, or print one as commented TOML
    Presets(presets::Options),
    /// Write the Verilog sources, a file list, and a configuration's parameters and registers
    Rtl(rtl::Options),
}

impl Command {
    pub(crate) fn execute(self) -> Result<(), Failure> {
        match self {
            Self::Run(options) => run::execute(&options),
            Self::Check(options) => check::execute(&options),
            Self::Regress(options) => regress::execute(&options),
            Self::Host(options) => host::execute(&options),
            Self::Migrate(options) => migrate::execute(&options),
            Self::Study(study) => study::execute(&study),
            Self::Generate(options) => generate::execute(&options),
            Self::Presets(options) => presets::execute(&options),
            Self::Rtl(options) => rtl::execute(&options),
        }
    }
}
