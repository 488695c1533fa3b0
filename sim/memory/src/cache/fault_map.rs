//! The SRAM's true faults, at every step of the schedule of voltages.

use rand::Rng;

use super::Faults;
use super::scatter::scatter;
use crate::config::{Cache, FaultKind};

/// How a faulty cell fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellFault {
    /// It reads 0.
    StuckAtZero,
    /// It reads 1.
    StuckAtOne,
    /// It reads unpredictably.
    Random,
}

impl CellFault {
    /// Uses one draw whatever the kind, so that the kind does not move the faults.
    pub(super) fn draw(kind: FaultKind, random: &mut impl Rng) -> Self {
        let any = [Self::StuckAtZero, Self::StuckAtOne, Self::Random][random.random_range(0..3)];
        match kind {
            FaultKind::Mixed => any,
            FaultKind::StuckAtZero => Self::StuckAtZero,
            FaultKind::StuckAtOne => Self::StuckAtOne,
            FaultKind::Random => Self::Random,
        }
    }
}

/// Which cells are faulty at each step, and how they fail.
#[derive(Clone, Debug, PartialEq)]
pub struct FaultMap {
    pub(super) ways: usize,
    /// The schedule, which is empty if there is one level at no stated voltage.
    pub(super) voltages: Vec<f64>,
    pub(super) levels: Vec<Faults>,
    stuck_at_one: Faults,
    random: Faults,
}

impl FaultMap {
    /// Draws the faults that the configuration's seed gives.
    ///
    /// A higher rate, from a lower voltage or another configuration, only adds faults.
    pub fn generate(cache: &Cache) -> Self {
        let mut map = Self::sound(cache);
        let (mut levels, rates) = (std::mem::take(&mut map.levels), cache.fault_rates());
        let set_kind = |block, bit, kind| map.set_kind(block, bit, kind);
        scatter(&mut levels, &rates, cache.seed, cache.fault_kind, set_kind);
        Self { levels, ..map }
    }

    /// The faults at each step of the schedule, or the single level.
    pub fn levels(&self) -> &[Faults] {
        &self.levels
    }

    /// How a cell fails at the levels where it is faulty.
    pub fn kind(&self, block: usize, bit: usize) -> CellFault {
        if self.random.block(block)[bit] {
            CellFault::Random
        } else if self.stuck_at_one.block(block)[bit] {
            CellFault::StuckAtOne
        } else {
            CellFault::StuckAtZero
        }
    }

    pub(super) fn sound(cache: &Cache) -> Self {
        let none = || Faults::new(cache.blocks(), cache.block_bits());
        Self {
            ways: cache.ways as usize,
            voltages: cache.voltages.clone(),
            levels: vec![none(); cache.voltages.len().max(1)],
            stuck_at_one: none(),
            random: none(),
        }
    }

    /// A cell's kind cannot be changed.
    pub(super) fn set_kind(&mut self, block: usize, bit: usize, kind: CellFault) {
        match kind {
            CellFault::StuckAtZero => {}
            CellFault::StuckAtOne => self.stuck_at_one.set(block, bit),
            CellFault::Random => self.random.set(block, bit),
        }
    }
}
