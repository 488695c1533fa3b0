//! Each policy as its description reads, with a scan wherever it says so.

use twindimm_host::cache::{BlockKey, Evicted, Frame, Lookup, PolicyKind, PolicySettings};

pub(crate) struct NaiveCache {
    policy: PolicyKind,
    settings: PolicySettings,
    ranks: Vec<u8>,
    /// By frame.
    blocks: Vec<BlockKey>,
    /// Frames, the least recently used first.
    stack: Vec<usize>,
    /// Frames, in the order in which they became dirty.
    dirty: Vec<usize>,
    is_referenced: Vec<bool>,
    hand: usize,
    victim_rank: Option<u8>,
}

impl NaiveCache {
    pub(crate) fn new(ranks: Vec<u8>, policy: PolicyKind, settings: &PolicySettings) -> Self {
        Self {
            policy,
            settings: settings.clone(),
            is_referenced: vec![false; ranks.len()],
            ranks,
            blocks: Vec::new(),
            stack: Vec::new(),
            dirty: Vec::new(),
            hand: 0,
            victim_rank: None,
        }
    }

    pub(crate) fn access(&mut self, key: BlockKey, is_write: bool) -> Lookup {
        let lookup = match self.blocks.iter().position(|&block| block == key) {
            Some(index) => {
                self.is_referenced[index] = true;
                let frame = Frame(index as u32);
                Lookup::Hit { frame }
            }
            None => self.miss(key),
        };
        let (Lookup::Hit { frame } | Lookup::Miss { frame, .. }) = lookup;
        self.stack.retain(|&other| other != frame.index());
        self.stack.push(frame.index());
        if is_write && !self.dirty.contains(&frame.index()) {
            self.dirty.push(frame.index());
        }
        lookup
    }

    pub(crate) fn dirty_blocks(&self) -> Vec<(Frame, BlockKey)> {
        let describe = |&index: &usize| (Frame(index as u32), self.blocks[index]);
        self.dirty.iter().map(describe).collect()
    }

    pub(crate) fn mark_clean(&mut self, frame: Frame) {
        self.dirty.retain(|&other| other != frame.index());
    }

    fn miss(&mut self, key: BlockKey) -> Lookup {
        if self.blocks.len() < self.ranks.len() {
            let frame = Frame(self.blocks.len() as u32);
            self.blocks.push(key);
            let evicted = None;
            return Lookup::Miss { frame, evicted };
        }
        let victim = match self.policy.name() {
            "lru" => self.stack[0],
            "clock" => self.clock_victim(),
            "bottom_most" => self.bottom_most_victim(),
            name => panic!("{name} has no naive version"),
        };
        let evicted = Some(Evicted {
            key: std::mem::replace(&mut self.blocks[victim], key),
            is_dirty: self.dirty.contains(&victim),
        });
        let frame = Frame(victim as u32);
        self.mark_clean(frame);
        Lookup::Miss { frame, evicted }
    }

    fn clock_victim(&mut self) -> usize {
        loop {
            let frame = self.hand;
            self.hand = (self.hand + 1) % self.ranks.len();
            if !self.is_referenced[frame] {
                return frame;
            }
            self.is_referenced[frame] = false;
        }
    }

    fn bottom_most_victim(&mut self) -> usize {
        if let Some(frame) = self.scan_for_victim_block() {
            return frame;
        }
        self.victim_rank = self.scan_for_victim_rank();
        if let Some(frame) = self.scan_for_victim_block() {
            return frame;
        }
        self.victim_rank = None;
        self.stack[0]
    }

    /// Step 1 of the paper's Algorithm 1.
    fn scan_for_victim_rank(&self) -> Option<u8> {
        let mut counts = [0; 256];
        for &frame in self.stack.iter().take(self.settings.search_window) {
            counts[usize::from(self.ranks[frame])] += 1;
        }
        let most = counts.into_iter().max().filter(|&most| most > 0)?;
        (0..=u8::MAX).find(|&rank| counts[usize::from(rank)] == most)
    }

    /// Step 2.
    fn scan_for_victim_block(&self) -> Option<usize> {
        let mut window = self.stack.iter().take(self.settings.threshold_window);
        let found = window.find(|&&frame| Some(self.ranks[frame]) == self.victim_rank);
        found.copied()
    }
}
