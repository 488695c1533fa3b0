//! Draws faulty cells, in time that follows their number.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::{CellFault, Faults};
use crate::config::FaultKind;

impl Faults {
    /// Each cell is faulty with the chance `rate`: those that [`super::FaultMap::generate`] draws
    /// from the same seed, but in any geometry.
    pub fn generate(blocks: usize, block_bits: usize, rate: f64, seed: u64) -> Self {
        let mut levels = [Self::new(blocks, block_bits)];
        scatter(&mut levels, &[rate], seed, FaultKind::Mixed, |_, _, _| {});
        let [faults] = levels;
        faults
    }
}

/// Fills each sound level at its rate, and reports each faulty cell's block, bit and kind once.
///
/// Each cell has a threshold, and is faulty at any rate above it. A block's thresholds are drawn
/// from the lowest up, so a higher rate only continues the draws.
pub(super) fn scatter(
    levels: &mut [Faults],
    rates: &[f64],
    seed: u64,
    kind: FaultKind,
    mut report: impl FnMut(usize, usize, CellFault),
) {
    // On this scale thresholds are exponential, and so is the gap to a block's next lowest.
    let hazard = |rate: f64| -(-rate).ln_1p();
    let limits: Vec<f64> = rates.iter().copied().map(hazard).collect();
    let worst = (0..limits.len()).max_by(|&a, &b| limits[a].total_cmp(&limits[b]));
    let worst = worst.expect("there is a level");

    let mut seeds = Pcg64Mcg::seed_from_u64(seed);
    let bits = levels[worst].block_bits();
    for block in 0..levels[worst].blocks() {
        let mut random = Pcg64Mcg::from_rng(&mut seeds);
        let mut threshold = 0.0;
        for sound_cells in (1..=bits).rev() {
            let draw: f64 = random.random();
            // Its hazard is greater still, and need not be worked out.
            if threshold + draw / sound_cells as f64 >= limits[worst] {
                break;
            }
            threshold += hazard(draw) / sound_cells as f64;
            if threshold >= limits[worst] {
                break;
            }
            let taken = levels[worst].block(block);
            let mut bit = random.random_range(0..bits);
            while taken[bit] {
                bit = random.random_range(0..bits);
            }
            report(block, bit, CellFault::draw(kind, &mut random));
            for (level, &limit) in levels.iter_mut().zip(&limits) {
                if threshold < limit {
                    level.set(block, bit);
                }
            }
        }
    }
}
