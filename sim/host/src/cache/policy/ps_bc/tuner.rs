//! Tunes the resolution by what the evicted blocks would have saved (section 3.4.2).

use crate::cache::ghosts::Ghosts;
use crate::cache::{BlockKey, PsBcSettings};

pub(super) struct Tuner {
    pub(super) resolution: u32,
    max_resolution: u32,
    step: u32,
    is_rising: bool,
    /// The last blocks to be evicted, with their rates.
    victim_buffer: Ghosts<f64>,
    /// The paper's ES_victim and ES_regular, since the last tuning.
    victim_j: f64,
    regular_j: f64,
    /// From one tuning to the next; 0 for never.
    period: usize,
    evictions: usize,
}

impl Tuner {
    pub(super) fn new(regular_frames: usize, settings: &PsBcSettings) -> Self {
        let max_resolution = settings.max_resolution.max(1);
        Self {
            resolution: settings.resolution.clamp(1, max_resolution),
            max_resolution,
            step: settings.tuning_step,
            is_rising: true,
            victim_buffer: Ghosts::new(regular_frames),
            victim_j: 0.0,
            regular_j: 0.0,
            period: (regular_frames as f64 * settings.tuning_share).ceil() as usize,
            evictions: 0,
        }
    }

    pub(super) fn note_regular_hit(&mut self, esr_j: f64) {
        self.regular_j += esr_j;
    }

    pub(super) fn note_miss(&mut self, key: BlockKey, is_on_demand: bool) {
        let esr_j = self.victim_buffer.take(key);
        self.victim_j += esr_j.filter(|_| is_on_demand).unwrap_or(0.0);
    }

    pub(super) fn note_eviction(&mut self, key: BlockKey, esr_j: f64) {
        self.victim_buffer.push(key, esr_j);
        self.evictions += 1;
        if self.evictions == self.period {
            self.tune();
            (self.evictions, self.victim_j, self.regular_j) = (0, 0.0, 0.0);
        }
    }

    fn tune(&mut self) {
        if self.regular_j == self.victim_j {
            return;
        }
        let was_beneficial = self.regular_j > self.victim_j;
        self.is_rising ^= !was_beneficial;
        let tuned = match (was_beneficial, self.is_rising) {
            (true, true) => self.resolution.saturating_add(self.step),
            (true, false) => self.resolution.saturating_sub(self.step),
            (false, true) => self.resolution.saturating_mul(2),
            (false, false) => self.resolution / 2,
        };
        self.resolution = tuned.clamp(1, self.max_resolution);
    }
}
