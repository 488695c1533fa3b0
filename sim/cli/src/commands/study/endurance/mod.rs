//! `twindimm study endurance`.

mod json;
mod memory;
mod options;
mod table;
mod traces;
mod workload;

use twindimm_memory::config;
use twindimm_studies::endurance::Lifetime;

use crate::Failure;
use crate::output::{OutputFile, refuse_clashes, refuse_shared_input, summarise};
use memory::{Design, Memory};
pub(crate) use options::Options;
use workload::{Rate, Workload};

/// All that the study found.
struct Findings<'a> {
    memory: Memory<'a>,
    workload: Workload,
    rate: Rate,
    lifetimes: [(Design, Lifetime); 4],
}

impl Findings<'_> {
    fn ideal(&self) -> Lifetime {
        Lifetime::ideal(self.memory.lines, self.memory.nvram.endurance)
    }

    fn years(&self, lifetime: &Lifetime) -> f64 {
        lifetime.years(self.rate.line_writes_per_s)
    }
}

pub(super) fn execute(options: &Options) -> Result<(), Failure> {
    refuse_shared_input(options.inputs())?;
    let outputs = || options.json.as_deref().into_iter();
    refuse_clashes(options.inputs(), outputs())?;
    let config = options.config.load(config::load)?;
    let memory = Memory::new(&config, options)?;
    let json_file = outputs().next().map(OutputFile::create).transpose()?;

    let workload = match options.pattern {
        Some(pattern) => Workload::of_pattern(pattern, options.stride, &memory)?,
        None => traces::read(options, &config, &memory)?,
    };
    let lifetime = |design: Design| {
        let found = (design.scheme).lifetime(&workload.profile, memory.nvram.endurance);
        (design, found)
    };
    let findings = Findings {
        rate: workload.rate(options.write_rate),
        lifetimes: memory.designs().map(lifetime),
        memory,
        workload,
    };

    if let Some(file) = json_file {
        file.fill_with_json(&json::results(&config, &findings))?;
    }
    summarise(&table::text(&findings), outputs())
}
