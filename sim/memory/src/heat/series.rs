//! A time series that stays short however long the run.

use super::results::Point;

/// No series is longer than this, counting the point at the end of the run.
const MOST_POINTS: u64 = 512;

/// Point `i` is at cycle `i * stride`.
#[derive(Clone, Debug)]
pub(super) struct Series {
    stride: u64,
    points: Vec<Point>,
}

impl Series {
    pub(super) fn new(stride: u64) -> Self {
        Self {
            stride,
            points: Vec::new(),
        }
    }

    /// Adds the points before cycle `end`, after dropping every other one as often as it must.
    pub(super) fn extend(&mut self, end: u64, point_at: impl Fn(u64) -> Point) {
        while end.div_ceil(self.stride) >= MOST_POINTS {
            self.stride *= 2;
            self.points = self.points.drain(..).step_by(2).collect();
        }
        let missing = self.points.len() as u64..end.div_ceil(self.stride);
        self.points
            .extend(missing.map(|index| point_at(index * self.stride)));
    }

    pub(super) fn finish(mut self, last: Point) -> Vec<Point> {
        self.points.push(last);
        self.points
    }
}
