//! The random choices that cases are made of.

use std::ops::RangeInclusive;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

#[derive(Debug)]
pub(super) struct Dice(Pcg64);

impl Dice {
    pub(super) fn new(seed: u64) -> Self {
        Self(Pcg64::seed_from_u64(seed))
    }

    pub(super) fn percent(&mut self, chance: u32) -> bool {
        self.0.random_ratio(chance, 100)
    }

    pub(super) fn bits(&mut self) -> u64 {
        self.0.random()
    }

    pub(super) fn below(&mut self, count: impl Into<u64>) -> u64 {
        self.0.random_range(0..count.into())
    }

    pub(super) fn within(&mut self, range: RangeInclusive<u64>) -> u64 {
        self.0.random_range(range)
    }

    /// Each order of magnitude above the start is as likely as any other.
    pub(super) fn scaled(&mut self, range: RangeInclusive<u64>) -> u64 {
        let (least, most) = range.into_inner();
        let bits = self.within(0..=u64::from(u64::BITS - (most - least).leading_zeros()));
        self.within(least..=most.min(least + (1 << bits) - 1))
    }

    /// Favours the two ends, where the bugs are.
    pub(super) fn edgy(&mut self, range: RangeInclusive<u64>) -> u64 {
        match self.below(8u64) {
            0 => *range.start(),
            1 => *range.end(),
            2 => self.within(range),
            _ => self.scaled(range),
        }
    }

    pub(super) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.0).expect("there is a choice")
    }

    pub(super) fn weighted<T: Copy>(&mut self, choices: &[(u32, T)]) -> T {
        let choice = choices.choose_weighted(&mut self.0, |(weight, _)| *weight);
        choice.expect("there is a choice").1
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.0);
    }
}
