//! The regular region: a clock whose blocks outlive more sweeps the more energy they save.
//!
//! One miss may sweep the whole region, as in the paper's Fig. 3. But every step of the hand ages a
//! block, and a block goes once it is older than the resolution. So an access pays for at most
//! resolution + 1 steps in the long run, whatever the region's size. The list is a ring buffer, so
//! those steps read memory in order.

use std::collections::VecDeque;

use bitvec::vec::BitVec;

use super::normal::Bounds;
use crate::cache::energy::{PeriodId, Quote, Rates};
use crate::cache::{Frame, PsBcSettings};

#[derive(Clone, Copy)]
struct Block {
    frame: Frame,
    quote: Quote,
    age: u32,
}

/// What has happened to blocks since the hand passed them. Their entries learn of it when it
/// returns, so nothing has to find them in the list.
struct News {
    /// The frame's block was hit, or has left. At a bit a frame, this stays in the CPU's cache.
    is_marked: BitVec,
    /// The entries that a frame has left behind. They lie before any that it has now.
    departures_of_frame: Vec<u32>,
    departures: usize,
}

impl News {
    /// Tells whether the entry's block is still in the region.
    #[inline]
    fn apply_to(&mut self, block: &mut Block) -> bool {
        let frame = block.frame.index();
        if !self.is_marked[frame] {
            return true;
        }
        if self.departures_of_frame[frame] > 0 {
            // The mark stays. If it reaches a later entry, that is new or has been hit.
            self.departures_of_frame[frame] -= 1;
            self.departures -= 1;
            return false;
        }
        self.is_marked.set(frame, false);
        block.age = 0;
        true
    }
}

pub(super) struct Regular {
    /// From the hand to the list's end.
    list: VecDeque<Block>,
    news: News,
    bounds: Bounds,
    /// The blocks that have come in since `bounds` was worked out.
    newcomers: usize,
    renormalise_share: f64,
    tail_share: f64,
    /// Room for every block's rate.
    distribution: Vec<f64>,
}

impl Regular {
    pub(super) fn new(frames: usize, settings: &PsBcSettings) -> Self {
        Self {
            list: VecDeque::new(),
            news: News {
                is_marked: BitVec::repeat(false, frames),
                departures_of_frame: vec![0; frames],
                departures: 0,
            },
            bounds: Bounds::default(),
            newcomers: 0,
            renormalise_share: settings.renormalise_share,
            tail_share: settings.tail_share,
            distribution: Vec::new(),
        }
    }

    /// Puts a block at the list's end, which the hand reaches last.
    pub(super) fn insert(&mut self, frame: Frame, period: PeriodId) {
        // Promotions without misses would pile up entries.
        if self.news.departures > self.list.len() / 2 {
            self.list.retain_mut(|block| self.news.apply_to(block));
        }
        self.list.push_back(Block {
            frame,
            quote: Quote::Live(period),
            age: 0,
        });
        self.newcomers += 1;
    }

    pub(super) fn clear_age(&mut self, frame: Frame) {
        self.news.is_marked.set(frame.index(), true);
    }

    pub(super) fn remove(&mut self, frame: Frame) {
        self.news.is_marked.set(frame.index(), true);
        self.news.departures_of_frame[frame.index()] += 1;
        self.news.departures += 1;
    }

    /// The first block that is over-aged, or after a whole turn the one that is nearest to it.
    pub(super) fn evict(&mut self, resolution: u32, rates: &Rates) -> Frame {
        let count = self.list.len() - self.news.departures;
        if self.newcomers as f64 >= count as f64 * self.renormalise_share {
            self.renormalise(rates);
        }
        let (mut nearest, mut least_left) = (None, u32::MAX);
        for _ in 0..self.list.len() {
            let mut block = self.list.pop_front().expect("it was counted");
            if !self.news.apply_to(&mut block) {
                continue;
            }
            block.age += 1;
            let n_esr = (self.bounds).normalise(rates.quoted_j(&mut block.quote), resolution);
            match n_esr.checked_sub(block.age) {
                None => return block.frame,
                Some(left) if left < least_left => {
                    (nearest, least_left) = (Some(block.frame), left)
                }
                Some(_) => {}
            }
            self.list.push_back(block);
        }
        let nearest = nearest.expect("there is a frame to evict");
        self.remove(nearest);
        nearest
    }

    fn renormalise(&mut self, rates: &Rates) {
        self.distribution.clear();
        self.list.retain_mut(|block| {
            let is_there = self.news.apply_to(block);
            (self.distribution).extend(is_there.then(|| rates.quoted_j(&mut block.quote)));
            is_there
        });
        self.bounds = Bounds::of(&mut self.distribution, self.tail_share);
        self.newcomers = 0;
    }
}
