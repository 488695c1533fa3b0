//! Simulated time.

use core::fmt;
use core::ops::{Add, AddAssign, Sub};

/// A moment, counted in memory clocks. A span of time is a plain number of clocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cycle(pub u64);

impl Cycle {
    /// Later than any simulation runs, yet far enough from overflow to add a delay to.
    pub const NEVER: Self = Self(1 << 62);

    // These two shadow `Ord`'s, which do not always compile to a conditional move.

    /// The earlier of the two.
    #[inline]
    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    /// The later of the two.
    #[inline]
    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
}

impl Add<u64> for Cycle {
    type Output = Self;

    #[inline]
    fn add(self, clocks: u64) -> Self {
        Self(self.0 + clocks)
    }
}

impl AddAssign<u64> for Cycle {
    #[inline]
    fn add_assign(&mut self, clocks: u64) {
        self.0 += clocks;
    }
}

impl Sub for Cycle {
    type Output = u64;

    #[inline]
    fn sub(self, earlier: Self) -> u64 {
        self.0 - earlier.0
    }
}

impl fmt::Display for Cycle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
