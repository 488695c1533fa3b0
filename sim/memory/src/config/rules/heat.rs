//! The ranges of the AMB's powers and of the thermal model.

use std::ops::RangeInclusive;

use super::{Verdict, within};
use crate::config::{Config, StartTemperature, Thermal};

const WATTS: RangeInclusive<f64> = 0.0..=100.0;
const CELSIUS: RangeInclusive<f64> = -100.0..=250.0;
const CELSIUS_PER_WATT: RangeInclusive<f64> = 0.0..=1000.0;
const SECONDS: RangeInclusive<f64> = 1e-6..=3600.0;

pub(super) fn check(Config { amb, thermal, .. }: &Config) -> Verdict {
    for (key, value, range) in [
        ("amb.idle_w", amb.idle_w, WATTS),
        ("amb.local_w", amb.local_w, WATTS),
        ("amb.forwarding_w", amb.forwarding_w, WATTS),
        ("amb.last_idle_w", amb.last_idle_w, WATTS),
        ("amb.last_local_w", amb.last_local_w, WATTS),
        ("thermal.ambient_c", thermal.ambient_c, CELSIUS),
        ("thermal.psi_amb", thermal.psi_amb, CELSIUS_PER_WATT),
        ("thermal.psi_dram", thermal.psi_dram, CELSIUS_PER_WATT),
        (
            "thermal.psi_dram_amb",
            thermal.psi_dram_amb,
            CELSIUS_PER_WATT,
        ),
        (
            "thermal.psi_amb_dram",
            thermal.psi_amb_dram,
            CELSIUS_PER_WATT,
        ),
        ("thermal.tau_amb_s", thermal.tau_amb_s, SECONDS),
        ("thermal.tau_dram_s", thermal.tau_dram_s, SECONDS),
        (
            "thermal.sample_interval_s",
            thermal.sample_interval_s,
            SECONDS,
        ),
        ("thermal.amb_limit_c", thermal.amb_limit_c, CELSIUS),
        ("thermal.dram_limit_c", thermal.dram_limit_c, CELSIUS),
        ("thermal.hot_c", thermal.hot_c, CELSIUS),
        ("thermal.hysteresis_c", thermal.hysteresis_c, 0.0..=50.0),
    ] {
        within(key, value, range)?;
    }
    if let StartTemperature::Celsius(degrees) = thermal.start {
        within("thermal.start", degrees, CELSIUS)?;
    }
    within(
        "thermal.throttle_step",
        thermal.throttle_step,
        1..=Thermal::LONGEST_THROTTLE,
    )
}
