//! Sets the best design on each store beside a conventional server.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};
use twindimm_memory::config::{Nanostore, Objective};

use super::{Cluster, Core, Limit, Outcome, Search, Sustained, Workload};

/// Why a workload has no baseline.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StudyError {
    /// The configuration has no store of that name.
    #[error("its baseline is {0:?}, but there is no [nanostore.store.{0}]")]
    UnknownBaseline(String),
    /// That store cannot run it.
    #[error("its baseline {0:?} is on drives, which need a [[separate]] plan")]
    NoPlan(String),
    /// No design is allowed. Lifting any one of these limits would allow some.
    #[error("no design of its baseline is within {}", describe(.0))]
    OutOfLimits(Vec<Limit>),
}

fn describe(limits: &[Limit]) -> String {
    match limits {
        [] => "the limits, and each breaks several".to_owned(),
        [limit] => format!("the {limit} limit"),
        _ => format!("the {} limits at once", limits.iter().join(" and ")),
    }
}

/// One workload's results.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison<'a> {
    baseline: Search,
    /// Each compared store's name, and its search unless it has no plan to run.
    pub stores: Vec<(&'a str, Option<Search>)>,
}

impl Comparison<'_> {
    /// The best server with the baseline's core and store, by its energy-delay product.
    pub fn baseline(&self) -> &Outcome {
        (self.baseline.best.as_ref()).expect("a comparison has a baseline")
    }

    /// The search that found it.
    pub fn baseline_search(&self) -> &Search {
        &self.baseline
    }
}

/// The settings, with any measured bandwidths.
#[derive(Clone, Debug)]
pub struct Study<'a> {
    settings: &'a Nanostore,
    sustained: BTreeMap<&'a str, Sustained>,
}

impl<'a> Study<'a> {
    /// Every store has its peak figure. `settings` must be as the configuration's loader allows.
    pub fn new(settings: &'a Nanostore) -> Self {
        Self {
            settings,
            sustained: BTreeMap::new(),
        }
    }

    /// Gives each unit of a store this bandwidth, in place of its peak figure.
    pub fn sustain(&mut self, store: &'a str, sustained: Sustained) {
        self.sustained.insert(store, sustained);
    }

    /// Finds the baseline, and then each store's best design.
    pub fn compare(&self, workload: &Workload) -> Result<Comparison<'a>, StudyError> {
        let settings = self.settings;
        let cluster = |name: &str, store| {
            Cluster::new(settings, store, workload, self.sustained.get(name).copied())
        };
        let name = workload.baseline();
        let store = (settings.store.get(name)).ok_or(StudyError::UnknownBaseline(name.into()))?;
        let conventional = cluster(name, store).ok_or(StudyError::NoPlan(name.into()))?;
        // Not the best baseline's sockets: lifting another limit could then tighten this one.
        let network_gbit_s = conventional.most_sockets() * settings.network_limit_gbit_s;
        let its_core = [Core::baseline(&settings.core)];
        let baseline = conventional.optimize(&its_core, Objective::EnergyDelay, network_gbit_s);
        if baseline.best.is_none() {
            return Err(StudyError::OutOfLimits(baseline.held_by));
        }

        let kinds = iproduct!(
            &settings.frequencies_ghz,
            &settings.issue_widths,
            &settings.caches_kib
        )
        .map(|(&clock, &width, &cache)| Core::new(&settings.core, clock, width, cache));
        let kinds = Vec::from_iter(kinds);
        let optimize =
            |cluster: Cluster| cluster.optimize(&kinds, settings.objective, network_gbit_s);
        let stores =
            (settings.compared()).map(|(name, it)| (name, cluster(name, it).map(optimize)));
        Ok(Comparison {
            baseline,
            stores: stores.collect(),
        })
    }
}
