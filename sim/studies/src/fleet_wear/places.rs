//! Hands out a drive's places, from 0 up, so that the drive's tables follow the blocks written.

use std::collections::VecDeque;
use std::ops::Range;

#[derive(Debug)]
pub(super) struct Places {
    never_used: Range<u32>,
    vacated: VecDeque<u32>,
    prefers_unused: bool,
}

impl Places {
    pub(super) fn new(count: u32, prefers_unused: bool) -> Self {
        Self {
            never_used: 0..count,
            vacated: VecDeque::new(),
            prefers_unused,
        }
    }

    pub(super) fn room(&self) -> u32 {
        (self.never_used.len() + self.vacated.len()) as u32
    }

    pub(super) fn take(&mut self) -> Option<u32> {
        match self.prefers_unused {
            true => self.never_used.next().or_else(|| self.vacated.pop_front()),
            false => self.vacated.pop_front().or_else(|| self.never_used.next()),
        }
    }

    /// A place at the far end, for a block that nothing writes.
    pub(super) fn take_last(&mut self) -> Option<u32> {
        self.never_used.next_back()
    }

    pub(super) fn vacate(&mut self, place: u32) {
        self.vacated.push_back(place);
    }
}
