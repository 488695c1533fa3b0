//! Where the requests of a synthetic trace go.

use rand::Rng;
use rand_distr::Zipf;
use rand_pcg::Pcg64Mcg;

use super::{EXTENT_BYTES, Workload};

/// The working set, as slots of one request each, numbered in the order of their first use.
#[derive(Debug, Clone)]
pub(super) struct Places {
    slots: u64,
    used: u64,
    slot_bytes: u64,
    extent_bytes: u64,
    zipf_exponent: f64,
    shuffle_keys: [u64; 4],
    /// The device number of each disk, given in the order of first use as a reader gives it.
    devices: Vec<Option<u32>>,
    devices_used: u32,
    rng: Pcg64Mcg,
}

impl Places {
    pub(super) fn new(workload: &Workload, mut rng: Pcg64Mcg) -> Self {
        let slot_bytes = workload.request_bytes;
        let extent_bytes = EXTENT_BYTES.max(slot_bytes);
        Self {
            slots: workload.working_set_bytes / extent_bytes * (extent_bytes / slot_bytes),
            used: 0,
            slot_bytes,
            extent_bytes,
            zipf_exponent: workload.zipf_exponent,
            shuffle_keys: rng.random(),
            devices: vec![None; workload.disks as usize],
            devices_used: 0,
            rng,
        }
    }

    /// The device and the offset of the first of `remaining` requests.
    pub(super) fn next(&mut self, remaining: u64) -> (u32, u64) {
        let slot = self.next_slot(remaining);
        let byte = self.shuffle(slot) * self.slot_bytes;
        let (extent, disks) = (byte / self.extent_bytes, self.devices.len() as u64);
        let device = *self.devices[(extent % disks) as usize].get_or_insert_with(|| {
            self.devices_used += 1;
            self.devices_used - 1
        });
        let offset = extent / disks * self.extent_bytes + byte % self.extent_bytes;
        (device, offset)
    }

    /// Selection sampling spreads the first uses evenly, and leaves no slot unused at the end.
    fn next_slot(&mut self, remaining: u64) -> u64 {
        let is_new = self.used == 0 || self.rng.random_range(0..remaining) < self.slots - self.used;
        if is_new {
            self.used += 1;
            return self.used - 1;
        }
        let ranks = Zipf::new(self.used as f64, self.zipf_exponent);
        let ranks = ranks.expect("a slot is in use, and the exponent was checked");
        (self.rng.sample(ranks) as u64).min(self.used) - 1
    }

    /// A permutation of the slots that takes no memory. Each round is one-to-one on numbers of
    /// `bits` bits, and repeating it until the result is a slot keeps it so.
    fn shuffle(&self, mut slot: u64) -> u64 {
        let bits = self.slots.next_power_of_two().ilog2();
        loop {
            for key in self.shuffle_keys {
                slot = slot.wrapping_mul(key | 1).wrapping_add(key >> 32) & ((1 << bits) - 1);
                slot ^= slot >> (bits / 2 + 1);
            }
            if slot < self.slots {
                return slot;
            }
        }
    }
}
