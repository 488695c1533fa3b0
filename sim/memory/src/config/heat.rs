//! The sections on the power and temperature of buffered DIMMs.

use std::fmt;

use serde::de::{Error, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// `[amb]`: the whole power of one AMB in each of its states.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Amb {
    /// With no line on either link.
    pub idle_w: f64,
    /// With a line for its own DIMM.
    pub local_w: f64,
    /// With a line for a farther DIMM.
    pub forwarding_w: f64,
    /// `idle_w` for the last AMB of a channel.
    pub last_idle_w: f64,
    /// `local_w` for the last AMB of a channel.
    pub last_local_w: f64,
}

/// `[thermal]`: the RC model of a DIMM, and the governor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Thermal {
    /// The air around the DIMMs.
    pub ambient_c: f64,
    /// The temperatures at cycle 0.
    pub start: StartTemperature,
    /// Degrees that a watt in the AMB adds to the AMB.
    pub psi_amb: f64,
    /// Degrees that a watt in the DRAM adds to the DRAM.
    pub psi_dram: f64,
    /// Degrees that a watt in the DRAM adds to the AMB.
    pub psi_dram_amb: f64,
    /// Degrees that a watt in the AMB adds to the DRAM.
    pub psi_amb_dram: f64,
    /// The AMB's time constant.
    pub tau_amb_s: f64,
    /// The DRAM's time constant.
    pub tau_dram_s: f64,
    /// How often the governor reads the temperatures.
    pub sample_interval_s: f64,
    /// Whether the governor throttles a DIMM that is over a limit.
    pub throttle: bool,
    /// The AMB's limit.
    pub amb_limit_c: f64,
    /// The DRAM's limit.
    pub dram_limit_c: f64,
    /// Cycles by which one sample tightens or eases a throttle.
    pub throttle_step: u32,
    /// Whether the governor doubles the refresh rate while any DRAM is hot.
    pub hot_refresh: bool,
    /// DRAM above this is hot.
    pub hot_c: f64,
    /// How far below its threshold a temperature must fall before the governor eases off.
    pub hysteresis_c: f64,
}

impl Thermal {
    /// The most that a throttle register holds.
    pub(crate) const LONGEST_THROTTLE: u32 = 1023;
}

/// The temperature of every AMB and DRAM at cycle 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StartTemperature {
    /// Where each settles when the system is idle.
    Idle,
    /// That of the air.
    Ambient,
    /// So many degrees Celsius.
    Celsius(f64),
}

impl Serialize for StartTemperature {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Idle => serializer.serialize_str("idle"),
            Self::Ambient => serializer.serialize_str("ambient"),
            Self::Celsius(degrees) => serializer.serialize_f64(degrees),
        }
    }
}

impl<'de> Deserialize<'de> for StartTemperature {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(StartVisitor)
    }
}

struct StartVisitor;

impl Visitor<'_> for StartVisitor {
    type Value = StartTemperature;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("\"idle\", \"ambient\" or a number of degrees")
    }

    fn visit_f64<E: Error>(self, degrees: f64) -> Result<Self::Value, E> {
        Ok(StartTemperature::Celsius(degrees))
    }

    fn visit_i64<E: Error>(self, degrees: i64) -> Result<Self::Value, E> {
        self.visit_f64(degrees as f64)
    }

    fn visit_u64<E: Error>(self, degrees: u64) -> Result<Self::Value, E> {
        self.visit_f64(degrees as f64)
    }

    fn visit_str<E: Error>(self, word: &str) -> Result<Self::Value, E> {
        match word.trim().to_ascii_lowercase().as_str() {
            "idle" => Ok(StartTemperature::Idle),
            "ambient" => Ok(StartTemperature::Ambient),
            _ => Err(E::invalid_value(Unexpected::Str(word), &self)),
        }
    }
}
