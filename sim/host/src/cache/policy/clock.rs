//! CLOCK, the approximation of LRU with one reference bit a frame.

use super::{Access, Policy, PolicyKind, Weighs};
use crate::cache::Frame;
use crate::cache::energy::Rates;
use crate::cache::lists::FrameList;

impl PolicyKind {
    /// Evicts the next block that has had no hit since it came in or the hand last passed it.
    pub const CLOCK: Self = Self {
        name: "clock",
        weighs: Weighs::Nothing,
        build: |ranks_of_frames, _| {
            Box::new(Clock {
                dial: FrameList::new(ranks_of_frames.len()),
                is_referenced: vec![false; ranks_of_frames.len()],
            })
        },
    };
}

struct Clock {
    /// The frames in the order in which the hand will reach them.
    dial: FrameList,
    is_referenced: Vec<bool>,
}

impl Policy for Clock {
    fn insert(&mut self, access: &Access, _: &Rates) {
        self.dial.push_back(access.frame);
    }

    fn touch(&mut self, access: &Access, _: &Rates) {
        self.is_referenced[access.frame.index()] |= !access.is_read_ahead;
    }

    fn evict(&mut self, _: &Rates) -> Frame {
        loop {
            let frame = self.dial.pop_front().expect("there is a frame to evict");
            if !std::mem::take(&mut self.is_referenced[frame.index()]) {
                return frame;
            }
            self.dial.push_back(frame);
        }
    }
}
