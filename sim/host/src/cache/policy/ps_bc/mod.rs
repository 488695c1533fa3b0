//! PS-BC (Chen and Zhang): keeps the blocks whose misses would cost most energy.
//!
//! Blocks come into the regular region and leave from it. One that has saved enough is promoted to
//! the priority region, which another policy orders.

mod normal;
mod regular;
mod tuner;

use super::bottom_most::BottomMost;
use super::{Access, Policy, PolicyKind, PolicySettings, Weighs};
use crate::cache::energy::{PeriodId, Rates};
use crate::cache::{BlockKey, Frame};
use regular::Regular;
use tuner::Tuner;

impl PolicyKind {
    /// Evicts the block that has gone unused for longest, against the energy that it saves.
    pub const PS_BC: Self = Self {
        name: "ps_bc",
        weighs: Weighs::ScaledEsr,
        build: |ranks_of_frames, settings| Box::new(PsBc::new(ranks_of_frames, settings)),
    };

    /// Lets Bottom_Most choose among the blocks that PS-BC would give up next.
    pub const PS_BC_RANK: Self = Self {
        name: "ps_bc_rank",
        weighs: Weighs::ScaledEsr,
        build: |ranks_of_frames, settings| {
            let mut policy = PsBc::new(ranks_of_frames, settings);
            let regular_frames = ranks_of_frames.len() - policy.priority_room;
            policy.shortlist = Some(Shortlist {
                by_rank: BottomMost::new(ranks_of_frames, settings),
                room: settings.threshold_window.min(regular_frames / 2).max(1),
            });
            Box::new(policy)
        },
    };
}

/// The parameters that PS-BC moves as it runs.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Tuning {
    /// The highest nESR.
    pub resolution: u32,
    /// What a block's hits must have saved to promote it.
    pub promotion_threshold_j: f64,
}

struct PsBc {
    /// One for each frame that has been used.
    blocks: Vec<Block>,
    regular: Regular,
    priority: Box<dyn Policy>,
    /// The frames that the priority region has yet to claim. Until then they are regular.
    priority_room: usize,
    has_priority_region: bool,
    promotion_threshold_j: f64,
    threshold_weight: f64,
    tuner: Tuner,
    shortlist: Option<Shortlist>,
}

#[derive(Clone, Copy)]
struct Block {
    key: BlockKey,
    rank: u8,
    /// The paper's REF: its hits since it last entered the regular region.
    references: u32,
    place: Place,
}

#[derive(Clone, Copy)]
enum Place {
    Regular,
    Priority,
    Shortlist,
}

/// Blocks that the regular region has given up, and that are still cached.
struct Shortlist {
    by_rank: BottomMost,
    room: usize,
}

impl PsBc {
    fn new(ranks_of_frames: &[u8], settings: &PolicySettings) -> Self {
        let (frames, own) = (ranks_of_frames.len(), &settings.ps_bc);
        assert!(
            own.priority_policy.can_order_priority_region(),
            "{} cannot order its own priority region",
            own.priority_policy
        );
        let priority_frames = ((frames as f64 * own.priority_share) as usize).min(frames - 1);
        Self {
            blocks: Vec::with_capacity(frames),
            regular: Regular::new(frames, own),
            priority: own.priority_policy.build(ranks_of_frames, settings),
            priority_room: priority_frames,
            has_priority_region: priority_frames > 0,
            promotion_threshold_j: 0.0,
            threshold_weight: own.threshold_weight,
            tuner: Tuner::new(frames - priority_frames, own),
            shortlist: None,
        }
    }

    fn saved_j(&self, frame: Frame, rates: &Rates) -> f64 {
        f64::from(self.blocks[frame.index()].references) * rates.scaled_esr_j(rates.period(frame))
    }

    fn promote(&mut self, access: &Access, rates: &Rates) {
        self.regular.remove(access.frame);
        if self.priority_room > 0 {
            self.priority_room -= 1;
        } else {
            let demoted = self.priority.evict(rates);
            let p = self.threshold_weight;
            self.promotion_threshold_j =
                p * self.promotion_threshold_j + (1.0 - p) * self.saved_j(demoted, rates);
            let block = &mut self.blocks[demoted.index()];
            block.references = 0;
            block.place = Place::Regular;
            self.regular.insert(demoted, rates.period(demoted));
        }
        self.blocks[access.frame.index()].place = Place::Priority;
        self.priority.insert(access, rates);
    }

    fn choose_victim(&mut self, rates: &Rates) -> Frame {
        let Some(shortlist) = &mut self.shortlist else {
            return self.regular.evict(self.tuner.resolution, rates);
        };
        for _ in 0..std::mem::replace(&mut shortlist.room, 1) {
            let frame = self.regular.evict(self.tuner.resolution, rates);
            let block = &mut self.blocks[frame.index()];
            block.place = Place::Shortlist;
            shortlist.by_rank.add(frame, block.rank);
        }
        shortlist.by_rank.evict(rates)
    }
}

impl Policy for PsBc {
    fn insert(&mut self, access: &Access, rates: &Rates) {
        let &Access { frame, key, .. } = access;
        self.tuner.note_miss(key, !access.is_read_ahead);
        let block = Block {
            key,
            rank: access.rank,
            references: 0,
            place: Place::Regular,
        };
        self.regular.insert(frame, rates.period(frame));
        self.blocks
            .resize(self.blocks.len().max(frame.index() + 1), block);
        self.blocks[frame.index()] = block;
    }

    fn touch(&mut self, access: &Access, rates: &Rates) {
        let (frame, is_reuse) = (access.frame, !access.is_read_ahead);
        let block = &mut self.blocks[frame.index()];
        block.references = block.references.saturating_add(is_reuse.into());
        match block.place {
            Place::Priority => return self.priority.touch(access, rates),
            Place::Regular => self.regular.clear_age(frame),
            Place::Shortlist => {
                let shortlist = self.shortlist.as_mut().expect("the block is on it");
                shortlist.by_rank.remove(frame);
                shortlist.room += 1;
                block.place = Place::Regular;
                self.regular.insert(frame, rates.period(frame));
            }
        }
        if is_reuse {
            (self.tuner).note_regular_hit(rates.scaled_esr_j(rates.period(frame)));
            if self.has_priority_region && self.saved_j(frame, rates) > self.promotion_threshold_j {
                self.promote(access, rates);
            }
        }
    }

    fn evict(&mut self, rates: &Rates) -> Frame {
        let victim = self.choose_victim(rates);
        let esr_j = rates.scaled_esr_j(rates.period(victim));
        (self.tuner).note_eviction(self.blocks[victim.index()].key, esr_j);
        victim
    }

    fn reprice(&mut self, period: PeriodId, rates: &Rates) {
        self.priority.reprice(period, rates);
    }

    fn tuning(&self) -> Option<Tuning> {
        Some(Tuning {
            resolution: self.tuner.resolution,
            promotion_threshold_j: self.promotion_threshold_j,
        })
    }
}
