//! Seeded cases: random traffic over a random legal configuration.

mod dice;
mod link;
mod phases;
mod settings;
mod timings;

use crate::Case;
use crate::build::Build;
use crate::traffic::Traffic;
use dice::Dice;

/// Each build's share of the seeds, and the cycles of traffic that it is given. The larger a build,
/// the slower it simulates.
const BUILDS: [(u32, (Build, u64)); 9] = [
    (6, (Build::PRESET, 16_000)),
    (5, (Build::ONE_RANK, 24_000)),
    (5, (Build::TWO_CHANNELS, 10_000)),
    (1, (Build::EIGHT_RANKS, 8_000)),
    (1, (Build::SIXTEEN_RANKS, 6_000)),
    (2, (Build::EIGHT_CHANNELS, 8_000)),
    (2, (Build::LONG_CHAIN, 6_000)),
    (3, (Build::TWO_CHAINS, 6_000)),
    (2, (Build::ONE_DIMM, 12_000)),
];

/// The build that [`case`] runs on, at a fraction of its cost.
pub(crate) fn build(seed: u64) -> Build {
    Dice::new(seed).weighted(&BUILDS).0
}

pub(crate) fn case(seed: u64) -> Case {
    let mut dice = Dice::new(seed);
    let (build, span) = dice.weighted(&BUILDS);
    let setup = settings::draw(&mut dice, build, span);
    if setup.config.is_buffered() {
        return link::case(&mut dice, setup, span);
    }
    let mut traffic = Traffic::new(setup);
    phases::draw(&mut dice, &mut traffic, span);
    traffic.finish()
}
