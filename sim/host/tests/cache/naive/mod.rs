//! Each policy as its description reads, with a scan wherever it says so.

mod ps_bc;
mod simple;

use twindimm_host::cache::{
    BlockKey, BufferCache, DirtyBlock, Evicted, Frame, Lookup, PolicyKind, PolicySettings, Saving,
};

/// What a policy may look at. The lists are by frame.
struct World {
    settings: PolicySettings,
    ranks: Vec<u8>,
    blocks: Vec<BlockKey>,
    is_unused: Vec<bool>,
    savings: Vec<Saving>,
}

trait Naive {
    fn insert(&mut self, frame: usize, world: &World);
    fn touch(&mut self, frame: usize, world: &World);
    fn evict(&mut self, world: &World) -> usize;
}

fn build(policy: PolicyKind, world: &World) -> Box<dyn Naive> {
    match policy.name() {
        "lru" => Box::<simple::Lru>::default(),
        "clock" => Box::<simple::Clock>::default(),
        "bottom_most" => Box::<simple::BottomMost>::default(),
        "linux" => Box::<simple::Linux>::default(),
        "greedy_dual" => Box::<simple::GreedyDual>::default(),
        "ps_bc" => Box::new(ps_bc::PsBc::new(world, false)),
        "ps_bc_rank" => Box::new(ps_bc::PsBc::new(world, true)),
        name => panic!("{name} has no naive version"),
    }
}

pub(crate) struct NaiveCache {
    world: World,
    policy: Box<dyn Naive>,
    /// In the order in which they became dirty.
    pub(crate) dirty: Vec<DirtyBlock>,
}

impl NaiveCache {
    pub(crate) fn new(ranks: Vec<u8>, policy: PolicyKind, settings: &PolicySettings) -> Self {
        let world = World {
            settings: settings.clone(),
            is_unused: vec![false; ranks.len()],
            ranks,
            blocks: Vec::new(),
            savings: Vec::new(),
        };
        Self {
            policy: build(policy, &world),
            world,
            dirty: Vec::new(),
        }
    }

    /// The rates and the scales are the real cache's. `energy.rs` checks them by hand.
    pub(crate) fn copy_savings(&mut self, cache: &BufferCache) {
        let frames = (0..self.world.blocks.len() as u32).map(Frame);
        self.world.savings = frames.map(|frame| cache.saving(frame)).collect();
    }

    pub(crate) fn access(&mut self, key: BlockKey, is_write: bool, now_ns: u64) -> Lookup {
        let lookup = self.look_up(key, false);
        let (Lookup::Hit { frame } | Lookup::Miss { frame, .. }) = lookup;
        if let Lookup::Hit { .. } = lookup {
            self.policy.touch(frame.index(), &self.world);
        }
        self.world.is_unused[frame.index()] = false;
        if is_write && self.dirty.iter().all(|block| block.frame != frame) {
            self.dirty.push(DirtyBlock {
                frame,
                key,
                dirtied_ns: now_ns,
            });
        }
        lookup
    }

    pub(crate) fn read_ahead(&mut self, key: BlockKey) -> Lookup {
        self.look_up(key, true)
    }

    pub(crate) fn mark_clean(&mut self, frame: Frame) {
        self.dirty.retain(|block| block.frame != frame);
    }

    fn look_up(&mut self, key: BlockKey, is_read_ahead: bool) -> Lookup {
        let world = &mut self.world;
        if let Some(index) = world.blocks.iter().position(|&block| block == key) {
            let frame = Frame(index as u32);
            return Lookup::Hit { frame };
        }
        let (index, evicted) = if world.blocks.len() < world.ranks.len() {
            world.blocks.push(key);
            (world.blocks.len() - 1, None)
        } else {
            let victim = self.policy.evict(world);
            let key = std::mem::replace(&mut world.blocks[victim], key);
            let is_dirty = self.dirty.iter().any(|block| block.key == key);
            (victim, Some(Evicted { key, is_dirty }))
        };
        world.is_unused[index] = is_read_ahead;
        self.policy.insert(index, world);
        let frame = Frame(index as u32);
        self.mark_clean(frame);
        Lookup::Miss { frame, evicted }
    }
}
