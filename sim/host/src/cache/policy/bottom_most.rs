//! Bottom_Most (Yue et al.): LRU that takes consecutive victims from one rank.
//!
//! The paper scans the bottom of the LRU stack on each miss. Here both windows are kept up to date
//! as frames come and go, so that no access depends on their size.

use std::cmp::Reverse;

use super::{Access, Policy, PolicyKind, PolicySettings, Weighs};
use crate::cache::Frame;
use crate::cache::energy::Rates;
use crate::cache::lists::{FrameList, FrameLists};

impl PolicyKind {
    /// Evicts from the rank with the most blocks near the bottom of the LRU stack, until that rank
    /// has none left there.
    pub const BOTTOM_MOST: Self = Self {
        name: "bottom_most",
        weighs: Weighs::Nothing,
        build: |ranks_of_frames, settings| Box::new(BottomMost::new(ranks_of_frames, settings)),
    };
}

pub(super) struct BottomMost {
    /// The least recently used frame, the stack's bottom, is at the front.
    stack: FrameList,
    /// The rank of each frame in the stack.
    ranks: Vec<u8>,
    search: Window,
    /// How many frames each rank has in the search window.
    counts: Vec<u32>,
    threshold: Window,
    /// Each rank's frames in the threshold window, in the stack's order.
    candidates: FrameLists,
    victim_rank: Option<u8>,
}

impl BottomMost {
    pub(super) fn new(ranks_of_frames: &[u8], settings: &PolicySettings) -> Self {
        let frames = ranks_of_frames.len();
        let last_rank = ranks_of_frames.iter().copied().max().unwrap_or(0);
        let rank_count = usize::from(last_rank) + 1;
        Self {
            stack: FrameList::new(frames),
            ranks: vec![0; frames],
            search: Window::new(settings.search_window, frames),
            counts: vec![0; rank_count],
            threshold: Window::new(settings.threshold_window, frames),
            candidates: FrameLists::new(frames, rank_count),
            victim_rank: None,
        }
    }

    /// The rank with the most frames in the search window, and of equals the lowest.
    fn fullest_rank(&self) -> Option<u8> {
        let ranks = (0..=u8::MAX).zip(&self.counts);
        let fullest = ranks.min_by_key(|&(_, &count)| Reverse(count));
        fullest.and_then(|(rank, &count)| (count > 0).then_some(rank))
    }

    /// The victim rank's least recently used frame, if that lies in the threshold window.
    fn candidate(&self) -> Option<Frame> {
        self.candidates.front(self.victim_rank?)
    }

    pub(super) fn add(&mut self, frame: Frame, rank: u8) {
        self.ranks[frame.index()] = rank;
        self.push(frame);
    }

    fn push(&mut self, frame: Frame) {
        self.stack.push_back(frame);
        self.search.note_push(frame);
        self.threshold.note_push(frame);
        self.refill_windows();
    }

    pub(super) fn remove(&mut self, frame: Frame) {
        if self.search.remove(frame, &self.stack) {
            self.counts[usize::from(self.ranks[frame.index()])] -= 1;
        }
        if self.threshold.remove(frame, &self.stack) {
            self.candidates.remove(frame);
        }
        self.stack.remove(frame);
        self.refill_windows();
    }

    /// One frame has come or gone, so each window has at most one to take in.
    fn refill_windows(&mut self) {
        if let Some(frame) = self.search.admit(&self.stack) {
            self.counts[usize::from(self.ranks[frame.index()])] += 1;
        }
        if let Some(frame) = self.threshold.admit(&self.stack) {
            self.candidates.push_back(self.ranks[frame.index()], frame);
        }
    }
}

impl Policy for BottomMost {
    fn insert(&mut self, access: &Access, _: &Rates) {
        self.add(access.frame, access.rank);
    }

    fn touch(&mut self, access: &Access, _: &Rates) {
        self.remove(access.frame);
        self.push(access.frame);
    }

    fn evict(&mut self, _: &Rates) -> Frame {
        if self.candidate().is_none() {
            self.victim_rank = self.fullest_rank();
        }
        let victim = self.candidate().unwrap_or_else(|| {
            // The rank's frames all lie above the threshold window: be LRU for this one miss.
            self.victim_rank = None;
            self.stack.front().expect("there is a frame to evict")
        });
        self.remove(victim);
        victim
    }
}

/// The bottom frames of the stack, up to a fixed number of them.
struct Window {
    vacancies: usize,
    is_inside: Vec<bool>,
    /// The lowest frame of the stack that is outside the window.
    next_in: Option<Frame>,
}

impl Window {
    fn new(size: usize, frames: usize) -> Self {
        Self {
            vacancies: size,
            is_inside: vec![false; frames],
            next_in: None,
        }
    }

    /// Notes a new top of the stack.
    fn note_push(&mut self, frame: Frame) {
        self.next_in.get_or_insert(frame);
    }

    /// Forgets a frame that is about to leave the stack, and tells whether it was inside.
    fn remove(&mut self, frame: Frame, stack: &FrameList) -> bool {
        if self.next_in == Some(frame) {
            self.next_in = stack.after(frame);
        }
        let was_inside = std::mem::take(&mut self.is_inside[frame.index()]);
        self.vacancies += usize::from(was_inside);
        was_inside
    }

    /// Takes in the next frame, if there is one and there is room.
    fn admit(&mut self, stack: &FrameList) -> Option<Frame> {
        let frame = self.next_in.filter(|_| self.vacancies > 0)?;
        self.vacancies -= 1;
        self.is_inside[frame.index()] = true;
        self.next_in = stack.after(frame);
        Some(frame)
    }
}
