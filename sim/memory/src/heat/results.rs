//! The temperatures of a run.

use serde::Serialize;

/// The two temperatures of a DIMM.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Celsius {
    /// Its AMB's.
    pub amb: f64,
    /// Its DRAM chips'.
    pub dram: f64,
}

/// One temperature over a run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// The mean over time.
    pub mean_c: f64,
    /// The highest.
    pub peak_c: f64,
    /// At the end.
    pub final_c: f64,
    /// Where it would settle if the run's mean power went on for ever.
    pub steady_c: f64,
}

impl Reading {
    /// The highest of the peaks, and the mean of each other figure.
    pub(super) fn overall(readings: impl ExactSizeIterator<Item = Self> + Clone) -> Self {
        let count = readings.len() as f64;
        let mean = |figure: fn(Self) -> f64| readings.clone().map(figure).sum::<f64>() / count;
        Self {
            mean_c: mean(|reading| reading.mean_c),
            final_c: mean(|reading| reading.final_c),
            steady_c: mean(|reading| reading.steady_c),
            peak_c: readings.fold(f64::MIN, |peak, reading| peak.max(reading.peak_c)),
        }
    }
}

/// One DIMM over a run.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DimmTemperatures {
    /// The DIMM's channel.
    pub channel: u8,
    /// Its place in that channel; 0 is nearest to the controller.
    pub dimm: u8,
    /// Its AMB.
    pub amb: Reading,
    /// Its DRAM chips.
    pub dram: Reading,
    /// Seconds for which its throttle was above 0.
    pub throttled_s: f64,
}

/// Every DIMM at one moment.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// Seconds since cycle 0.
    pub time_s: f64,
    /// By channel, then by DIMM.
    pub dimms: Vec<Celsius>,
}

/// Every DIMM over a run.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Temperatures {
    /// The AMBs together: the highest peak, and the mean over the DIMMs of each other figure.
    pub amb: Reading,
    /// The DRAM together, likewise.
    pub dram: Reading,
    /// Seconds for which any DIMM's throttle was above 0.
    pub throttled_s: f64,
    /// Seconds for which the refresh rate was doubled.
    pub hot_s: f64,
    /// By channel, then by DIMM.
    pub dimms: Vec<DimmTemperatures>,
    /// At most 512 points: evenly spaced from cycle 0, and then one at the end of the run.
    pub series: Vec<Point>,
}
