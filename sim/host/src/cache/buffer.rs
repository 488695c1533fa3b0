//! Which block lies in which frame, and which blocks are dirty.

use hashbrown::HashTable;

use super::dirty::Dirty;
use super::energy::Rates;
use super::policy::{Access, Policy};
use super::{
    BlockKey, DeviceIo, DeviceProfile, DirtyBlock, Evicted, Frame, Lookup, PolicyKind,
    PolicySettings, Saving, Tuning,
};

/// A write-back, write-allocate cache of storage blocks.
pub struct BufferCache {
    ranks_of_frames: Vec<u8>,
    /// One for each frame that has been handed out.
    slots: Vec<Slot>,
    /// The occupied frames by key. The keys themselves stay in `slots`, which halves the memory.
    index: HashTable<Frame>,
    dirty: Dirty,
    policy: Box<dyn Policy>,
    /// Kept up only if the policy weighs energy.
    rates: Rates,
    weighs_energy: bool,
    accesses: u64,
    hits: u64,
    read_ahead_hits: u64,
}

/// A frame's state. The key is spelt out so that the rest fits in its padding.
#[derive(Clone, Copy, Default)]
struct Slot {
    block: u64,
    device: u32,
    rank: u8,
    is_dirty: bool,
    /// Read ahead, and not accessed since.
    is_unused: bool,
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
            dirty: Dirty::new(frames),
            rates: Rates::new(frames, policy.scale_schedule(settings)),
            weighs_energy: policy.weighs_energy(),
            accesses: 0,
            hits: 0,
            read_ahead_hits: 0,
        }
    }

    /// Reads or writes a block, and brings it in if it is missing. A write leaves it dirty.
    #[inline]
    pub fn access(&mut self, key: BlockKey, is_write: bool, now_ns: u64) -> Lookup {
        self.accesses += 1;
        self.rates.advance(now_ns);
        let lookup = match self.find(key) {
            Some(frame) => self.hit(frame),
            None => self.bring_in(key, false, now_ns),
        };
        let (Lookup::Hit { frame } | Lookup::Miss { frame, .. }) = lookup;
        if is_write && !std::mem::replace(&mut self.slots[frame.index()].is_dirty, true) {
            self.dirty.push(frame, key.device, now_ns);
        }
        lookup
    }

    /// Brings in a block that nobody has asked for yet. This is not an access: a block that is
    /// already cached gives [`Lookup::Hit`] and stays as it is.
    ///
    /// The block's first access will count as a hit, but no policy takes that for reuse.
    pub fn read_ahead(&mut self, key: BlockKey, now_ns: u64) -> Lookup {
        self.rates.advance(now_ns);
        match self.find(key) {
            Some(frame) => Lookup::Hit { frame },
            None => self.bring_in(key, true, now_ns),
        }
    }

    /// Where a block lies, if it is cached. The policy does not notice.
    #[inline]
    pub fn find(&self, key: BlockKey) -> Option<Frame> {
        let holds_key = |frame: &Frame| self.slots[frame.index()].key() == key;
        self.index.find(key.hashed(), holds_key).copied()
    }

    /// Says what `device`, as numbered in [`BlockKey`], costs to use. Call it before the device's
    /// first access: until then its blocks are taken to save no energy.
    pub fn describe_device(&mut self, device: u32, profile: DeviceProfile) {
        if self.weighs_energy {
            self.rates.describe(device, profile);
        }
    }

    /// Notes that a fetch, readahead or write-back has joined a device's queue. The device stays
    /// busy until the matching [`Self::io_ended`], and for its timeout after that.
    pub fn io_issued(&mut self, device: u32, now_ns: u64) {
        self.rates.io_issued(device, now_ns);
    }

    /// Notes the end of I/O that [`Self::io_issued`] announced. Call it in the order in which the
    /// device serves its I/O: at the end, or as soon as the end is known.
    pub fn io_ended(&mut self, io: &DeviceIo) {
        if let Some(period) = self.rates.io_ended(io) {
            self.policy.reprice(period, &self.rates);
        }
    }

    /// What caching the frame's block is worth to a policy that weighs energy.
    ///
    /// # Panics
    ///
    /// If the cache has no such frame.
    pub fn saving(&self, frame: Frame) -> Saving {
        self.rates.saving(self.rates.period(frame))
    }

    /// The same for the latest busy period of a [`DeviceProfile::unit`]. `None` if the unit was
    /// never described, or the policy weighs no energy.
    pub fn latest_saving(&self, unit: u32) -> Option<Saving> {
        self.rates.latest_saving(unit)
    }

    /// Where PS-BC has moved its own parameters. `None` under other policies.
    pub fn tuning(&self) -> Option<Tuning> {
        self.policy.tuning()
    }

    /// The dirty blocks, the one that has been dirty for longest first.
    pub fn dirty_blocks(&self) -> impl Iterator<Item = (Frame, BlockKey)> + '_ {
        (self.dirty.iter()).map(|frame| (frame, self.slots[frame.index()].key()))
    }

    /// The block that has been dirty for longest, of one device or of all, in constant time. To
    /// take dirty blocks oldest first, call this and [`Self::mark_clean`] in turn.
    pub fn oldest_dirty(&mut self, device: Option<u32>) -> Option<DirtyBlock> {
        let frame = match device {
            Some(device) => {
                (self.dirty).oldest_of(device, |frame| self.slots[frame.index()].device)
            }
            None => self.dirty.iter().next(),
        }?;
        Some(DirtyBlock {
            frame,
            key: self.slots[frame.index()].key(),
            dirtied_ns: self.dirty.since_ns(frame),
        })
    }

    /// How many blocks are dirty.
    pub fn dirty_count(&self) -> usize {
        self.dirty.count()
    }

    /// Whether the frame holds a dirty block.
    pub fn is_dirty(&self, frame: Frame) -> bool {
        (self.slots.get(frame.index())).is_some_and(|slot| slot.is_dirty)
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

    /// The hits that were the first access to a block that had been read ahead.
    pub fn read_ahead_hits(&self) -> u64 {
        self.read_ahead_hits
    }

    #[inline]
    fn hit(&mut self, frame: Frame) -> Lookup {
        let slot = &mut self.slots[frame.index()];
        let is_read_ahead = std::mem::take(&mut slot.is_unused);
        self.hits += 1;
        self.read_ahead_hits += u64::from(is_read_ahead);
        let access = Access {
            frame,
            rank: slot.rank,
            key: slot.key(),
            is_read_ahead,
        };
        self.policy.touch(&access, &self.rates);
        Lookup::Hit { frame }
    }

    #[inline]
    fn bring_in(&mut self, key: BlockKey, is_read_ahead: bool, now_ns: u64) -> Lookup {
        let (frame, evicted) = if let Some(&rank) = self.ranks_of_frames.get(self.slots.len()) {
            self.slots.push(Slot {
                rank,
                ..Slot::default()
            });
            (Frame(self.slots.len() as u32 - 1), None)
        } else {
            let victim = self.policy.evict(&self.rates);
            (victim, Some(self.vacate(victim)))
        };
        let slot = &mut self.slots[frame.index()];
        (slot.device, slot.block, slot.is_unused) = (key.device, key.block, is_read_ahead);
        let access = Access {
            frame,
            rank: slot.rank,
            key,
            is_read_ahead,
        };
        let rehash = |other: &Frame| self.slots[other.index()].key().hashed();
        self.index.insert_unique(key.hashed(), frame, rehash);
        if self.weighs_energy {
            self.rates.fill(frame, key.device, now_ns);
        }
        self.policy.insert(&access, &self.rates);
        Lookup::Miss { frame, evicted }
    }

    #[inline]
    fn vacate(&mut self, frame: Frame) -> Evicted {
        let slot = self.slots[frame.index()];
        self.index
            .find_entry(slot.key().hashed(), |&other| other == frame)
            .expect("a policy evicts only occupied frames")
            .remove();
        self.mark_clean(frame);
        Evicted {
            key: slot.key(),
            is_dirty: slot.is_dirty,
        }
    }
}
