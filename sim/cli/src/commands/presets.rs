//! `twindimm presets`.

use clap::Args;
use twindimm_memory::config::{preset_text, presets};

use crate::Failure;
use crate::output::print;

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// The preset to print
    name: Option<String>,
}

pub(super) fn execute(options: &Options) -> Result<(), Failure> {
    match &options.name {
        Some(name) => print(preset_text(name)?),
        None => presets()
            .try_for_each(|(name, description)| print(format_args!("{name:<12}{description}\n"))),
    }
}
