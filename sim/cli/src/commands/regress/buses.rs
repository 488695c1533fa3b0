//! The cases of the AXI and APB ports. They have a testbench of their own, and are not shrunk.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use twindimm_buses::Entry;
use twindimm_regress::Suite;

use super::{CaseResult, Failed, Options, progress_bar};
use crate::{Failure, verilog};

pub(super) fn run(options: &Options, suite: &Suite) -> Result<Vec<CaseResult>, Failure> {
    let sources = verilog::sources(options.rtl.as_deref())?;
    let mut builds = BTreeMap::new();
    for build in BTreeSet::from_iter(suite.buses().iter().map(Entry::build)) {
        builds.insert(build, verilog::build_buses(&sources, build)?);
    }

    let bar = progress_bar(suite.buses().len(), "bus cases");
    let run_one = |entry: &Entry| {
        let (name, case) = (entry.name(), entry.case());
        let verdict = twindimm_buses::run(&case, &builds[&case.build]);
        bar.inc(1);
        CaseResult {
            seed: entry.seed(),
            requests: case.bursts(),
            cycles_compared: verdict.cycles_compared,
            failed: (verdict.fault).map(|fault| Failed::new(options, &name, fault.into())),
            name,
        }
    };
    let jobs = suite.buses().par_iter().with_max_len(1);
    Ok(jobs.map(run_one).collect())
}
