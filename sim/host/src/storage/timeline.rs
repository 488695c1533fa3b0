//! A device's states over time, in bounded memory: the slices double in length as the run grows.

use std::ops::Range;

use super::{ByState, DeviceState, Slice};
use crate::time::Clock;

#[derive(Clone, Debug)]
pub(super) struct Timeline {
    most_slices: u64,
    slice_clocks: u64,
    slices: Vec<ByState<u64>>,
}

impl Timeline {
    pub(super) fn new(most_slices: usize) -> Self {
        Self {
            most_slices: most_slices as u64,
            slice_clocks: 1,
            slices: Vec::new(),
        }
    }

    /// Adds the cycles that follow those added before.
    pub(super) fn add(&mut self, state: DeviceState, cycles: Range<u64>) {
        while cycles.end.div_ceil(self.slice_clocks) > self.most_slices {
            self.coarsen();
        }
        let length = self.slice_clocks;
        let touched = cycles.start / length..cycles.end.div_ceil(length);
        self.slices.resize(touched.end as usize, ByState::default());
        for index in touched {
            let clocks = cycles.end.min((index + 1) * length) - cycles.start.max(index * length);
            self.slices[index as usize][state as usize] += clocks;
        }
    }

    pub(super) fn slices(&self, clock: Clock) -> Vec<Slice> {
        let slice = |(index, clocks): (u64, &ByState<u64>)| {
            let start = index * self.slice_clocks;
            Slice {
                start_s: clock.seconds(start),
                end_s: clock.seconds(start + clocks.iter().sum::<u64>()),
                time_s: clocks.map(|clocks| clock.seconds(clocks)),
            }
        };
        (0..).zip(&self.slices).map(slice).collect()
    }

    fn coarsen(&mut self) {
        let join = |pair: &[ByState<u64>]| {
            std::array::from_fn(|state| pair.iter().map(|slice| slice[state]).sum())
        };
        self.slices = self.slices.chunks(2).map(join).collect();
        self.slice_clocks *= 2;
    }
}
