//! `twindimm study nanostore`.

mod controller;
mod json;
mod options;
mod table;

use std::path::{Path, PathBuf};

use twindimm_memory::config;
use twindimm_studies::nanostore::{Comparison, Search, Study, Sustained, Workload};
use twindimm_traces::input::read_text;

use crate::Failure;
use crate::output::{OutputFile, is_standard_stream, print, refuse_clashes, summarise};
pub(crate) use options::Options;

/// A store's name, and what the controller sustained with its cells.
type Measured<'a> = (&'a str, Sustained);

/// What the study found for one workload.
struct Finding<'a> {
    name: String,
    workload: Workload,
    comparison: Comparison<'a>,
}

impl Finding<'_> {
    /// The stores that have a plan to run.
    fn searches(&self) -> impl Iterator<Item = (&str, &Search)> {
        (self.comparison.stores.iter()).filter_map(|(name, search)| Some((*name, search.as_ref()?)))
    }
}

pub(super) fn execute(options: &Options) -> Result<(), Failure> {
    if let Some(text) = options.print.as_deref().and_then(Workload::built_in_text) {
        return print(text);
    }
    if options.inputs().filter(|it| is_standard_stream(it)).count() > 1 {
        return Err(Failure::input(
            "only one of the workloads and --config can be standard input",
        ));
    }
    let outputs = || options.json.as_deref().into_iter();
    refuse_clashes(options.inputs(), outputs())?;
    let config = options.config.load_with(options.keys(), config::load)?;
    let workloads = workloads(options)?;
    let json_file = outputs().next().map(OutputFile::create).transpose()?;

    let baselines = Vec::from_iter(workloads.iter().map(|(_, workload)| workload.baseline()));
    let measured = controller::measure(&config, &baselines)?;
    let mut study = Study::new(&config.nanostore);
    for &(store, sustained) in &measured {
        study.sustain(store, sustained);
    }
    let compare = |(name, workload)| match study.compare(&workload) {
        Ok(comparison) => Ok(Finding {
            name,
            workload,
            comparison,
        }),
        Err(error) => Err(Failure::input(format_args!("{name}: {error}"))),
    };
    let findings: Vec<_> = workloads
        .into_iter()
        .map(compare)
        .collect::<Result<_, _>>()?;

    if let Some(file) = json_file {
        file.fill_with_json(&json::results(&config, &measured, &findings))?;
    }
    summarise(
        &table::text(&config.nanostore, &measured, &findings),
        outputs(),
    )
}

fn workloads(options: &Options) -> Result<Vec<(String, Workload)>, Failure> {
    let built_in = Vec::from_iter(Workload::built_in_names().map(PathBuf::from));
    let chosen = match options.workloads.is_empty() {
        true => &built_in,
        false => &options.workloads,
    };
    (chosen.iter())
        .map(|path| Ok((path.display().to_string(), read_workload(path)?)))
        .collect()
}

fn read_workload(path: &Path) -> Result<Workload, Failure> {
    let name = path.display();
    if let Some(workload) = path.to_str().and_then(Workload::built_in) {
        return Ok(workload);
    }
    if !is_standard_stream(path) && path.try_exists().is_ok_and(|exists| !exists) {
        let names = Vec::from_iter(Workload::built_in_names()).join(", ");
        return Err(Failure::input(format_args!(
            "{name} is not a file, nor one of the workloads {names}"
        )));
    }
    Workload::parse(&read_text(path)?)
        .map_err(|error| Failure::input(format_args!("{name}: {error}")))
}
