//! A set-associative, write-back, write-allocate LRU cache that holds tags only.

use crate::CacheShape;
use crate::record::LINE_BYTES;

const MAX_SIZE_BYTES: u64 = 128 << 20;
const MAX_WAYS: u32 = 1024;

/// A line number and two flags in one word, to keep a large cache's tags small.
#[derive(Clone, Copy, Default)]
struct Way(u64);

impl Way {
    const VALID: u64 = 1 << 63;
    const DIRTY: u64 = 1 << 62;

    fn holds(self, line: u64) -> bool {
        self.0 & !Self::DIRTY == line | Self::VALID
    }

    fn dirty_line(self) -> Option<u64> {
        (self.0 & Self::DIRTY != 0).then_some(self.0 & !(Self::VALID | Self::DIRTY))
    }
}

pub(crate) enum Access {
    Hit,
    /// The line was fetched, and `written_back` is the dirty line that made room for it.
    Miss {
        written_back: Option<u64>,
    },
}

pub(crate) struct Cache {
    /// Set after set, each with its most recently used way first.
    tags: Vec<Way>,
    sets: u64,
    ways: usize,
}

impl Cache {
    pub(crate) fn new(CacheShape { size_bytes, ways }: CacheShape) -> Result<Self, String> {
        if !(1..=MAX_WAYS).contains(&ways) {
            return Err(format!(
                "lackey.cache_ways is {ways}, but must be 1 to {MAX_WAYS}"
            ));
        }
        let set_bytes = u64::from(ways) * LINE_BYTES;
        if !(1..=MAX_SIZE_BYTES).contains(&size_bytes) || !size_bytes.is_multiple_of(set_bytes) {
            return Err(format!(
                "lackey.cache_size is {size_bytes} bytes, but must be one or more sets of \
                 {set_bytes} bytes ({ways} ways), up to {} MiB",
                MAX_SIZE_BYTES >> 20
            ));
        }
        Ok(Self {
            tags: vec![Way::default(); (size_bytes / LINE_BYTES) as usize],
            sets: size_bytes / set_bytes,
            ways: ways as usize,
        })
    }

    /// Loads from or stores to `line`, which is an address divided by the line size.
    #[inline]
    pub(crate) fn access(&mut self, line: u64, is_store: bool) -> Access {
        let first_way = (line % self.sets) as usize * self.ways;
        let set = &mut self.tags[first_way..][..self.ways];
        let hit = set.iter().position(|way| way.holds(line));
        let used = hit.unwrap_or(self.ways - 1);
        set[..=used].rotate_right(1);
        let mut access = Access::Hit;
        if hit.is_none() {
            let written_back = set[0].dirty_line();
            access = Access::Miss { written_back };
            set[0] = Way(line | Way::VALID);
        }
        if is_store {
            set[0].0 |= Way::DIRTY;
        }
        access
    }
}
