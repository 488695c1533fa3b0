//! The seven stages of Chen and Zhang's laptop user (section 4.3), who compiles, searches and
//! listens to music. The applications' files and bytes are those of Table 3. The rest is assumed.

use std::io::{self, Write};

use rand::{Rng, SeedableRng};
use rand_distr::{LogNormal, Zipf};
use rand_pcg::Pcg64Mcg;

use super::write_csv;
use crate::block::BlockRequest;

const DISK: u32 = 0;
const FLASH: u32 = 1;
const REMOTE: u32 = 2;

const SECOND_NS: u64 = 1_000_000_000;
/// What the applications would take if I/O took no time.
const MAKE_NS: u64 = 600 * SECOND_NS;
const GREP_NS: u64 = 5 * SECOND_NS;
const PAUSE_NS: u64 = 120 * SECOND_NS;

/// Files and bytes. The first three are make's 2,579 and 72.5 MB.
const HEADERS: (usize, u64) = (1179, 12_500_000);
const SOURCES: (usize, u64) = (700, 30_000_000);
const OBJECTS: (usize, u64) = (700, 30_000_000);
const SEARCHED: (usize, u64) = (1332, 50_400_000);
const SONGS: (usize, u64) = (116, 47_900_000);

/// The headers that a source includes, besides its own.
const INCLUDES: usize = 30;
/// The share of a compile in which it reads its files. Then it makes code, and writes the object.
const PARSING_SHARE: f64 = 0.25;
const SONG_READ_BYTES: u64 = 32 << 10;
const BLOCK_BYTES: u64 = 4096;
/// Each set of files starts at a multiple of this, so that no two touch.
const FOLDER_ALIGNMENT: u64 = 64 << 20;

/// A synthetic trace of the laptop's day. Device 0 is its disk, 1 its flash drive and 2 the remote
/// storage behind its wireless card.
#[derive(Debug, Clone)]
pub struct LaptopScenario {
    seed: u64,
    requests: Vec<BlockRequest>,
}

impl LaptopScenario {
    /// Its name as a kind of trace.
    pub const NAME: &str = "synthetic-laptop";

    /// The same seed gives the same requests.
    pub fn new(seed: u64) -> Self {
        let mut files = FileSystem {
            rng: Pcg64Mcg::seed_from_u64(seed),
            end: 0,
        };
        let (make, grep, xmms) = (make(&mut files), grep(&mut files), xmms(&mut files));
        let stages = [
            (&make, DISK, MAKE_NS),
            (&make, FLASH, MAKE_NS),
            (&make, DISK, MAKE_NS),
            (&grep, REMOTE, GREP_NS),
            (&make, DISK, MAKE_NS),
            (&make, REMOTE, MAKE_NS),
            (&make, REMOTE, MAKE_NS),
        ];
        let mut requests = Vec::new();
        let mut start_ns = 0;
        for (application, device, length_ns) in stages {
            requests.extend(replay(application, device, start_ns, length_ns));
            start_ns += length_ns + PAUSE_NS;
        }
        // The music plays through the last two stages and the pause between them.
        let music_ns = 2 * MAKE_NS + PAUSE_NS;
        requests.extend(replay(
            &xmms,
            DISK,
            start_ns - PAUSE_NS - music_ns,
            music_ns,
        ));
        requests.sort_by_key(|request| request.time_ns);
        Self { seed, requests }
    }

    /// The requests, in the order of their times.
    pub fn requests(&self) -> &[BlockRequest] {
        &self.requests
    }

    /// Writes the trace as CSV, after a comment that calls it synthetic. Buffers and flushes `out`.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        let title = format!("{} seed={}", Self::NAME, self.seed);
        write_csv(&title, self.requests.iter().copied(), out)
    }
}

#[derive(Clone, Copy)]
struct Extent {
    offset: u64,
    size: u64,
}

struct Call {
    /// When it comes, as a share of its application's time.
    at: f64,
    extent: Extent,
    is_write: bool,
}

struct FileSystem {
    rng: Pcg64Mcg,
    end: u64,
}

impl FileSystem {
    /// Lays out files of log-normal sizes, one after another.
    fn folder(&mut self, (count, bytes): (usize, u64)) -> Vec<Extent> {
        let spread = LogNormal::new(0.0, 1.0).expect("the deviation is finite");
        let weights: Vec<f64> = (&mut self.rng).sample_iter(spread).take(count).collect();
        let bytes_per_weight = bytes as f64 / weights.iter().sum::<f64>();
        self.end = self.end.next_multiple_of(FOLDER_ALIGNMENT);
        let files = weights.iter().map(|weight| {
            let (offset, size) = (self.end, (weight * bytes_per_weight).ceil() as u64);
            self.end = (offset + size).next_multiple_of(BLOCK_BYTES);
            Extent { offset, size }
        });
        files.collect()
    }
}

/// Reads each source, its share of the headers and some popular ones, and writes its object. A
/// compile's time is in proportion to its source's size.
fn make(files: &mut FileSystem) -> Vec<Call> {
    let [headers, sources, objects] = [HEADERS, SOURCES, OBJECTS].map(|set| files.folder(set));
    let popularity = Zipf::new(headers.len() as f64, 1.0).expect("there are headers");
    let first_header = |source: usize| source * headers.len() / sources.len();
    let source_bytes = sources.iter().map(|source| source.size).sum::<u64>() as f64;
    let (mut calls, mut start) = (Vec::new(), 0.0);
    for (index, (&source, &object)) in sources.iter().zip(&objects).enumerate() {
        let mut included: Vec<_> = (first_header(index)..first_header(index + 1)).collect();
        let count = included.len() + INCLUDES;
        while included.len() < count {
            let header = files.rng.sample(popularity) as usize - 1;
            if !included.contains(&header) {
                included.push(header);
            }
        }
        let length = source.size as f64 / source_bytes;
        let mut read = vec![source];
        read.extend(included.iter().map(|&header| headers[header]));
        calls.extend(even_reads(&read, start, length * PARSING_SHARE));
        start += length;
        // A new file's last block has no old data to keep, so the write covers it.
        let size = object.size.next_multiple_of(BLOCK_BYTES);
        calls.push(Call {
            at: start,
            extent: Extent { size, ..object },
            is_write: true,
        });
    }
    calls
}

fn grep(files: &mut FileSystem) -> Vec<Call> {
    even_reads(&files.folder(SEARCHED), 0.0, 1.0)
}

fn xmms(files: &mut FileSystem) -> Vec<Call> {
    let pieces = |song: Extent| {
        let starts = (0..song.size).step_by(SONG_READ_BYTES as usize);
        starts.map(move |start| Extent {
            offset: song.offset + start,
            size: SONG_READ_BYTES.min(song.size - start),
        })
    };
    let songs = files.folder(SONGS).into_iter();
    even_reads(&Vec::from_iter(songs.flat_map(pieces)), 0.0, 1.0)
}

fn even_reads(extents: &[Extent], start: f64, length: f64) -> Vec<Call> {
    let read = |(index, &extent)| Call {
        at: start + length * index as f64 / extents.len() as f64,
        extent,
        is_write: false,
    };
    extents.iter().enumerate().map(read).collect()
}

fn replay(
    calls: &[Call],
    device: u32,
    start_ns: u64,
    length_ns: u64,
) -> impl Iterator<Item = BlockRequest> {
    calls.iter().map(move |call| BlockRequest {
        time_ns: start_ns + (call.at * length_ns as f64).round() as u64,
        device,
        offset: call.extent.offset,
        size: call.extent.size,
        is_write: call.is_write,
    })
}
