//! Each request has a slot from the port until it is answered. So has each lookup of a flush.

use super::Parameters;
use super::slot_queue::SlotQueue;
use crate::common::slots::ones;
use crate::{Cycle, Payload};

pub(super) const MAX_SLOTS: usize = 32;
pub(super) const NO_BLOCK: u32 = u32::MAX;

/// What a lookup leaves for the sequencer to do.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Job {
    pub(super) id: u16,
    pub(super) is_write: bool,
    pub(super) is_flush: bool,
    /// Its set has no usable block.
    pub(super) is_bypass: bool,
    /// It begins once its line has come from the memory.
    pub(super) is_fetched: bool,
    /// The block is read: for a hit, or for the eviction.
    pub(super) reads: bool,
    pub(super) evicts: bool,
    pub(super) stores: bool,
    pub(super) is_paired: bool,
    /// It may be [`NO_BLOCK`].
    pub(super) block: u32,
    /// The line that it evicts, or with which it bypasses the cache. In any case one of its set.
    pub(super) line: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Slots<P> {
    pub(super) jobs: [Job; MAX_SLOTS],
    pub(super) written: [P; MAX_SLOTS],
    /// By set: the slots whose latest job was there.
    in_sets: Vec<u32>,
    /// Never, until its job is done.
    free_at: [Cycle; MAX_SLOTS],
    /// In the order in which they were freed.
    free: SlotQueue,
    count: usize,
    /// The jobs that wait for no line.
    pub(super) ready: SlotQueue,
}

impl<P: Payload> Slots<P> {
    pub(super) fn new(parameters: Parameters) -> Self {
        let (mut free, count) = (SlotQueue::new(), parameters.slots());
        (0..count as u8).for_each(|slot| free.push_if(true, Cycle(0), slot));
        Self {
            jobs: Default::default(),
            written: [P::default(); MAX_SLOTS],
            in_sets: vec![0; parameters.sets()],
            free_at: [Cycle(0); MAX_SLOTS],
            free,
            count,
            ready: SlotQueue::new(),
        }
    }

    /// From when one is free.
    #[inline(always)]
    pub(super) fn room_at(&self) -> Cycle {
        self.free.first_at()
    }

    /// Whether every job is done, or is sure to be.
    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.free.len() == self.count
    }

    #[inline(always)]
    pub(super) fn take(&mut self, written: P) -> usize {
        let slot = usize::from(self.free.first()) % MAX_SLOTS;
        self.free.pop_if(true);
        self.written[slot] = written;
        slot
    }

    #[inline(always)]
    fn set_of(&self, line: u32) -> usize {
        line as usize & (self.in_sets.len() - 1)
    }

    /// The slots whose latest job was in this line's set, and `conflicts`.
    #[inline(always)]
    pub(super) fn in_set_of(&self, line: u32, conflicts: impl Fn(&Job) -> bool) -> u32 {
        ones(self.in_sets[self.set_of(line)].into()).fold(0, |all, slot| {
            all | u32::from(conflicts(&self.jobs[slot % MAX_SLOTS])) << slot
        })
    }

    /// From when all of `slots` are free.
    #[inline(always)]
    pub(super) fn free_at(&self, slots: u32) -> Cycle {
        ones(slots.into()).fold(Cycle(0), |at, slot| at.max(self.free_at[slot % MAX_SLOTS]))
    }

    #[inline(always)]
    pub(super) fn assign(&mut self, now: Cycle, slot: usize, job: Job) {
        let slot = slot % MAX_SLOTS;
        let (old, new) = (self.set_of(self.jobs[slot].line), self.set_of(job.line));
        self.in_sets[old] &= !(1 << slot);
        self.in_sets[new] |= 1 << slot;
        (self.jobs[slot], self.free_at[slot]) = (job, Cycle::NEVER);
        self.ready.push_if(!job.is_fetched, now, slot as u8);
    }

    #[inline(always)]
    pub(super) fn release(&mut self, now: Cycle, slot: usize) {
        self.free_at[slot % MAX_SLOTS] = now + 1;
        self.free.push_if(true, now, slot as u8);
    }
}
