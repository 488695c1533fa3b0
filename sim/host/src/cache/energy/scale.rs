//! A device's scale: how much of its energy any caching could save (Equation 3.3).

use super::meter::Meter;
use super::{DeviceIo, DeviceProfile};
use crate::cache::BlockKey;
use crate::cache::ghosts::Ghosts;

/// Both energies are counted above the low-power mode's, which is the paper's Energy_opt.
pub(super) struct ScaleEstimate {
    real_j: f64,
    pseudo_optimal_j: f64,
    /// The blocks that the cache would still hold, had it served this device alone.
    exclusive_cache: Ghosts<()>,
    /// Sees only the I/O that such a cache would not have avoided.
    meter: Meter,
}

impl ScaleEstimate {
    pub(super) fn new(frames: usize) -> Self {
        Self {
            real_j: 0.0,
            pseudo_optimal_j: 0.0,
            exclusive_cache: Ghosts::new(frames),
            meter: Meter::default(),
        }
    }

    /// Notes I/O that cost the device `real_j`.
    pub(super) fn note(&mut self, io: &DeviceIo, device: &DeviceProfile, real_j: f64) {
        self.real_j += real_j;
        let mut is_unavoidable = io.is_write;
        for offset in 0..io.blocks {
            let block = io.first.block.wrapping_add(offset);
            let key = BlockKey { block, ..io.first };
            is_unavoidable |= self.exclusive_cache.push(key, ());
        }
        if is_unavoidable {
            self.pseudo_optimal_j += self.meter.charge_j(io, device);
        }
    }

    /// The scale since the last call. A device that was left asleep has reached the optimum: 1.
    pub(super) fn take(&mut self) -> f64 {
        let real_j = std::mem::take(&mut self.real_j);
        let pseudo_optimal_j = std::mem::take(&mut self.pseudo_optimal_j);
        match real_j > 0.0 {
            true => ((real_j - pseudo_optimal_j) / real_j).max(0.0),
            false => 1.0,
        }
    }
}
