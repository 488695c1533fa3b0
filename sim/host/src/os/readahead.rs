//! Two-window readahead, after Linux 2.6.
//!
//! A sequential reader works through its current window while the ahead window is read. When it
//! enters that, a larger one is read after it. Block traces name no files, so a reader is known by
//! the block that it is expected to read next.

use std::collections::VecDeque;
use std::ops::Range;

use foldhash::HashMap;
use twindimm_memory::Config;

use crate::cache::BlockKey;

#[derive(Debug, Default)]
struct Stream {
    /// The block after the last that it read.
    next: u64,
    /// The blocks of its latest window; 0 until it has one.
    size: u64,
    /// Starts where the current window ends. Empty while there is only that.
    ahead: Range<u64>,
}

#[derive(Debug)]
pub(crate) struct Readahead {
    largest_window: u64,
    most_streams: usize,
    /// By device, the most recent first.
    streams: HashMap<u32, VecDeque<Stream>>,
    /// The first block of the read that is arriving, and whether it has had a miss.
    arriving: Option<(u64, bool)>,
}

impl Readahead {
    pub(crate) fn new(config: &Config, frames: usize) -> Self {
        let blocks = config.os.readahead_size / config.buffer_cache.block_size;
        Self {
            // Two windows must not push each other out of the cache.
            largest_window: blocks.min(frames as u64 / 4),
            most_streams: config.os.readahead_streams as usize,
            streams: HashMap::default(),
            arriving: None,
        }
    }

    /// Notes one block of a read. After its last, returns the blocks to read ahead on that device.
    pub(crate) fn read(&mut self, key: BlockKey, is_miss: bool, is_last: bool) -> Range<u64> {
        if self.largest_window == 0 {
            return 0..0;
        }
        let (first, had_miss) = self.arriving.take().unwrap_or((key.block, false));
        let has_miss = had_miss || is_miss;
        if !is_last {
            self.arriving = Some((first, has_miss));
            return 0..0;
        }

        let (blocks, streams) = (
            first..key.block + 1,
            self.streams.entry(key.device).or_default(),
        );
        // A read that ends within a block is continued in that block.
        let continues = |stream: &Stream| [first, first + 1].contains(&stream.next);
        let known = streams.iter().position(continues);
        let (mut stream, mut wanted) = (Stream::default(), 0..0);
        if let Some(found) = known.and_then(|index| streams.remove(index)) {
            stream = found;
            wanted = stream.advance(&blocks, has_miss, self.largest_window);
        }
        stream.next = blocks.end;
        streams.truncate(self.most_streams - 1);
        streams.push_front(stream);
        wanted
    }
}

impl Stream {
    /// Moves the windows for a read that continues the stream. Returns the blocks that they gain.
    fn advance(&mut self, blocks: &Range<u64>, has_miss: bool, largest: u64) -> Range<u64> {
        let (from, length) = (self.ahead.end.max(blocks.end), blocks.end - blocks.start);
        let is_opening = self.size == 0;
        // A reader of cached blocks must not wake a device for what lies beyond them.
        if blocks.end == self.next || is_opening && !has_miss {
            return 0..0;
        }
        if is_opening {
            self.size = first_size(length, largest);
            let end = from.max(blocks.start + self.size);
            self.ahead = end..end;
            if length < largest {
                return from..end;
            }
        }
        if self.ahead.is_empty() || blocks.end > self.ahead.start {
            self.size = next_size(self.size, largest);
            self.ahead = from..from + self.size;
        }
        from..self.ahead.end
    }
}

fn first_size(length: u64, largest: u64) -> u64 {
    match length.next_power_of_two() {
        size if size <= largest / 32 => 4 * size,
        size if size <= largest / 4 => 2 * size,
        _ => largest,
    }
}

fn next_size(size: u64, largest: u64) -> u64 {
    let factor = if size < largest / 16 { 4 } else { 2 };
    largest.min(factor * size)
}
