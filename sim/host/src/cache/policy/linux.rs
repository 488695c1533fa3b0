//! The 2Q-like page replacement of Linux 2.6, for file pages that no process maps.

use super::{Access, Policy, PolicyKind, Weighs};
use crate::cache::Frame;
use crate::cache::energy::Rates;
use crate::cache::lists::FrameList;

impl PolicyKind {
    /// Evicts the oldest inactive block. A block that is used again becomes active.
    pub const LINUX: Self = Self {
        name: "linux",
        weighs: Weighs::Nothing,
        build: |ranks_of_frames, settings| {
            Box::new(Linux {
                inactive: FrameList::new(ranks_of_frames.len()),
                active: FrameList::new(ranks_of_frames.len()),
                is_active: vec![false; ranks_of_frames.len()],
                count: 0,
                active_count: 0,
                active_share: settings.active_share,
            })
        },
    };
}

/// Both lists are first in, first out.
struct Linux {
    inactive: FrameList,
    active: FrameList,
    is_active: Vec<bool>,
    count: usize,
    active_count: usize,
    active_share: f64,
}

impl Policy for Linux {
    fn insert(&mut self, access: &Access, _: &Rates) {
        self.inactive.push_back(access.frame);
        self.count += 1;
    }

    fn touch(&mut self, access: &Access, _: &Rates) {
        let is_active = &mut self.is_active[access.frame.index()];
        if !access.is_read_ahead && !std::mem::replace(is_active, true) {
            self.inactive.remove(access.frame);
            self.active.push_back(access.frame);
            self.active_count += 1;
        }
    }

    fn evict(&mut self, _: &Rates) -> Frame {
        self.count -= 1;
        let most_active = ((self.count + 1) as f64 * self.active_share) as usize;
        while self.active_count > most_active.min(self.count) {
            let frame = self.active.pop_front().expect("the count is above 0");
            self.is_active[frame.index()] = false;
            self.inactive.push_back(frame);
            self.active_count -= 1;
        }
        self.inactive
            .pop_front()
            .expect("there is a frame to evict")
    }
}
