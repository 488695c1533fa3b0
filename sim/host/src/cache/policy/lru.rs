//! Least recently used.

use super::{Access, Policy, PolicyKind, Weighs};
use crate::cache::Frame;
use crate::cache::energy::Rates;
use crate::cache::lists::FrameList;

impl PolicyKind {
    /// Evicts the least recently used block.
    pub const LRU: Self = Self {
        name: "lru",
        weighs: Weighs::Nothing,
        build: |ranks_of_frames, _| {
            Box::new(Lru {
                stack: FrameList::new(ranks_of_frames.len()),
            })
        },
    };
}

struct Lru {
    /// The least recently used frame is at the front.
    stack: FrameList,
}

impl Policy for Lru {
    fn insert(&mut self, access: &Access, _: &Rates) {
        self.stack.push_back(access.frame);
    }

    fn touch(&mut self, access: &Access, _: &Rates) {
        self.stack.remove(access.frame);
        self.stack.push_back(access.frame);
    }

    fn evict(&mut self, _: &Rates) -> Frame {
        self.stack.pop_front().expect("there is a frame to evict")
    }
}
