//! Idle timeouts, which may be off and may differ between ranks.

use std::fmt;

use serde::de::{Error, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// How long a rank idles before a power policy acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timeout {
    /// The policy never acts.
    Off,
    /// It acts after this many idle cycles.
    After(u32),
}

impl Timeout {
    /// The controller's timers have 24 bits, and all ones means off.
    pub(super) const LONGEST: u32 = (1 << 24) - 2;

    /// The idle cycles, unless the timeout is off.
    pub const fn cycles(self) -> Option<u32> {
        match self {
            Self::Off => None,
            Self::After(cycles) => Some(cycles),
        }
    }
}

/// A timeout for each rank of a channel. Every channel has the same ones.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum Timeouts {
    /// One value for every rank.
    All(Timeout),
    /// A value for each rank, in order.
    PerRank(Vec<Timeout>),
}

impl Timeouts {
    /// The timeout of `rank`; off for a rank that a list does not reach.
    pub fn of_rank(&self, rank: usize) -> Timeout {
        match self {
            Self::All(timeout) => *timeout,
            Self::PerRank(timeouts) => timeouts.get(rank).copied().unwrap_or(Timeout::Off),
        }
    }
}

impl Serialize for Timeout {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Off => serializer.serialize_str("off"),
            Self::After(cycles) => serializer.serialize_u32(cycles),
        }
    }
}

impl<'de> Deserialize<'de> for Timeout {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Timeouts::deserialize(deserializer)? {
            Timeouts::All(timeout) => Ok(timeout),
            Timeouts::PerRank(_) => Err(Error::custom("a rank takes one timeout, not a list")),
        }
    }
}

impl<'de> Deserialize<'de> for Timeouts {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TimeoutsVisitor)
    }
}

struct TimeoutsVisitor;

impl<'de> Visitor<'de> for TimeoutsVisitor {
    type Value = Timeouts;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "0 to {} cycles, \"off\", or a list with one of those for each rank",
            Timeout::LONGEST
        )
    }

    fn visit_u64<E: Error>(self, cycles: u64) -> Result<Timeouts, E> {
        match u32::try_from(cycles) {
            Ok(cycles @ ..=Timeout::LONGEST) => Ok(Timeouts::All(Timeout::After(cycles))),
            _ => Err(E::invalid_value(Unexpected::Unsigned(cycles), &self)),
        }
    }

    fn visit_i64<E: Error>(self, cycles: i64) -> Result<Timeouts, E> {
        match u64::try_from(cycles) {
            Ok(cycles) => self.visit_u64(cycles),
            Err(_) => Err(E::invalid_value(Unexpected::Signed(cycles), &self)),
        }
    }

    fn visit_str<E: Error>(self, word: &str) -> Result<Timeouts, E> {
        if word.trim().eq_ignore_ascii_case("off") {
            Ok(Timeouts::All(Timeout::Off))
        } else {
            Err(E::invalid_value(Unexpected::Str(word), &self))
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Timeouts, A::Error> {
        std::iter::from_fn(|| list.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Timeouts::PerRank)
    }
}
