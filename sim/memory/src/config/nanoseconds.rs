//! Datasheet times.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// The longest time that a configuration may give: one second.
const LONGEST_NS: f64 = 1e9;

/// A span of time, written in nanoseconds and held in whole picoseconds so that rounding to
/// clocks is exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Nanoseconds(u64);

impl Nanoseconds {
    /// The span of so many picoseconds.
    pub const fn from_picoseconds(picoseconds: u64) -> Self {
        Self(picoseconds)
    }

    /// The span in picoseconds.
    pub const fn picoseconds(self) -> u64 {
        self.0
    }

    /// The span in nanoseconds.
    pub const fn as_f64(self) -> f64 {
        self.0 as f64 / 1e3
    }

    /// The fewest clocks of period `t_ck` that cover the span, as a minimum timing needs.
    ///
    /// Panics if `t_ck` is zero, which it never is in a loaded configuration.
    pub const fn clocks(self, t_ck: Self) -> u64 {
        self.0.div_ceil(t_ck.0)
    }

    /// The most clocks of period `t_ck` that fit in the span, as a maximum timing needs.
    ///
    /// Panics if `t_ck` is zero, which it never is in a loaded configuration.
    pub const fn clocks_down(self, t_ck: Self) -> u64 {
        self.0 / t_ck.0
    }

    pub(super) const fn plus(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl fmt::Display for Nanoseconds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} ns", self.as_f64())
    }
}

impl Serialize for Nanoseconds {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64(self.as_f64())
    }
}

impl<'de> Deserialize<'de> for Nanoseconds {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let ns = f64::deserialize(deserializer)?;
        if (0.0..=LONGEST_NS).contains(&ns) {
            Ok(Self((ns * 1e3).round() as u64))
        } else {
            Err(de::Error::custom(format_args!(
                "must be from 0 to {LONGEST_NS} ns, not {ns:?}"
            )))
        }
    }
}
