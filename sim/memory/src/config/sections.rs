//! The sections of a configuration. Each field is the TOML key of the same name.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::flash_cache::FlashCache;
use super::fleet_wear::FleetWear;
use super::host::{BottomMost, BufferCache, Disks, Host};
use super::policies::{Linux, PsBc};
use super::{
    AddressMap, Amb, Cache, Change, Fbdimm, Migration, Nanoseconds, Nanostore, Nvram, Os, Power,
    Storage, Thermal, size,
};

/// A whole configuration, with every `"auto"` worked out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Config {
    /// The version of this format.
    pub format_version: u32,
    /// Channels, ranks and the address map.
    pub memory: Memory,
    /// The chips.
    pub device: Device,
    /// The mode registers.
    pub mode: Mode,
    /// The datasheet's timings.
    pub timing: Timing,
    /// The queue and its policies.
    pub controller: Controller,
    /// The refresh policy.
    pub refresh: Refresh,
    /// The power policy at cycle 0.
    pub power: Power,
    /// The core that replays CPU traces.
    pub cpu: Cpu,
    /// The cache that filters valgrind's lackey traces.
    pub lackey: Lackey,
    /// Voltage and currents.
    pub energy: Energy,
    /// The link and its AMBs.
    pub fbdimm: Fbdimm,
    /// The power of an AMB.
    pub amb: Amb,
    /// Temperatures and their governor.
    pub thermal: Thermal,
    /// The server's arrivals, NICs and buses.
    pub host: Host,
    /// Its buffer cache.
    pub buffer_cache: BufferCache,
    /// The windows of that replacement policy.
    pub bottom_most: BottomMost,
    /// Linux's replacement policy.
    pub linux: Linux,
    /// The power-saving replacement policy.
    pub ps_bc: PsBc,
    /// Its disks.
    pub disks: Disks,
    /// Its readahead, clustering and write-back.
    pub os: Os,
    /// The storage devices by name, in use or not; see [`Config::storage_devices`].
    pub storage: BTreeMap<String, Storage>,
    /// Page migration in hybrid memory.
    pub migration: Migration,
    /// The flash disk cache of `study flash-cache`.
    pub flash_cache: FlashCache,
    /// Wear levelling across a fleet of drives.
    pub fleet_wear: FleetWear,
    /// The fault-tolerant cache in front of the memory.
    pub cache: Cache,
    /// The kinds of NVRAM by name, in use or not; see [`Config::nvrams`].
    pub nvram: BTreeMap<String, Nvram>,
    /// The design search of the Nanostore study.
    pub nanostore: Nanostore,
    /// Settings changed while running, as written; see [`Config::power_schedule`].
    #[serde(default)]
    pub change: Vec<Change>,
}

/// `[memory]`: how ranks are arranged and addressed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Memory {
    /// The memories, in the order of their addresses.
    pub kinds: Vec<String>,
    /// Independent channels.
    pub channels: u32,
    /// Ranks on each channel.
    pub ranks: u32,
    /// The order of an address's fields.
    pub address_map: AddressMap,
    /// Whether the bank is XORed with the row's low bits.
    pub bank_xor: bool,
}

/// `[device]`: the chips that make up a rank.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Device {
    /// One chip's capacity.
    pub density_mbit: u32,
    /// One chip's data pins.
    pub width: u32,
    /// Chips side by side in a rank.
    pub chips_per_rank: u32,
}

impl Device {
    /// Banks in a chip.
    pub const fn banks(&self) -> u32 {
        if self.density_mbit >= 1024 { 8 } else { 4 }
    }

    /// Rows in a bank.
    pub const fn rows(&self) -> u32 {
        let bits = (self.density_mbit as u64) << 20;
        (bits / (self.banks() * self.columns() * self.width) as u64) as u32
    }

    /// Columns in a row.
    pub const fn columns(&self) -> u32 {
        1024
    }

    /// JEDEC's tRFC for this density.
    pub(super) const fn jedec_t_rfc(&self) -> Nanoseconds {
        Nanoseconds::from_picoseconds(match self.density_mbit {
            ..=256 => 75_000,
            257..=512 => 105_000,
            513..=1024 => 127_500,
            _ => 195_000,
        })
    }
}

/// `[mode]`: what initialisation writes to the mode registers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mode {
    /// CL, in clocks.
    pub cas_latency: u32,
    /// AL, in clocks.
    pub additive_latency: u32,
    /// Transfers in a burst.
    pub burst_length: u32,
    /// On-die termination; 0 is off.
    pub odt_ohms: u32,
    /// Whether active power-down stops the DLL.
    pub slow_exit: bool,
}

/// `[timing]`: least gaps, unless said otherwise. Fields without a unit are in clocks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Timing {
    /// The clock period.
    pub t_ck_ns: Nanoseconds,
    /// ACT to RD or WR.
    pub t_rcd_ns: Nanoseconds,
    /// PRE to ACT.
    pub t_rp_ns: Nanoseconds,
    /// ACT to PRE.
    pub t_ras_ns: Nanoseconds,
    /// The longest that a row may stay open.
    pub t_ras_max_ns: Nanoseconds,
    /// ACT to ACT in one bank.
    pub t_rc_ns: Nanoseconds,
    /// ACT to ACT in one rank.
    pub t_rrd_ns: Nanoseconds,
    /// The window that holds at most four ACTs.
    pub t_faw_ns: Nanoseconds,
    /// End of write data to PRE.
    pub t_wr_ns: Nanoseconds,
    /// End of write data to RD.
    pub t_wtr_ns: Nanoseconds,
    /// Internal read to PRE.
    pub t_rtp_ns: Nanoseconds,
    /// REF to ACT or REF.
    pub t_rfc_ns: Nanoseconds,
    /// Self-refresh exit to any command but a read.
    pub t_xsnr_ns: Nanoseconds,
    /// The mean interval between refreshes.
    pub t_refi_ns: Nanoseconds,
    /// How long CKE stays low at power-up.
    pub t_power_up_ns: Nanoseconds,
    /// Column command to column command.
    pub t_ccd: u32,
    /// Power-down exit to a command.
    pub t_xp: u32,
    /// Fast exit from active power-down to a read.
    pub t_xard: u32,
    /// Slow exit from active power-down to a read, before AL is subtracted.
    pub t_xards: u32,
    /// Self-refresh exit to a read.
    pub t_xsrd: u32,
    /// The shortest CKE pulse, high or low.
    pub t_cke: u32,
    /// A mode register write to the next command.
    pub t_mrd: u32,
    /// Idle clocks on the data bus when its driver changes.
    pub t_rtrs: u32,
}

/// `[controller]`: the request queue and its policies.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Controller {
    /// Requests that a channel holds.
    pub queue_depth: u32,
    /// Which request goes next.
    pub scheduler: Scheduler,
    /// Cycles after which the oldest request goes first.
    pub starvation_limit: u32,
    /// Queued writes at which a write batch starts.
    pub write_high: u32,
    /// Queued writes at which a write batch may end.
    pub write_low: u32,
    /// When a row is closed.
    pub page_policy: PagePolicy,
    /// Idle cycles before [`PagePolicy::Timeout`] closes a row.
    pub page_timeout: u32,
}

/// The order in which requests are served.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scheduler {
    /// Row hits first, then the oldest.
    FrFcfs,
    /// The oldest.
    Fcfs,
}

/// When a row is closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PagePolicy {
    /// When another row of the bank is needed.
    Open,
    /// After use.
    Closed,
    /// After [`Controller::page_timeout`] idle cycles.
    Timeout,
}

/// `[refresh]`: how far refresh may fall behind.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Refresh {
    /// A busy rank postpones refresh until it owes this many.
    pub max_owed: u32,
}

/// `[cpu]`: the core that replays CPU traces.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cpu {
    /// Core clocks per memory clock.
    pub clock_ratio: f64,
    /// Instructions per core clock.
    pub instructions_per_cycle: u32,
    /// Misses in flight at which the core stalls.
    pub outstanding_misses: u32,
}

/// `[lackey]`: the cache that filters valgrind's lackey traces.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lackey {
    /// Capacity in bytes.
    #[serde(deserialize_with = "size::bytes")]
    pub cache_size: u64,
    /// Lines in a set.
    pub cache_ways: u32,
}

/// `[energy]`: one chip's supply and currents.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Energy {
    /// The supply voltage.
    pub vdd_v: f64,
    /// One bank activating and precharging.
    pub idd0_ma: f64,
    /// Precharge power-down.
    pub idd2p_ma: f64,
    /// Precharge standby.
    pub idd2n_ma: f64,
    /// Active power-down with fast exit.
    pub idd3p_fast_ma: f64,
    /// Active power-down with slow exit.
    pub idd3p_slow_ma: f64,
    /// Active standby.
    pub idd3n_ma: f64,
    /// Reading without pause.
    pub idd4r_ma: f64,
    /// Writing without pause.
    pub idd4w_ma: f64,
    /// Refreshing without pause.
    pub idd5_ma: f64,
    /// Self-refresh.
    pub idd6_ma: f64,
    /// Driving one pin during a burst. The presets' value is an assumption.
    pub io_mw_per_pin: f64,
    /// Terminating one pin during a burst. The presets' value is an assumption.
    pub termination_mw_per_pin: f64,
}
