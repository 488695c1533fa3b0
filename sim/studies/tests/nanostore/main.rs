//! The Nanostore study.

mod figures;
mod files;
mod model;
mod optimizer;

use twindimm_memory::config::{self, Nanostore};
use twindimm_studies::nanostore::{Cluster, Core, Design, Outcome, Workload};

/// The preset's section, with `keys` of its own over it.
fn settings(keys: &str) -> Nanostore {
    let sets = Vec::from_iter(
        keys.split_whitespace()
            .map(|key| format!("nanostore.{key}")),
    );
    config::load("nanostore", None, &sets).unwrap().nanostore
}

/// Sockets with the baseline's kind of core.
fn design(study: &Nanostore, cores: u32, units: u32, unit_gb_s: f64, link_gbit_s: f64) -> Design {
    Design {
        core: Core::baseline(&study.core),
        cores,
        units,
        unit_gb_s,
        link_gbit_s,
    }
}

fn run(study: &Nanostore, store: &str, workload: &Workload, design: &Design) -> Outcome {
    let cluster = Cluster::new(study, &study.store[store], workload, None);
    cluster.unwrap().run(design)
}

fn built_in(name: &str) -> Workload {
    Workload::built_in(name).unwrap()
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 1e-9 * expected,
        "{found} is not {expected}"
    );
}
