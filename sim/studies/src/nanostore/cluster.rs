//! The time, energy and wear of one workload on one kind of store.

use std::fmt;

use twindimm_memory::config::{Nanostore, Store, StoreKind};

use super::workload::{Kernel, Phase};
use super::{BITS_PER_BYTE, Design, Energy, FatTree, Outcome, PlanKind, Sustained, Use, Workload};
use crate::SECONDS_PER_YEAR;

/// The joules of a GB at 1 pJ a bit.
const JOULES_PER_GB: f64 = BITS_PER_BYTE * 1e-3;

/// What can set a phase's time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    /// All of a socket's.
    Cores,
    /// With the traffic of main memory, unless that is separate.
    Store,
    /// A separate one.
    Memory,
    /// The socket's link.
    Network,
}

impl fmt::Display for Resource {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Cores => "cores",
            Self::Store => "store",
            Self::Memory => "memory",
            Self::Network => "network",
        })
    }
}

/// How long one phase takes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PhaseTime {
    /// The phase's.
    pub name: String,
    /// The seconds for which each resource is busy.
    pub busy_s: [(Resource, f64); 4],
}

impl PhaseTime {
    /// The busiest resource, and its time, which is the phase's.
    pub fn bottleneck(&self) -> (Resource, f64) {
        let busier = |most: (_, f64), next: (_, f64)| if next.1 > most.1 { next } else { most };
        self.busy_s.into_iter().fold(self.busy_s[0], busier)
    }
}

/// What one phase asks of one socket.
struct Load {
    cores_s: f64,
    store_s: f64,
    memory_s: f64,
    network_s: f64,
    store_read_gb: f64,
    store_written_gb: f64,
    memory_gb: f64,
}

/// Sockets with one kind of store, which share a workload's dataset evenly.
#[derive(Clone, Debug)]
pub struct Cluster<'a> {
    pub(super) study: &'a Nanostore,
    pub(super) store: &'a Store,
    pub(super) workload: &'a Workload,
    pub(super) plan: PlanKind,
    phases: Vec<(&'a Phase, Option<&'a Kernel>)>,
    sustained: Option<Sustained>,
    peak_unit_gb_s: f64,
}

impl<'a> Cluster<'a> {
    /// `None` if the store is on drives, and the workload has no separate plan.
    pub fn new(
        study: &'a Nanostore,
        store: &'a Store,
        workload: &'a Workload,
        sustained: Option<Sustained>,
    ) -> Option<Self> {
        use PlanKind::{Separate, Unified};
        let preferred: &[_] = match (store.kind, study.unified_plans) {
            (StoreKind::Drive, _) => &[Separate],
            (_, true) => &[Unified, Separate],
            (_, false) => &[Separate, Unified],
        };
        let plan = *preferred
            .iter()
            .find(|&&it| !workload.plan(it).is_empty())?;
        let kernel = |phase: &Phase| workload.0.kernels.get(phase.kernel.as_ref()?);
        Some(Self {
            study,
            store,
            workload,
            plan,
            phases: Vec::from_iter(workload.plan(plan).iter().map(|it| (it, kernel(it)))),
            sustained,
            peak_unit_gb_s: store.bandwidths_gb_s.iter().copied().fold(0.0, f64::max),
        })
    }

    /// Runs the workload on sockets of this design, whatever the limits.
    pub fn run(&self, design: &Design) -> Outcome {
        let (store, memory) = (self.store, &self.study.memory);
        let (cores, units) = (f64::from(design.cores), f64::from(design.units));
        let sockets = self.sockets(design.units);
        let tree = FatTree::joining(sockets, self.study.network.switch_ports);
        let link = self.link_w(design);
        let dimms = if store.kind == StoreKind::Drive {
            1.0
        } else {
            0.0
        };

        let (mut time_s, mut written_gb, mut active) = (0.0, 0.0, [0.0; 4]);
        for load in self.loads(design) {
            let busy_s = [load.cores_s, load.store_s, load.memory_s, load.network_s];
            time_s += busy_s.into_iter().fold(0.0, f64::max);
            written_gb += load.store_written_gb;
            active[0] += load.cores_s * cores * design.core.active_w;
            active[1] += self.access_j(load.store_read_gb, load.store_written_gb);
            active[2] += load.memory_gb * memory.pj_per_bit * JOULES_PER_GB;
            active[3] += load.network_s * link.active;
        }
        let over_sockets = |idle_w: f64, active_j: f64| Use {
            idle: sockets * idle_w * time_s,
            active: sockets * active_j,
        };
        // The thesis prices the switches as one more link for each of their layers.
        let layers = f64::from(tree.height);
        Outcome {
            design: *design,
            sockets,
            tree,
            time_s,
            energy: Energy {
                cores: over_sockets(cores * design.core.idle_w, active[0]),
                store: over_sockets(units * store.idle_w, active[1]),
                memory: over_sockets(dimms * memory.idle_w, active[2]),
                network: over_sockets(layers * link.idle, layers * active[3]),
            },
            peak_socket_w: self.peak_socket_w(design),
            lifetime_years: self.lifetime_years(design, written_gb / time_s),
        }
    }

    /// The phases of that run.
    pub fn phases(&self, design: &Design) -> Vec<PhaseTime> {
        let timed = |((phase, _), load): (&(&Phase, _), Load)| PhaseTime {
            name: phase.name.clone(),
            busy_s: [
                (Resource::Cores, load.cores_s),
                (Resource::Store, load.store_s),
                (Resource::Memory, load.memory_s),
                (Resource::Network, load.network_s),
            ],
        };
        Vec::from_iter(self.phases.iter().zip(self.loads(design)).map(timed))
    }

    /// Those that the dataset needs with the fewest units on each.
    pub(super) fn most_sockets(&self) -> f64 {
        let counts = self.store.units.iter().map(|&units| self.sockets(units));
        counts.fold(1.0, f64::max)
    }

    fn sockets(&self, units: u32) -> f64 {
        (self.workload.dataset_gb() / self.socket_capacity_gb(units)).max(1.0)
    }

    fn socket_capacity_gb(&self, units: u32) -> f64 {
        f64::from(units) * self.store.capacity_gb
    }

    fn loads(&self, design: &Design) -> impl Iterator<Item = Load> {
        let share_gb = self.workload.dataset_gb() / self.sockets(design.units);
        (self.phases.iter()).map(move |&(phase, kernel)| self.load(design, phase, kernel, share_gb))
    }

    fn load(&self, design: &Design, phase: &Phase, kernel: Option<&Kernel>, share_gb: f64) -> Load {
        let processed_gb = share_gb * phase.processed;
        let of_kernel = |figure: &dyn Fn(&Kernel) -> f64| processed_gb * kernel.map_or(0.0, figure);
        let core = &design.core;
        let reads = share_gb * phase.memory_reads + of_kernel(&|it| it.miss_reads * core.misses);
        let writes = share_gb * phase.memory_writes + of_kernel(&|it| it.miss_writes * core.misses);
        let (file_reads, file_writes) =
            (share_gb * phase.store_reads, share_gb * phase.store_writes);
        let (store_read_gb, store_written_gb, memory_gb) = match self.store.kind {
            StoreKind::Drive => (file_reads, file_writes, reads + writes),
            _ => (file_reads + reads, file_writes + writes, 0.0),
        };

        let store_gb = store_read_gb + store_written_gb;
        let unit_gb_s = match &self.sustained {
            Some(sustained) if store_gb > 0.0 => self.throttled(
                design,
                sustained.gb_s(phase.access, store_written_gb / store_gb),
            ),
            _ => design.unit_gb_s,
        };
        Load {
            cores_s: of_kernel(&|it| core.seconds_per_gb(it)) / f64::from(design.cores),
            store_s: store_gb / (f64::from(design.units) * unit_gb_s),
            memory_s: memory_gb / self.study.memory.bandwidth_gb_s,
            network_s: share_gb * phase.sent * BITS_PER_BYTE / design.link_gbit_s,
            store_read_gb,
            store_written_gb,
            memory_gb,
        }
    }

    /// A measured bandwidth replaces the peak figure. A design's smaller figure still caps it.
    fn throttled(&self, design: &Design, measured_gb_s: f64) -> f64 {
        if design.unit_gb_s < self.peak_unit_gb_s {
            measured_gb_s.min(design.unit_gb_s)
        } else {
            measured_gb_s
        }
    }

    fn access_j(&self, read_gb: f64, written_gb: f64) -> f64 {
        let store = self.store;
        (read_gb * store.read_pj_per_bit + written_gb * store.write_pj_per_bit) * JOULES_PER_GB
    }

    /// A link's watts.
    fn link_w(&self, design: &Design) -> Use {
        let network = &self.study.network;
        let ports = design.link_gbit_s / network.port_gbit_s;
        Use {
            idle: ports * network.idle_w,
            active: ports * (network.peak_w - network.idle_w),
        }
    }

    fn peak_socket_w(&self, design: &Design) -> f64 {
        let cores_w = f64::from(design.cores) * (design.core.idle_w + design.core.active_w);
        if self.store.kind != StoreKind::Stack {
            return cores_w;
        }
        let watts = |writes: f64, gb_s: f64| self.access_j((1.0 - writes) * gb_s, writes * gb_s);
        let access_w = match &self.sustained {
            None => watts(0.0, design.unit_gb_s).max(watts(1.0, design.unit_gb_s)),
            Some(sustained) => (sustained.points())
                .map(|(writes, gb_s)| watts(writes, self.throttled(design, gb_s)))
                .fold(0.0, f64::max),
        };
        let link = self.link_w(design);
        cores_w + f64::from(design.units) * (self.store.idle_w + access_w) + link.idle + link.active
    }

    /// Section 4.2.
    fn lifetime_years(&self, design: &Design, written_gb_s: f64) -> Option<f64> {
        let ideal_gb = self.store.endurance as f64 * self.socket_capacity_gb(design.units);
        let years = self.study.levelling_efficiency * ideal_gb / written_gb_s / SECONDS_PER_YEAR;
        (self.store.endurance > 0 && years.is_finite()).then_some(years)
    }
}
