//! The fault-tolerant cache.

mod diagrams;
mod faults;
mod policy;
mod random;
mod registers;
mod self_test;

use std::io::Cursor;

use twindimm_memory::Config;
use twindimm_memory::cache::FaultMap;
use twindimm_traces::input::Lines;

use crate::support::{NO_SLEEP, configure};

/// Eight sets of four ways. Each size takes a build, so there is only one other beside the preset's.
const SMALL: &str = "size=2KiB ways=4 outstanding_requests=4 selector_cache_size=256";
/// Four sets of two ways, where a selector has four cells.
const COARSE: &str =
    "size=512 ways=2 outstanding_requests=2 selector_cache_size=128 bits_per_selector=4";

/// `preset` and its `settings`, behind a cache with the `KEY=VALUE`s of `cache`.
fn behind(cache: &str, preset: &str, settings: &str) -> Config {
    let keys: String = (cache.split_whitespace().map(|it| format!("cache.{it} "))).collect();
    configure(preset, &format!("cache.enabled=true {keys} {settings}"))
}

/// [`SMALL`] with no faults but those given to it, in front of DDR2 that stays awake.
pub(crate) fn small(cache: &str) -> Config {
    behind(
        &format!("{SMALL} bit_fault_rate=0 {cache}"),
        "ddr2-667",
        NO_SLEEP,
    )
}

/// The byte address of a line of that cache.
const fn address(set: u64, tag: u64) -> u64 {
    (tag * 8 + set) * 64
}

/// A map for that cache. `cells` has the lines of its file, with `;` between them.
fn fault_map(config: &Config, cells: &str) -> FaultMap {
    let text = format!(
        "twindimm-fault-map 1\nsets 8\nways 4\n{}",
        cells.replace(';', "\n")
    );
    let lines = Lines::from_reader("faults", Cursor::new(text)).unwrap();
    FaultMap::from_lines(lines, &config.cache).unwrap()
}

/// Set 0 has two pairs, with faults in data and tags. Set 1 has no usable block.
const TWO_PAIRS_AND_A_DEAD_SET: &str =
    "0 3 stuck-at-one;0 513 stuck-at-one;1 4 random;1 514 random;2 9;3 10;4 7;5 7;6 7;7 7";
