//! The section that describes wear levelling across a fleet of drives.

use serde::{Deserialize, Serialize};
use twindimm_controller::nvram::Feistel;

use super::nvram::feistel_keys;
use super::size;

/// `[fleet_wear]`: the planners, the network and the drives.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FleetWear {
    /// The bytes that are counted and migrated together.
    #[serde(deserialize_with = "size::bytes")]
    pub block_size: u64,
    /// The blocks of every volume that no drive sees.
    pub cached_blocks: Vec<u64>,
    /// The time between plans.
    pub interval_s: f64,
    /// An interval is expected to repeat the one this long before it.
    pub look_back_s: f64,
    /// What is taken from that one.
    pub look_back_for: LookBack,
    /// The share of an interval over which a plan's migrations are spread.
    pub migration_window: f64,
    /// How often the traces are replayed.
    pub passes: u32,
    /// Each server's link, in each direction.
    pub link_gbit_s: f64,
    /// What the drives are made of.
    pub drive: DriveKind,
    /// A drive's bytes, with the spare ones.
    #[serde(deserialize_with = "size::bytes")]
    pub drive_size: u64,
    /// A flash page's bytes.
    #[serde(deserialize_with = "size::bytes")]
    pub page_size: u64,
    /// The pages that are erased together.
    pub pages_per_erase_block: u32,
    /// The flash chips of a drive.
    pub chips: u32,
    /// The planes of each.
    pub planes_per_chip: u32,
    /// The time to read a page.
    pub read_us: f64,
    /// The time to program a page.
    pub write_us: f64,
    /// The time to erase a block.
    pub erase_us: f64,
    /// The erases that a block survives.
    pub flash_endurance: u32,
    /// The share of the erase blocks that is spare.
    pub over_provisioning: f64,
    /// Garbage is collected while less than this share of them is free.
    pub collect_below: f64,
    /// The lead over the mean erases, as a share of the endurance, at which a block takes cold data.
    pub cold_swap_lead: f64,
    /// The writes that a block of PCM survives.
    pub pcm_endurance: u64,
    /// The writes between gap moves.
    pub pcm_gap_interval: u32,
    /// Chooses the Feistel network's keys.
    pub pcm_key_seed: u64,
}

/// What a planner takes from the interval that it looks back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LookBack {
    /// The fleet's writes. Each block's counts are those of the latest interval.
    Total,
    /// Each block's counts too.
    Blocks,
}

/// What the drives of a fleet are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DriveKind {
    /// NAND flash behind a page-mapped FTL.
    Flash,
    /// PCM behind randomised Start-Gap.
    Pcm,
}

impl FleetWear {
    /// The planes of a flash drive.
    pub fn planes(&self) -> u32 {
        self.chips * self.planes_per_chip
    }

    /// Its erase blocks.
    pub fn erase_blocks(&self) -> u32 {
        (self.drive_size / self.page_size / u64::from(self.pages_per_erase_block)) as u32
    }

    /// Those that its data fill: the same number in every plane.
    pub fn data_erase_blocks(&self) -> u32 {
        let per_plane = self.erase_blocks() / self.planes();
        let spare = (f64::from(per_plane) * self.over_provisioning).round() as u32;
        (per_plane - spare) * self.planes()
    }

    /// Those that garbage collection keeps free: at least one to hand out and one to copy into.
    pub fn free_erase_blocks(&self) -> u32 {
        ((f64::from(self.erase_blocks()) * self.collect_below).round() as u32).max(2)
    }

    /// The keys of a PCM drive's Feistel network.
    pub fn pcm_keys(&self) -> [u16; Feistel::ROUNDS] {
        feistel_keys(self.pcm_key_seed)
    }
}
