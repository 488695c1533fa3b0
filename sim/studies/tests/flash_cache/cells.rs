//! The Poisson shares against frames whose every cell has a lifetime drawn for it.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use crate::{assert_close, life, small};

const FRAMES: usize = 2000;
const CELLS: usize = 500;
/// Over three standard errors of the widest case.
const SAMPLED: f64 = 0.035;

/// The erases at which a frame's first `count` cells fail, in endurances.
fn failures(random: &mut Pcg64, count: usize, shape: f64) -> Vec<f64> {
    let mut draws: Vec<f64> = (0..CELLS).map(|_| random.random()).collect();
    draws.select_nth_unstable_by(count, f64::total_cmp);
    draws[..count].sort_by(f64::total_cmp);
    let weibull = |draw: &f64| (-(1.0 - draw).ln() * CELLS as f64).powf(shape.recip());
    draws[..count].iter().map(weibull).collect()
}

#[test]
fn a_switching_cache_lives_and_strengthens_its_code_as_its_cells_do() {
    let mut random = Pcg64::seed_from_u64(44);
    for (strength, shape, slc_endurance) in [(4, 1.0, 1e5), (8, 2.0, 1e5), (6, 3.0, 1.3e4)] {
        let (mut writes, mut strength_sum) = (0.0, 0.0);
        for _ in 0..FRAMES {
            let (failures, mut erases) = (failures(&mut random, strength, shape), 0.0);
            for (pages, endurance) in [(2.0, 1e4), (1.0, slc_endurance)] {
                for (errors, failure) in failures.iter().enumerate() {
                    let span = (failure * endurance - erases).max(0.0);
                    erases += span;
                    writes += pages * span;
                    strength_sum += pages * span * (errors + 1) as f64;
                }
            }
        }

        let (size, parity) = (FRAMES * 8192, 2 * strength);
        let config = small(&format!(
            "size={size} parity_size={parity} wear_shape={shape} slc_endurance={slc_endurance} \
             dead_share=0.9999"
        ));
        let life = life(&config, "w0", "switching");
        assert_close(life.requests(), writes, SAMPLED);
        assert_close(life.mean().strength, strength_sum / writes, SAMPLED);
    }
}
