//! PS-BC. The first two functions are Chen and Zhang's Fig. 3 line by line, under its names.

use std::collections::VecDeque;

use twindimm_host::cache::BlockKey;

use super::simple::BottomMost;
use super::{Naive, World, build};

pub(super) struct PsBc {
    /// The hand is at the front.
    regular_list: VecDeque<usize>,
    /// By frame.
    refs: Vec<i64>,
    ages: Vec<i64>,
    promo_thld: f64,

    priority: Box<dyn Naive>,
    priority_size: usize,
    regular_size: usize,
    promotions: usize,

    floor: f64,
    ceiling: f64,
    changes: usize,

    resolution: i64,
    direction: i64,
    /// Every eviction so far. The buffer is the end of this, less the blocks that have come back.
    victims: Vec<Option<(BlockKey, f64)>>,
    es_victim: f64,
    es_regular: f64,

    shortlist: Option<BottomMost>,
}

fn esr(block: usize, world: &World) -> f64 {
    world.savings[block].scale * world.savings[block].esr_j
}

impl PsBc {
    fn get_victim_on_regular_list(&mut self, world: &World) -> usize {
        let mut diff = i64::MAX;
        let mut victim = None;
        for block in self.regular_list.clone() {
            self.regular_list.rotate_left(1);
            self.ages[block] += 1;
            if self.ages[block] > self.n_esr(block, world) {
                return block;
            }
            if self.n_esr(block, world) - self.ages[block] < diff {
                diff = self.n_esr(block, world) - self.ages[block];
                victim = Some(block);
            }
        }
        victim.unwrap()
    }

    fn hit_block_on_regular_list(&mut self, block: usize, world: &World) {
        let p = world.settings.ps_bc.threshold_weight;
        self.refs[block] += 1;
        self.ages[block] = 0;
        if self.refs[block] as f64 * esr(block, world) > self.promo_thld && self.priority_size > 0 {
            self.leave_regular_list(block);
            // The figure starts from a full priority region.
            if self.promotions >= self.priority_size {
                let victim = self.priority.evict(world);
                self.promo_thld = p * self.promo_thld
                    + (1.0 - p) * (self.refs[victim] as f64 * esr(victim, world));
                self.refs[victim] = 0;
                self.join_regular_list(victim);
            }
            self.priority.insert(block, world);
            self.promotions += 1;
        }
    }

    pub(super) fn new(world: &World, has_shortlist: bool) -> Self {
        let (frames, settings) = (world.ranks.len(), &world.settings.ps_bc);
        let priority_size = (frames as f64 * settings.priority_share) as usize;
        Self {
            regular_list: VecDeque::new(),
            refs: vec![0; frames],
            ages: vec![0; frames],
            promo_thld: 0.0,
            priority: build(settings.priority_policy, world),
            priority_size,
            regular_size: frames - priority_size,
            promotions: 0,
            floor: 0.0,
            ceiling: 0.0,
            changes: 0,
            resolution: settings.resolution.into(),
            direction: 1,
            victims: Vec::new(),
            es_victim: 0.0,
            es_regular: 0.0,
            shortlist: has_shortlist.then(BottomMost::default),
        }
    }

    fn join_regular_list(&mut self, block: usize) {
        self.regular_list.push_back(block);
        self.ages[block] = 0;
        self.changes += 1;
    }

    fn leave_regular_list(&mut self, block: usize) {
        self.regular_list.retain(|&other| other != block);
    }

    /// Equation 3.2.
    fn n_esr(&self, block: usize, world: &World) -> i64 {
        match esr(block, world) {
            esr if esr <= self.floor => 1,
            esr if esr >= self.ceiling => self.resolution,
            esr => {
                let steps =
                    (esr - self.floor) * self.resolution as f64 / (self.ceiling - self.floor);
                (steps.floor() as i64 + 1).min(self.resolution)
            }
        }
    }

    /// Section 3.4.1, and then Fig. 3.
    fn take_victim(&mut self, world: &World) -> usize {
        let settings = &world.settings.ps_bc;
        let blocks = self.regular_list.iter().copied();
        let mut sorted: Vec<_> = blocks.map(|block| esr(block, world)).collect();
        sorted.sort_by(f64::total_cmp);
        let count = sorted.len();
        if self.changes as f64 >= count as f64 * settings.renormalise_share {
            let s = ((count as f64 * settings.tail_share) as usize).max(1);
            (self.floor, self.ceiling) = (sorted[s - 1], sorted[count - s]);
            if self.floor == self.ceiling {
                (self.floor, self.ceiling) = (sorted[0], sorted[count - 1]);
            }
            self.changes = 0;
        }
        let victim = self.get_victim_on_regular_list(world);
        self.leave_regular_list(victim);
        victim
    }

    /// Section 3.4.2.
    fn tune(&mut self, world: &World) {
        let settings = &world.settings.ps_bc;
        if self.es_regular > self.es_victim {
            self.resolution += self.direction * i64::from(settings.tuning_step);
        } else if self.es_regular < self.es_victim {
            self.direction = -self.direction;
            self.resolution = (self.resolution as f64 * 2_f64.powi(self.direction as i32)) as i64;
        }
        self.resolution = self.resolution.clamp(1, settings.max_resolution.into());
        (self.es_regular, self.es_victim) = (0.0, 0.0);
    }
}

impl Naive for PsBc {
    fn insert(&mut self, frame: usize, world: &World) {
        for entry in self.victims.iter_mut().rev().take(self.regular_size) {
            if let Some((_, esr)) = entry.take_if(|(key, _)| *key == world.blocks[frame])
                && !world.is_unused[frame]
            {
                self.es_victim += esr;
            }
        }
        self.refs[frame] = 0;
        self.join_regular_list(frame);
    }

    fn touch(&mut self, frame: usize, world: &World) {
        if let Some(BottomMost { stack, .. }) = &mut self.shortlist
            && stack.contains(&frame)
        {
            stack.retain(|&other| other != frame);
            self.join_regular_list(frame);
        }
        if world.is_unused[frame] {
            self.ages[frame] = 0;
        } else if self.regular_list.contains(&frame) {
            self.es_regular += esr(frame, world);
            self.hit_block_on_regular_list(frame, world);
        } else {
            self.refs[frame] += 1;
            self.priority.touch(frame, world);
        }
    }

    fn evict(&mut self, world: &World) -> usize {
        let victim = match self.shortlist.take() {
            None => self.take_victim(world),
            Some(mut shortlist) => {
                let length = world.settings.threshold_window.min(self.regular_size / 2);
                while shortlist.stack.len() < length.max(1) {
                    shortlist.insert(self.take_victim(world), world);
                }
                self.shortlist.insert(shortlist).evict(world)
            }
        };
        (self.victims).push(Some((world.blocks[victim], esr(victim, world))));
        let period = (self.regular_size as f64 * world.settings.ps_bc.tuning_share).ceil();
        if period > 0.0 && self.victims.len().is_multiple_of(period as usize) {
            self.tune(world);
        }
        victim
    }
}
