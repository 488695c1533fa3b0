//! The section that describes the Nanostore study's parts, and the designs that it tries.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// `[nanostore]`: the optimizer's objective, limits and choices. A GB is 10^9 bytes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Nanostore {
    /// What the optimizer seeks.
    pub objective: Objective,
    /// The names of the stores to compare.
    pub stores: Vec<String>,
    /// Where a stack's bandwidth comes from.
    pub bandwidth: Bandwidth,
    /// The requests of each run of the controller.
    pub controller_requests: u32,
    /// Whether a store that is also main memory runs a workload's unified plan.
    pub unified_plans: bool,
    /// A socket's peak power, over its die.
    pub power_limit_w_cm2: f64,
    /// What all links together may carry, for each socket of the largest baseline.
    pub network_limit_gbit_s: f64,
    /// The longest that an interactive workload may take.
    pub response_limit_s: f64,
    /// The fewest cores on a socket.
    pub min_cores: u32,
    /// The most.
    pub max_cores: u32,
    /// The clocks to try.
    pub frequencies_ghz: Vec<f64>,
    /// The issue widths to try.
    pub issue_widths: Vec<u32>,
    /// The sizes of a core's L2 to try.
    pub caches_kib: Vec<u32>,
    /// The speeds of a socket's link to try.
    pub links_gbit_s: Vec<f64>,
    /// The share of a store's ideal lifetime that its wear levelling reaches.
    pub levelling_efficiency: f64,
    /// The baseline's core.
    pub core: BaselineCore,
    /// Ports and switches.
    pub network: Network,
    /// The DIMM beside a store of drives.
    pub memory: MainMemory,
    /// The stores by name, compared or not.
    pub store: BTreeMap<String, Store>,
}

/// What makes one design better than another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Objective {
    /// Less time.
    Performance,
    /// Less energy.
    Efficiency,
    /// A smaller product of the two.
    EnergyDelay,
}

/// Where a stack's bandwidth comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Bandwidth {
    /// Its table.
    Peak,
    /// Runs of the cycle-accurate NVRAM controller.
    Controller,
}

/// `[nanostore.core]`: the baseline's core, and how the others are scaled from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BaselineCore {
    /// Its clock.
    pub frequency_ghz: f64,
    /// Its issue width.
    pub issue_width: u32,
    /// Its L2.
    pub cache_kib: u32,
    /// Its power when busy.
    pub peak_w: f64,
    /// Its power when idle.
    pub idle_w: f64,
    /// Its area without the L2.
    pub area_mm2: f64,
    /// The area of that L2.
    pub cache_mm2: f64,
    /// Multiplies every workload's rates.
    pub speed: f64,
    /// Instructions a clock go with the issue width to this power.
    pub issue_speed_exponent: f64,
    /// Active power goes with the issue width to this power.
    pub issue_power_exponent: f64,
    /// Misses fall with the L2's size to this power.
    pub miss_exponent: f64,
    /// The voltage falls in line with the clock, to this share at 0 GHz.
    pub voltage_floor: f64,
}

/// `[nanostore.network]`: the ports and switches of the fat tree.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Network {
    /// A port's speed.
    pub port_gbit_s: f64,
    /// Its power when busy.
    pub peak_w: f64,
    /// Its power when idle.
    pub idle_w: f64,
    /// The ports of a switch.
    pub switch_ports: u32,
}

/// `[nanostore.memory]`: the DIMM of a socket whose store is on drives.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MainMemory {
    /// Its bandwidth.
    pub bandwidth_gb_s: f64,
    /// Its power when idle.
    pub idle_w: f64,
    /// For each bit that is read or written.
    pub pj_per_bit: f64,
}

/// `[nanostore.store.NAME]`: one kind of unit that holds the data.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Store {
    /// Where it sits.
    pub kind: StoreKind,
    /// A unit's capacity.
    pub capacity_gb: f64,
    /// The numbers of units on a socket to try.
    pub units: Vec<u32>,
    /// A unit's bandwidths to try. The largest is its peak.
    pub bandwidths_gb_s: Vec<f64>,
    /// A unit's power when idle.
    pub idle_w: f64,
    /// For each bit that is read.
    pub read_pj_per_bit: f64,
    /// For each bit that is written.
    pub write_pj_per_bit: f64,
    /// The writes that a cell survives; 0 if it does not wear.
    pub endurance: u64,
    /// The area of the cores' die.
    pub die_mm2: f64,
    /// The NVRAM whose read and write times a run of the controller takes; empty for no run.
    pub cells: String,
}

/// Where a store sits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum StoreKind {
    /// Apart from main memory.
    Drive,
    /// Beside the socket, and is main memory too.
    Dimm,
    /// On the cores' die, with the link, and is main memory too.
    Stack,
}

impl Nanostore {
    /// The stores to compare, with their names.
    pub fn compared(&self) -> impl Iterator<Item = (&str, &Store)> {
        (self.stores.iter()).filter_map(|name| Some((name.as_str(), self.store.get(name)?)))
    }

    /// Whether runs of the controller give this store's bandwidth.
    pub fn measures(&self, store: &Store) -> bool {
        self.bandwidth == Bandwidth::Controller && !store.cells.is_empty()
    }
}
