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

    /// A device whose disks have these `figures`. Striped disks count as one.
    pub(super) fn profile(self, device: u32, figures: &Storage) -> DeviceProfile {
        let awake = DeviceProfile {
            unit: (self.stripe_blocks).map_or(self.first_disk(device) as u32, |_| 0),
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
