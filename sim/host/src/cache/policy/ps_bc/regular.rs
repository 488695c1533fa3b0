//! The regular region: a clock whose blocks outlive more sweeps the more energy they save.
//!
//! One miss may sweep the whole region, as in the paper's Fig. 3. But every step of the hand ages a
//! block, and a block goes once it is older than the resolution. So an access pays for at most
//! resolution + 1 steps in the long run, whatever the region's size. The list is a ring buffer, so
//! those steps read memory in order.

use std::collections::VecDeque;

use super::normal::Bounds;
use crate::cache::energy::{PeriodId, Quote, Rates};
use crate::cache::{Frame, PsBcSettings};

#[derive(Clone, Copy)]
struct Block {
    frame: Frame,
    quote: Quote,
    age: u32,
}

pub(super) struct Regular {
    /// From the hand to the list's end. A block that leaves from the middle leaves a hole.
    list: VecDeque<Option<Block>>,
    holes: usize,
    /// Each frame's index in `list`, plus `steps`. Both wrap.
    places: Vec<u32>,
    steps: u32,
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
            holes: 0,
            places: vec![0; frames],
            steps: 0,
            bounds: Bounds::default(),
            newcomers: 0,
            renormalise_share: settings.renormalise_share,
            tail_share: settings.tail_share,
            distribution: Vec::new(),
        }
    }

    /// Puts a block at the list's end, which the hand reaches last.
    pub(super) fn insert(&mut self, frame: Frame, period: PeriodId) {
        // Promotions without misses would pile up holes.
        if self.holes > self.list.len() / 2 {
            for _ in 0..self.list.len() {
                if let Some(block) = self.step() {
                    self.append(block);
                }
            }
        }
        self.append(Block {
            frame,
            quote: Quote::Live(period),
            age: 0,
        });
        self.newcomers += 1;
    }

    pub(super) fn clear_age(&mut self, frame: Frame) {
        let block = self.place(frame).as_mut();
        block.expect("the frame is in the list").age = 0;
    }

    pub(super) fn remove(&mut self, frame: Frame) {
        *self.place(frame) = None;
        self.holes += 1;
    }

    /// The first block that is over-aged, or after a whole turn the one that is nearest to it.
    pub(super) fn evict(&mut self, resolution: u32, rates: &Rates) -> Frame {
        let count = self.list.len() - self.holes;
        if self.newcomers as f64 >= count as f64 * self.renormalise_share {
            self.renormalise(rates);
        }
        let (mut nearest, mut least_left) = (None, u32::MAX);
        for _ in 0..self.list.len() {
            let Some(mut block) = self.step() else {
                continue;
            };
            block.age += 1;
            let n_esr = (self.bounds).normalise(rates.quoted_j(&mut block.quote), resolution);
            match n_esr.checked_sub(block.age) {
                None => return block.frame,
                Some(left) if left < least_left => {
                    (nearest, least_left) = (Some(block.frame), left)
                }
                Some(_) => {}
            }
            self.append(block);
        }
        let nearest = nearest.expect("there is a frame to evict");
        self.remove(nearest);
        nearest
    }

    /// Takes what is under the hand off the list.
    #[inline]
    fn step(&mut self) -> Option<Block> {
        let block = self.list.pop_front()?;
        self.steps = self.steps.wrapping_add(1);
        self.holes -= usize::from(block.is_none());
        block
    }

    #[inline]
    fn append(&mut self, block: Block) {
        self.places[block.frame.index()] = self.steps.wrapping_add(self.list.len() as u32);
        self.list.push_back(Some(block));
    }

    fn place(&mut self, frame: Frame) -> &mut Option<Block> {
        &mut self.list[self.places[frame.index()].wrapping_sub(self.steps) as usize]
    }

    fn renormalise(&mut self, rates: &Rates) {
        let blocks = self.list.iter_mut().flatten();
        self.distribution.clear();
        (self.distribution).extend(blocks.map(|block| rates.quoted_j(&mut block.quote)));
        self.bounds = Bounds::of(&mut self.distribution, self.tail_share);
        self.newcomers = 0;
    }
}
