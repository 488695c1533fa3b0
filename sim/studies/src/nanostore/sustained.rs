//! A store's measured bandwidth, which depends on its traffic.

use super::Access;

/// GB/s for each kind of access, at each of [`Self::WRITE_SHARES`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sustained {
    /// With [`Access::Sequential`].
    pub sequential: [f64; 5],
    /// With [`Access::Random`].
    pub random: [f64; 5],
}

impl Sustained {
    /// The shares of writes at which it is measured.
    pub const WRITE_SHARES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

    /// Between two measured shares, the time for a byte is interpolated.
    pub fn gb_s(&self, access: Access, write_share: f64) -> f64 {
        let curve = match access {
            Access::Sequential => &self.sequential,
            Access::Random => &self.random,
        };
        let place = write_share * (curve.len() - 1) as f64;
        let below = (place as usize).min(curve.len() - 2);
        let beyond = place - below as f64;
        1.0 / ((1.0 - beyond) / curve[below] + beyond / curve[below + 1])
    }

    /// Each measured share of writes, with its GB/s.
    pub(super) fn points(&self) -> impl Iterator<Item = (f64, f64)> {
        let curves = [self.sequential, self.random].into_iter();
        curves.flat_map(|curve| Self::WRITE_SHARES.into_iter().zip(curve))
    }
}
