//! Turns an energy saving rate into the sweeps that a block may outlive (Equation 3.2).

/// The rates between which nESR rises from 1 to the resolution.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Bounds {
    floor: f64,
    ceiling: f64,
}

impl Bounds {
    /// The largest of the `tail_share` smallest rates, and the smallest of as many largest. If
    /// those are equal they would hide every difference, so the extremes take their place.
    pub(super) fn of(rates: &mut [f64], tail_share: f64) -> Self {
        let last = rates.len() - 1;
        let tail = ((rates.len() as f64 * tail_share) as usize).saturating_sub(1);
        let mut cut_at = |tail: usize| Self {
            floor: *rates.select_nth_unstable_by(tail, f64::total_cmp).1,
            ceiling: *rates.select_nth_unstable_by(last - tail, f64::total_cmp).1,
        };
        match cut_at(tail.min(last / 2)) {
            bounds if bounds.floor < bounds.ceiling => bounds,
            _ => cut_at(0),
        }
    }

    /// From 1 to `resolution`.
    #[inline]
    pub(super) fn normalise(self, esr: f64, resolution: u32) -> u32 {
        // The cast takes what is below the floor, and 0 / 0, to 0.
        let steps = (esr - self.floor) * f64::from(resolution) / (self.ceiling - self.floor);
        (steps as u32).min(resolution - 1) + 1
    }
}
