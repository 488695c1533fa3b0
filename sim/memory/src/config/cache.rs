//! The section that describes the fault-tolerant cache.

use serde::{Deserialize, Serialize};

use super::{Config, Nanoseconds, size};

/// `[cache]`: its geometry, its faults and how it tolerates them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cache {
    /// Whether requests go through it.
    pub enabled: bool,
    /// Bytes of data.
    #[serde(deserialize_with = "size::bytes")]
    pub size: u64,
    /// Blocks in a set.
    pub ways: u32,
    /// Requests that it can hold.
    pub outstanding_requests: u32,
    /// What becomes of faulty blocks.
    pub scheme: Scheme,
    /// Where a block's partner may be.
    pub pairing: Pairing,
    /// How partners are chosen.
    pub matching: Matching,
    /// Cells that share a selector bit.
    pub bits_per_selector: u32,
    /// Bytes of selector bits on the chip.
    #[serde(deserialize_with = "size::bytes")]
    pub selector_cache_size: u64,
    /// The chance that a cell is faulty, unless there are `voltages`.
    pub bit_fault_rate: f64,
    /// How faulty cells fail.
    pub fault_kind: FaultKind,
    /// Chooses the faulty cells.
    pub seed: u64,
    /// How often the self-test repeats each read.
    pub test_reads: u32,
    /// A schedule that rotates, or none.
    pub voltages: Vec<f64>,
    /// How long each step of it lasts.
    pub voltage_period_ns: Nanoseconds,
    /// The bit fault rate, by rising voltage.
    pub voltage_curve: Vec<CurvePoint>,
}

/// One point of the voltage curve.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CurvePoint {
    /// The supply voltage.
    pub volts: f64,
    /// The chance that a cell is faulty there.
    pub bit_fault_rate: f64,
}

/// What becomes of faulty blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scheme {
    /// A one-bit map leaves them out.
    Obi,
    /// Compatible ones are paired, and the rest left out.
    Grouping,
}

/// Where a block's partner may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Pairing {
    /// Ways 0 and 1 of a set may pair, ways 2 and 3, and so on.
    Adjacent,
    /// In the same set.
    SameSet,
    /// Anywhere.
    WholeCache,
}

/// How partners are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Matching {
    /// Each block in turn takes the next that is free and compatible.
    Greedy,
    /// As many pairs as there can be.
    Maximum,
}

/// How the faulty cells of a generated map fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FaultKind {
    /// A third in each of the other ways.
    Mixed,
    /// They read 0.
    StuckAtZero,
    /// They read 1.
    StuckAtOne,
    /// They read unpredictably.
    Random,
}

impl Cache {
    /// The data bits of a block, which are those of a memory line.
    pub const DATA_BITS: usize = 512;
    /// The most steps in a schedule of voltages.
    pub const MOST_STEPS: usize = 16;

    pub(super) const BLOCK_BYTES: u64 = Self::DATA_BITS as u64 / 8;

    /// Blocks in all.
    pub fn blocks(&self) -> usize {
        (self.size / Self::BLOCK_BYTES) as usize
    }

    /// Sets in all.
    pub fn sets(&self) -> usize {
        self.blocks() / self.ways as usize
    }

    /// What a 32-bit line number has beside its set.
    pub fn tag_bits(&self) -> usize {
        32 - self.sets().ilog2() as usize
    }

    /// The cells of a block: its data, then its tag.
    pub fn block_bits(&self) -> usize {
        Self::DATA_BITS + self.tag_bits()
    }

    /// The memory lines that one step's selectors take.
    pub fn selector_lines(&self) -> u64 {
        (self.blocks() as u64 / 2).div_ceil(self.bits_per_selector.into())
    }

    /// The bit fault rate at each step of the schedule, or the single one.
    ///
    /// Panics if a voltage is off the curve, which none is in a loaded configuration.
    pub fn fault_rates(&self) -> Vec<f64> {
        if self.voltages.is_empty() {
            return vec![self.bit_fault_rate];
        }
        let rate = |&volts| self.fault_rate_at(volts).expect("it is on the curve");
        self.voltages.iter().map(rate).collect()
    }

    /// The curve's bit fault rate at a voltage, unless that is beyond its ends.
    pub fn fault_rate_at(&self, volts: f64) -> Option<f64> {
        let curve = &self.voltage_curve;
        let index = curve.iter().position(|point| point.volts >= volts)?;
        let above = curve[index];
        if above.volts == volts {
            return Some(above.bit_fault_rate);
        }
        let below = curve[index.checked_sub(1)?];
        let part = (volts - below.volts) / (above.volts - below.volts);
        let rate = below.bit_fault_rate.powf(1.0 - part) * above.bit_fault_rate.powf(part);
        // Rounding must not make the rate rise with the voltage.
        Some(rate.min(below.bit_fault_rate).max(above.bit_fault_rate))
    }
}

impl Config {
    /// The clocks that each step of the cache's schedule of voltages lasts.
    pub fn voltage_period(&self) -> u64 {
        let period = self.cache.voltage_period_ns;
        period.clocks(self.timing.t_ck_ns).max(1)
    }
}
