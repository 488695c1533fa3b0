//! A socket's design, and what a cluster of such sockets achieves.

use super::{Core, FatTree};

/// What the optimizer chooses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Design {
    /// The kind of core.
    pub core: Core,
    /// How many a socket has.
    pub cores: u32,
    /// The store's units on a socket.
    pub units: u32,
    /// One unit's listed bandwidth. A measured one may take its place in a run.
    pub unit_gb_s: f64,
    /// The socket's link, each way.
    pub link_gbit_s: f64,
}

/// One part's energy, in joules over all sockets.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Use {
    /// For being on.
    pub idle: f64,
    /// For its work.
    pub active: f64,
}

/// The parts of Figure 3.18.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Energy {
    /// With their caches.
    pub cores: Use,
    /// With its use as main memory.
    pub store: Use,
    /// Zero unless it is separate.
    pub memory: Use,
    /// Links and switches.
    pub network: Use,
}

impl Energy {
    /// Each part with its name.
    pub fn parts(&self) -> [(&'static str, Use); 4] {
        [
            ("cores", self.cores),
            ("store", self.store),
            ("memory", self.memory),
            ("network", self.network),
        ]
    }

    /// All of them, in joules.
    pub fn total(&self) -> f64 {
        let parts = self.parts().into_iter();
        parts.map(|(_, part)| part.idle + part.active).sum()
    }
}

/// One run of a workload, on enough sockets to hold its dataset.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// Each socket's.
    pub design: Design,
    /// At least 1. The last counts in part, as in Figure 3.17.
    pub sockets: f64,
    /// What joins them.
    pub tree: FatTree,
    /// The sum over the phases.
    pub time_s: f64,
    /// Over that time.
    pub energy: Energy,
    /// A socket's power with everything on its die busy.
    pub peak_socket_w: f64,
    /// Until a socket's store wears out, if the workload repeats; `None` if it never does.
    pub lifetime_years: Option<f64>,
}

/// One outcome over another: the columns of Figure 3.17. More is better in the first three.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gains {
    /// Of one over the time.
    pub performance: f64,
    /// Of one over the energy.
    pub efficiency: f64,
    /// Of one over their product.
    pub energy_delay: f64,
    /// The thesis's Node.
    pub sockets: f64,
    /// Its OPS: the instructions that all cores could issue in a second.
    pub operations: f64,
    /// Its DS: the listed bandwidth of all units, even if a measured one set the time.
    pub store_bandwidth: f64,
    /// Its Net: that of all links.
    pub network_bandwidth: f64,
}

impl Outcome {
    /// This over `baseline`.
    pub fn gains_over(&self, baseline: &Self) -> Gains {
        let in_all = |each: fn(&Design) -> f64| {
            (self.sockets * each(&self.design)) / (baseline.sockets * each(&baseline.design))
        };
        let performance = baseline.time_s / self.time_s;
        let efficiency = baseline.energy.total() / self.energy.total();
        Gains {
            performance,
            efficiency,
            energy_delay: performance * efficiency,
            sockets: in_all(|_| 1.0),
            operations: in_all(|it| {
                f64::from(it.cores) * f64::from(it.core.issue_width) * it.core.frequency_ghz
            }),
            store_bandwidth: in_all(|it| f64::from(it.units) * it.unit_gb_s),
            network_bandwidth: in_all(|it| it.link_gbit_s),
        }
    }
}
