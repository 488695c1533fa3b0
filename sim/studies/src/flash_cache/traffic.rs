//! What the DRAM cache passes down to the flash.

use std::ops::RangeInclusive;

use foldhash::HashMap;
use twindimm_host::cache::{BlockKey, BufferCache, Lookup, PolicyKind, PolicySettings};
use twindimm_memory::config::FlashCache;
use twindimm_traces::block::BlockRequest;

/// Why a trace cannot be studied.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum TrafficError {
    /// There is nothing to measure.
    #[error("the trace has no reads or writes")]
    Empty,
    /// It has more than [`Traffic::MAX_PAGE_ACCESSES`].
    #[error(
        "the trace makes more than {} page accesses; shorten it, or raise flash_cache.page_size",
        Traffic::MAX_PAGE_ACCESSES
    )]
    TooLong,
}

/// Pages are numbered from 0 in the order in which they come.
#[derive(Clone, Copy, Debug)]
pub(super) enum Event {
    /// A read request begins to miss the DRAM.
    Request,
    Read(u32),
    Write(u32),
}

/// A trace as the flash sees it. The counts leave out the warm-up.
#[derive(Debug)]
pub struct Traffic {
    pub(super) warm_up: Vec<Event>,
    pub(super) measured: Vec<Event>,
    /// The distinct pages of the whole trace.
    pub pages: usize,
    /// Reads and writes.
    pub requests: u64,
    /// The reads among them.
    pub read_requests: u64,
    /// From the warm-up's last request to the trace's.
    pub seconds: f64,
}

impl Traffic {
    /// The limit on a trace, which is held in memory and replayed many times.
    pub const MAX_PAGE_ACCESSES: usize = 1 << 26;

    /// Passes `requests`, in the order of their times, through the DRAM cache.
    pub fn new(settings: &FlashCache, requests: &[BlockRequest]) -> Result<Self, TrafficError> {
        let last = requests.last().ok_or(TrafficError::Empty)?;
        let accesses = requests
            .iter()
            .flat_map(|it| blocks(it, settings.page_size));
        if accesses.take(Self::MAX_PAGE_ACCESSES + 1).count() > Self::MAX_PAGE_ACCESSES {
            return Err(TrafficError::TooLong);
        }
        let (early, late) = requests.split_at((settings.warm_up * requests.len() as f64) as usize);
        let mut dram = Dram::new(settings);
        Ok(Self {
            warm_up: dram.filter(early),
            measured: dram.filter(late),
            pages: dram.numbers.len(),
            requests: late.len() as u64,
            read_requests: late.iter().filter(|request| !request.is_write).count() as u64,
            seconds: (last.time_ns - early.last().unwrap_or(&requests[0]).time_ns) as f64 / 1e9,
        })
    }
}

fn blocks(request: &BlockRequest, page_size: u64) -> RangeInclusive<u64> {
    request.offset / page_size..=(request.offset + request.size - 1) / page_size
}

struct Dram {
    cache: BufferCache,
    page_size: u64,
    flush_ns: u64,
    numbers: HashMap<BlockKey, u32>,
    events: Vec<Event>,
}

impl Dram {
    fn new(settings: &FlashCache) -> Self {
        let ranks = vec![0; (settings.dram_size / settings.page_size) as usize];
        Self {
            cache: BufferCache::new(ranks, PolicyKind::LRU, &PolicySettings::default()),
            page_size: settings.page_size,
            flush_ns: (settings.flush_s * 1e9) as u64,
            numbers: HashMap::default(),
            events: Vec::new(),
        }
    }

    /// Ends with a flush, so that each write counts in its own part of the trace.
    fn filter(&mut self, requests: &[BlockRequest]) -> Vec<Event> {
        let mut next_flush_ns = 0;
        for request @ BlockRequest { time_ns, .. } in requests {
            if *time_ns >= next_flush_ns {
                self.flush();
                let multiple = (time_ns + 1).checked_next_multiple_of(self.flush_ns);
                next_flush_ns = multiple.unwrap_or(0);
            }
            self.serve(request);
        }
        self.flush();
        std::mem::take(&mut self.events)
    }

    fn serve(&mut self, request: &BlockRequest) {
        let mut start = Some(Event::Request);
        for block in blocks(request, self.page_size) {
            let device = request.device;
            let key = BlockKey { device, block };
            let lookup = self.cache.access(key, request.is_write, request.time_ns);
            let Lookup::Miss { evicted, .. } = lookup else {
                continue;
            };
            if let Some(victim) = evicted.filter(|victim| victim.is_dirty) {
                self.pass(Event::Write, victim.key);
            }
            if !request.is_write {
                self.events.extend(start.take());
                self.pass(Event::Read, key);
            }
        }
    }

    fn flush(&mut self) {
        for (frame, key) in self.cache.dirty_blocks().collect::<Vec<_>>() {
            self.cache.mark_clean(frame);
            self.pass(Event::Write, key);
        }
    }

    fn pass(&mut self, event: fn(u32) -> Event, key: BlockKey) {
        let next = self.numbers.len() as u32;
        let page = *self.numbers.entry(key).or_insert(next);
        self.events.push(event(page));
    }
}
