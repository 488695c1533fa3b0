//! Which disk holds a block, and what the cache is told of it.

use twindimm_memory::Config;
use twindimm_memory::config::Storage;

use crate::cache::{BlockKey, DeviceProfile};

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    disks: u64,
    /// `None` where a device lies on one disk.
    stripe_blocks: Option<u64>,
    base_w: f64,
}

impl Layout {
    pub(super) fn new(config: &Config, disks: usize) -> Self {
        let (stripe, block) = (config.disks.stripe_size, config.buffer_cache.block_size);
        let is_striped = config.host.devices.is_empty() && stripe > 0;
        Self {
            disks: disks as u64,
            stripe_blocks: is_striped.then(|| (stripe / block).max(1)),
            base_w: config.host.base_power_w,
        }
    }

    /// A block's disk, and its place among that device's blocks there.
    pub(super) fn locate(self, key: BlockKey) -> (usize, BlockKey) {
        let (stripe, block) = match self.stripe_blocks {
            None => (0, key.block),
            Some(blocks) => {
                let stripe = key.block / blocks;
                (stripe, stripe / self.disks * blocks + key.block % blocks)
            }
        };
        let disk = (u64::from(key.device) + stripe) % self.disks;
        (disk as usize, BlockKey { block, ..key })
    }

    /// The disk of a device's first block, which is like those of the others.
    pub(super) fn first_disk(self, device: u32) -> usize {
        self.locate(BlockKey { device, block: 0 }).0
    }

    pub(super) fn is_striped(self) -> bool {
        self.stripe_blocks.is_some()
    }

    /// What the cache knows a disk as. Striped disks count as one.
    pub(super) fn unit(self, disk: usize) -> usize {
        if self.is_striped() { 0 } else { disk }
    }

    /// A device whose disks have these `figures`.
    pub(super) fn profile(self, device: u32, figures: &Storage) -> DeviceProfile {
        let awake = DeviceProfile {
            unit: self.unit(self.first_disk(device)) as u32,
            // What a cached block saves is a read.
            active_w: figures.read_w,
            idle_w: figures.idle_w,
            low_w: figures.idle_w,
            base_w: self.base_w,
            ..DeviceProfile::default()
        };
        figures
            .timeout_s
            .seconds()
            .map_or(awake, |timeout_s| DeviceProfile {
                low_w: figures.standby_w,
                transition_j: figures.spin_down_j + figures.spin_up_j,
                timeout_ns: (timeout_s * 1e9).round() as u64,
                ..awake
            })
    }
}
