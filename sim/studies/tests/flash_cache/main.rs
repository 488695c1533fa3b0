//! The study of the flash disk cache.

mod by_hand;
mod cells;
mod naive;

use twindimm_memory::{Config, config};
use twindimm_studies::flash_cache::{Design, Life, Study, Traffic};
use twindimm_traces::block::BlockRequest;

const PAGE: u64 = 4096;

/// 256 MLC pages under one of DRAM that writes through, with `sets` over that.
fn small(sets: &str) -> Config {
    let all = format!("size=1MiB dram_size=4KiB flush_s=0 warm_up=0 {sets}");
    let sets = all
        .split_whitespace()
        .map(|set| format!("flash_cache.{set}"));
    config::load("pcm", None, &sets.collect::<Vec<_>>()).unwrap()
}

/// One request a second. `r3` reads page 3, and `w3+2` writes pages 3 and 4.
fn traffic(config: &Config, script: &str) -> Traffic {
    let request = |(word, second): (&str, u64)| {
        let (page, pages) = word[1..].split_once('+').unwrap_or((&word[1..], "1"));
        BlockRequest {
            time_ns: second * 1_000_000_000,
            device: 0,
            offset: PAGE * page.parse::<u64>().unwrap(),
            size: PAGE * pages.parse::<u64>().unwrap(),
            is_write: word.starts_with('w'),
        }
    };
    let requests: Vec<_> = script.split_whitespace().zip(0..).map(request).collect();
    Traffic::new(&config.flash_cache, &requests).unwrap()
}

fn life(config: &Config, script: &str, name: &str) -> Life {
    let pcm = Design::of_nvram("pcm", &config.nvram["pcm"], &config.flash_cache);
    let mut designs = Design::of_flash(&config.flash_cache)
        .into_iter()
        .chain([pcm]);
    let design = designs.find(|design| design.name == name).unwrap();
    Study::new(config, &traffic(config, script)).life(&design)
}

#[track_caller]
fn assert_close(found: f64, expected: f64, share: f64) {
    let is_close = (found - expected).abs() <= share * expected;
    assert!(is_close, "{found} against {expected}");
}
