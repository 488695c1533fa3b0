//! All policies but PS-BC. Each list has its oldest frame first.

use super::{Naive, World};

fn take_out(list: &mut Vec<usize>, frame: usize) -> usize {
    list.retain(|&other| other != frame);
    frame
}

#[derive(Default)]
pub(super) struct Lru(Vec<usize>);

impl Naive for Lru {
    fn insert(&mut self, frame: usize, _: &World) {
        self.0.push(frame);
    }

    fn touch(&mut self, frame: usize, _: &World) {
        take_out(&mut self.0, frame);
        self.0.push(frame);
    }

    fn evict(&mut self, _: &World) -> usize {
        self.0.remove(0)
    }
}

#[derive(Default)]
pub(super) struct Clock {
    dial: Vec<usize>,
    referenced: Vec<usize>,
    hand: usize,
    vacancy: Option<usize>,
}

impl Naive for Clock {
    fn insert(&mut self, frame: usize, _: &World) {
        match self.vacancy.take() {
            Some(place) => self.dial[place] = frame,
            None => self.dial.push(frame),
        }
    }

    fn touch(&mut self, frame: usize, world: &World) {
        if !world.is_unused[frame] {
            self.referenced.push(frame);
        }
    }

    fn evict(&mut self, _: &World) -> usize {
        loop {
            let (place, frame) = (self.hand, self.dial[self.hand]);
            self.hand = (self.hand + 1) % self.dial.len();
            if !self.referenced.contains(&frame) {
                self.vacancy = Some(place);
                return frame;
            }
            take_out(&mut self.referenced, frame);
        }
    }
}

#[derive(Default)]
pub(super) struct BottomMost {
    pub(super) stack: Vec<usize>,
    victim_rank: Option<u8>,
}

impl BottomMost {
    /// Step 1 of the paper's Algorithm 1.
    fn scan_for_victim_rank(&self, world: &World) -> Option<u8> {
        let mut counts = [0; 256];
        for &frame in self.stack.iter().take(world.settings.search_window) {
            counts[usize::from(world.ranks[frame])] += 1;
        }
        let most = counts.into_iter().max().filter(|&most| most > 0)?;
        (0..=u8::MAX).find(|&rank| counts[usize::from(rank)] == most)
    }

    /// Step 2.
    fn scan_for_victim_block(&self, world: &World) -> Option<usize> {
        let mut window = self.stack.iter().take(world.settings.threshold_window);
        let found = window.find(|&&frame| Some(world.ranks[frame]) == self.victim_rank);
        found.copied()
    }
}

impl Naive for BottomMost {
    fn insert(&mut self, frame: usize, _: &World) {
        self.stack.push(frame);
    }

    fn touch(&mut self, frame: usize, _: &World) {
        take_out(&mut self.stack, frame);
        self.stack.push(frame);
    }

    fn evict(&mut self, world: &World) -> usize {
        if let Some(frame) = self.scan_for_victim_block(world) {
            return take_out(&mut self.stack, frame);
        }
        self.victim_rank = self.scan_for_victim_rank(world);
        if let Some(frame) = self.scan_for_victim_block(world) {
            return take_out(&mut self.stack, frame);
        }
        self.victim_rank = None;
        self.stack.remove(0)
    }
}

#[derive(Default)]
pub(super) struct Linux {
    inactive: Vec<usize>,
    active: Vec<usize>,
}

impl Naive for Linux {
    fn insert(&mut self, frame: usize, _: &World) {
        self.inactive.push(frame);
    }

    fn touch(&mut self, frame: usize, world: &World) {
        if self.inactive.contains(&frame) && !world.is_unused[frame] {
            self.active.push(take_out(&mut self.inactive, frame));
        }
    }

    fn evict(&mut self, world: &World) -> usize {
        let most = (self.active.len() + self.inactive.len()) as f64 * world.settings.active_share;
        while self.active.len() as f64 > most || self.inactive.is_empty() {
            self.inactive.push(self.active.remove(0));
        }
        self.inactive.remove(0)
    }
}

#[derive(Default)]
pub(super) struct GreedyDual {
    /// Each frame with the inflation at its last access.
    stack: Vec<(usize, f64)>,
    inflation: f64,
}

impl Naive for GreedyDual {
    fn insert(&mut self, frame: usize, _: &World) {
        self.stack.push((frame, self.inflation));
    }

    fn touch(&mut self, frame: usize, world: &World) {
        self.stack.retain(|&(other, _)| other != frame);
        self.insert(frame, world);
    }

    fn evict(&mut self, world: &World) -> usize {
        let credit = |&(frame, inflation): &(usize, f64)| inflation + world.savings[frame].esr_j;
        let least = self.stack.iter().map(credit).fold(f64::INFINITY, f64::min);
        let place = self.stack.iter().position(|block| credit(block) == least);
        self.inflation = self.inflation.max(least);
        self.stack.remove(place.unwrap()).0
    }
}
