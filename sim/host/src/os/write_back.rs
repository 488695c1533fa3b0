//! Decides when dirty blocks that keep their frames are written back, and which.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use foldhash::HashMap;
use twindimm_controller::Cycle;
use twindimm_memory::Config;

use super::Cause;
use crate::cache::{BlockKey, BufferCache, DirtyBlock, Frame};
use crate::time::Clock;

/// A block that the cache already counts as clean, and that has yet to be written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flush {
    pub(crate) frame: Frame,
    pub(crate) key: BlockKey,
    pub(crate) cause: Cause,
}

#[derive(Debug)]
pub(crate) struct WriteBack {
    interval_clocks: Option<u64>,
    sync_delay_clocks: Option<u64>,
    /// The dirty limits, in blocks.
    high: usize,
    low: usize,

    /// Never, until a block gets dirty: an idle week takes no steps.
    interval_at: Cycle,
    /// Laptop mode's timers, by time and by device.
    syncs: BTreeSet<(Cycle, u32)>,
    sync_at: HashMap<u32, Cycle>,
    /// The next one last.
    planned: Vec<Flush>,
}

impl WriteBack {
    pub(crate) fn new(config: &Config, frames: usize) -> Self {
        let (os, clock) = (&config.os, Clock::new(config));
        let blocks = |share: f64| (share * frames as f64) as usize;
        Self {
            interval_clocks: clock.timer(os.write_back_interval_s),
            sync_delay_clocks: clock.timer(os.sync_delay_s),
            high: blocks(os.dirty_high),
            low: blocks(os.dirty_low),
            interval_at: Cycle::NEVER,
            syncs: BTreeSet::new(),
            sync_at: HashMap::default(),
            planned: Vec::new(),
        }
    }

    /// A request has written to a block of the cache.
    pub(crate) fn written(&mut self, cache: &mut BufferCache, now: Cycle) {
        if let (Some(clocks), Cycle::NEVER) = (self.interval_clocks, self.interval_at) {
            self.interval_at = Cycle((now.0 / clocks + 1) * clocks);
        }
        if cache.dirty_count() > self.high {
            self.plan(cache, None, self.low, Cause::DirtyLimit);
        }
    }

    /// A device has served a block. Laptop mode's own writes must not keep it awake for ever.
    pub(crate) fn served(&mut self, device: u32, cause: Cause, now: Cycle) {
        if let Some(clocks) = self.sync_delay_clocks
            && cause != Cause::LaptopMode
        {
            if let Some(earlier) = self.sync_at.insert(device, now + clocks) {
                self.syncs.remove(&(earlier, device));
            }
            self.syncs.insert((now + clocks, device));
        }
    }

    pub(crate) fn next_timer(&self) -> Cycle {
        let sync_at = self.syncs.first().map_or(Cycle::NEVER, |first| first.0);
        self.interval_at.min(sync_at)
    }

    /// Handles [`Self::next_timer`]. Laptop mode is there to save spin-ups, so it makes none.
    pub(crate) fn expire(&mut self, cache: &mut BufferCache, is_awake: impl FnOnce(u32) -> bool) {
        if self.interval_at == self.next_timer() {
            self.interval_at = Cycle::NEVER;
            self.plan(cache, None, 0, Cause::Interval);
        } else if let Some((_, device)) = self.syncs.pop_first()
            && is_awake(device)
        {
            self.plan(cache, Some(device), 0, Cause::LaptopMode);
        }
    }

    /// The trace is over.
    pub(crate) fn finish(&mut self, cache: &mut BufferCache) {
        self.plan(cache, None, 0, Cause::End);
    }

    pub(crate) fn has_planned(&self) -> bool {
        !self.planned.is_empty()
    }

    pub(crate) fn take(&mut self) -> Option<Flush> {
        self.planned.pop()
    }

    /// Takes the oldest dirty blocks of one device or of all, until the cache has `keep` left.
    /// They will go in the order of their addresses, as an operating system would send them.
    fn plan(&mut self, cache: &mut BufferCache, device: Option<u32>, keep: usize, cause: Cause) {
        while cache.dirty_count() > keep
            && let Some(DirtyBlock { frame, key, .. }) = cache.oldest_dirty(device)
        {
            cache.mark_clean(frame);
            self.planned.push(Flush { frame, key, cause });
        }
        self.planned.sort_by_key(|flush| Reverse(flush.key));
    }
}
