//! Drives the buffer cache alone, and prints its accesses and hits. `bench/cache.py` runs this.
//!
//! - `replay_cache POLICY FRAMES trace FILE BLOCK_SIZE` reads a block trace.
//! - `replay_cache POLICY FRAMES records FILE` reads the accesses that the benchmark writes for
//!   libCacheSim: see `bench/accesses.py`.

use std::error::Error;
use std::fs::File;
use std::io::Read;
use std::process::ExitCode;

use twindimm_host::cache::{BlockKey, BufferCache, PolicySettings};
use twindimm_traces::block::{BlockOptions, BlockTrace};
use twindimm_traces::parse_size;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const USAGE: &str = "usage: replay_cache POLICY FRAMES (trace FILE BLOCK_SIZE | records FILE)";
const RANKS: usize = 16;
const RECORD_BYTES: usize = 24;
const BATCH_BYTES: usize = 2048 * RECORD_BYTES;
/// A record's object number holds the device above this many bits of block number.
const BLOCK_BITS: u32 = 48;

fn empty_cache(policy: &str, frames: &str) -> Outcome<BufferCache> {
    let frames = (frames.parse().ok())
        .filter(|frames| (1..=BufferCache::MAX_FRAMES).contains(frames))
        .ok_or_else(|| format!("`{frames}` is not a number of frames from 1 to 2^31"))?;
    let ranks = (0..frames).map(|frame| (frame * RANKS / frames) as u8);
    let settings = PolicySettings::default();
    Ok(BufferCache::new(
        ranks.collect(),
        policy.parse()?,
        &settings,
    ))
}

fn replay_trace(cache: &mut BufferCache, path: &str, block_size: &str) -> Outcome {
    let block_bytes = parse_size(block_size)?;
    if block_bytes == 0 {
        return Err("a block cannot be empty".into());
    }
    for request in BlockTrace::open(&[path.into()], &BlockOptions::default())? {
        let request = request?;
        let last_byte = request.offset + request.size - 1;
        for block in request.offset / block_bytes..=last_byte / block_bytes {
            let device = request.device;
            cache.access(
                BlockKey { device, block },
                request.is_write,
                request.time_ns,
            );
        }
    }
    Ok(())
}

fn replay_records(cache: &mut BufferCache, path: &str) -> Outcome {
    let file = File::open(path)?;
    let mut batch = Vec::with_capacity(BATCH_BYTES);
    while (&file).take(BATCH_BYTES as u64).read_to_end(&mut batch)? > 0 {
        let (records, []) = batch.as_chunks::<RECORD_BYTES>() else {
            return Err("the last record is cut short".into());
        };
        for record in records {
            let object = u64::from_le_bytes(record[4..12].try_into()?);
            let key = BlockKey {
                device: (object >> BLOCK_BITS) as u32,
                block: object & ((1 << BLOCK_BITS) - 1),
            };
            std::hint::black_box(&cache.access(key, record[16] == 1, 0));
        }
        batch.clear();
    }
    Ok(())
}

fn replay(arguments: &[&str]) -> Outcome {
    let [policy, frames, input @ ..] = arguments else {
        return Err(USAGE.into());
    };
    let mut cache = empty_cache(policy, frames)?;
    match input {
        ["trace", path, block_size] => replay_trace(&mut cache, path, block_size)?,
        ["records", path] => {
            replay_records(&mut cache, path).map_err(|error| format!("{path}: {error}"))?;
        }
        _ => return Err(USAGE.into()),
    }
    println!("{} {}", cache.accesses(), cache.hits());
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match replay(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
