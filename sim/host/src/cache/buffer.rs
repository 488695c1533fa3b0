//! Which block lies in which frame, and which blocks are dirty.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::lists::FrameList;
use super::policy::{Access, Policy};
use super::{BlockKey, Evicted, Frame, Lookup, PolicyKind, PolicySettings};

/// A write-back, write-allocate cache of storage blocks.
pub struct BufferCache {
    ranks_of_frames: Vec<u8>,
    /// One for each frame that has been handed out.
    slots: Vec<Slot>,
    /// The occupied frames by key. The keys themselves stay in `slots`, which halves the memory.
    index: HashTable<Frame>,
    /// In the order in which they became dirty.
    dirty: FrameList,
    policy: Box<dyn Policy>,
    accesses: u64,
    hits: u64,
}

/// A frame's state. The key is spelt out so that the rest fits in its padding.
#[derive(Clone, Copy, Default)]
struct Slot {
    block: u64,
    device: u32,
    rank: u8,
    is_dirty: bool,
}

impl Slot {
    fn key(&self) -> BlockKey {
        BlockKey {
            device: self.device,
            block: self.block,
        }
    }
}

impl BufferCache {
    /// The most frames that a cache can have.
    pub const MAX_FRAMES: usize = 1 << 31;

    /// An empty cache whose frame `i` lies in rank `ranks_of_frames[i]`, with ranks numbered over
    /// all channels. Empty frames are handed out in index order.
    ///
    /// # Panics
    ///
    /// If there are no frames, or more than [`Self::MAX_FRAMES`].
    pub fn new(ranks_of_frames: Vec<u8>, policy: PolicyKind, settings: &PolicySettings) -> Self {
        let frames = ranks_of_frames.len();
        assert!(
            (1..=Self::MAX_FRAMES).contains(&frames),
            "a buffer cache has 1 to 2^31 frames, not {frames}"
        );
        Self {
            policy: policy.build(&ranks_of_frames, settings),
            ranks_of_frames,
            slots: Vec::with_capacity(frames),
            index: HashTable::new(),
            dirty: FrameList::new(frames),
            accesses: 0,
            hits: 0,
        }
    }

    /// Reads or writes a block, and brings it in if it is missing. A write leaves it dirty.
    #[inline]
    pub fn access(&mut self, key: BlockKey, is_write: bool, now_ns: u64) -> Lookup {
        self.accesses += 1;
        let holds_key = |frame: &Frame| self.slots[frame.index()].key() == key;
        if let Some(&frame) = self.index.find(hash(key), holds_key) {
            self.hits += 1;
            let access = self.use_frame(frame, is_write, now_ns);
            self.policy.touch(&access);
            return Lookup::Hit { frame };
        }

        let (frame, evicted) = if let Some(&rank) = self.ranks_of_frames.get(self.slots.len()) {
            self.slots.push(Slot {
                rank,
                ..Slot::default()
            });
            (Frame(self.slots.len() as u32 - 1), None)
        } else {
            let victim = self.policy.evict(now_ns);
            (victim, Some(self.vacate(victim)))
        };
        self.occupy(frame, key);
        let access = self.use_frame(frame, is_write, now_ns);
        self.policy.insert(&access);
        Lookup::Miss { frame, evicted }
    }

    /// The dirty blocks, the one that has been dirty for longest first.
    pub fn dirty_blocks(&self) -> impl Iterator<Item = (Frame, BlockKey)> + '_ {
        std::iter::successors(self.dirty.front(), |&frame| self.dirty.after(frame))
            .map(|frame| (frame, self.slots[frame.index()].key()))
    }

    /// Notes that the frame's block has been written back. A clean or empty frame stays as it is.
    #[inline]
    pub fn mark_clean(&mut self, frame: Frame) {
        if let Some(slot) = self.slots.get_mut(frame.index())
            && std::mem::take(&mut slot.is_dirty)
        {
            self.dirty.remove(frame);
        }
    }

    /// The accesses so far.
    pub fn accesses(&self) -> u64 {
        self.accesses
    }

    /// The accesses so far that found their block.
    pub fn hits(&self) -> u64 {
        self.hits
    }

    #[inline]
    fn vacate(&mut self, frame: Frame) -> Evicted {
        let slot = self.slots[frame.index()];
        self.index
            .find_entry(hash(slot.key()), |&other| other == frame)
            .expect("a policy evicts only occupied frames")
            .remove();
        self.mark_clean(frame);
        Evicted {
            key: slot.key(),
            is_dirty: slot.is_dirty,
        }
    }

    #[inline]
    fn occupy(&mut self, frame: Frame, key: BlockKey) {
        let slot = &mut self.slots[frame.index()];
        (slot.device, slot.block) = (key.device, key.block);
        let rehash = |other: &Frame| hash(self.slots[other.index()].key());
        self.index.insert_unique(hash(key), frame, rehash);
    }

    /// Dirties the frame if this is a write, and describes the access for the policy.
    #[inline]
    fn use_frame(&mut self, frame: Frame, is_write: bool, now_ns: u64) -> Access {
        let slot = &mut self.slots[frame.index()];
        if is_write && !slot.is_dirty {
            slot.is_dirty = true;
            self.dirty.push_back(frame);
        }
        Access {
            frame,
            rank: slot.rank,
            key: slot.key(),
            now_ns,
        }
    }
}

#[inline]
fn hash(key: BlockKey) -> u64 {
    FixedState::default().hash_one(key)
}
