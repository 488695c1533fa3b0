//! Results, as JSON for scripts and as a summary for people. `docs/results.md` defines the fields.

mod cache;
mod checks;
mod heat;
mod json;
mod nvram;
mod summary;

use twindimm_controller::fbdimm::WORDS_PER_LINE;
use twindimm_controller::{CommandKind, Line, RowOutcome};
use twindimm_memory::Config;
use twindimm_memory::activity::{NvramTotals, RankTotals, Totals};
use twindimm_memory::engine::Statistics;

pub(crate) use cache::require_cache;
pub(crate) use heat::{
    TEMPERATURE_HEADER, require_temperatures, temperature_fields, write_temperatures,
};
pub(crate) use json::{FORMAT_VERSION, judgements, link, results, run_results};
pub(crate) use nvram::{require_nvram, write_wear};
pub(crate) use summary::{Grouped, Summary, counted, scaled, three_digits};

/// What the devices did, in a run or in a command log.
#[derive(Clone, Copy)]
pub(crate) struct Usage<'a> {
    /// Its `end` counts even where there is no DRAM.
    pub(crate) dram: &'a Totals,
    pub(crate) nvrams: &'a [NvramTotals],
    /// A log does not tell gap moves from requests, and shows no forwarded read.
    pub(crate) is_from_log: bool,
}

impl<'a> Usage<'a> {
    pub(crate) fn of_run(statistics: &'a Statistics) -> Self {
        Self {
            dram: &statistics.activity,
            nvrams: &statistics.nvrams,
            is_from_log: false,
        }
    }
}

pub(crate) fn dram_channels(config: &Config) -> u32 {
    u32::from(config.has_dram()) * config.memory.channels
}

fn nanoseconds(config: &Config, cycles: f64) -> f64 {
    cycles * config.timing.t_ck_ns.picoseconds() as f64 / 1000.0
}

/// `part / whole`, or 0 where there is no whole.
pub(crate) fn share(part: f64, whole: f64) -> f64 {
    if whole == 0.0 { 0.0 } else { part / whole }
}

/// One count, added up over all ranks.
pub(crate) fn over_ranks(totals: &Totals, count: impl Fn(&RankTotals) -> u64) -> u128 {
    totals
        .ranks
        .iter()
        .map(|rank| u128::from(count(rank)))
        .sum()
}

/// The share of all channels' clocks in which reads filled the way back, and writes the way out.
fn utilizations(config: &Config, statistics: &Statistics) -> [f64; 2] {
    let clocks = statistics.activity.end.0 as f64 * f64::from(config.memory.channels);
    let write_clocks = if config.is_buffered() {
        WORDS_PER_LINE
    } else {
        Line::BEATS
    };
    let [reads, writes] = dram_lines_moved(config, statistics);
    [reads * Line::BEATS as f64, writes * write_clocks as f64].map(|busy| share(busy, clocks))
}

/// Lines read and written. Behind a cache only the commands tell.
fn dram_lines_moved(config: &Config, statistics: &Statistics) -> [f64; 2] {
    let traffic = &statistics.traffic;
    if statistics.cache.is_none() {
        return [traffic.read_latency(), traffic.write_latency()].map(|it| it.count() as f64);
    }
    [CommandKind::is_read, CommandKind::is_write].map(|is_counted| {
        burst_clocks(config, &statistics.activity, is_counted) / Line::BEATS as f64
    })
}

/// The clocks of the data bus that some of the DRAM's column commands took.
fn burst_clocks(config: &Config, totals: &Totals, is_counted: fn(CommandKind) -> bool) -> f64 {
    let bursts = (CommandKind::ALL
        .into_iter()
        .filter(|&kind| is_counted(kind)))
    .map(|kind| over_ranks(totals, |rank| rank.commands(kind)));
    bursts.sum::<u128>() as f64 * f64::from(config.mode.burst_length / 2)
}

/// The share of all channels' clocks that carried data; with FB-DIMM, on the busier link.
fn bus_utilization(config: &Config, statistics: &Statistics) -> f64 {
    if !statistics.nvrams.is_empty() {
        return utilization_with_nvrams(config, Usage::of_run(statistics));
    }
    let [reads, writes] = utilizations(config, statistics);
    if config.is_buffered() {
        reads.max(writes)
    } else {
        reads + writes
    }
}

/// Goes by the commands, since an NVRAM's requests take anything from no burst to several.
fn utilization_with_nvrams(config: &Config, usage: Usage) -> f64 {
    let dram = burst_clocks(config, usage.dram, CommandKind::is_column);
    let nvrams = nvram::each(config, usage.nvrams).map(|nvram| nvram.bus_clocks());
    let buses = f64::from(dram_channels(config)) + usage.nvrams.len() as f64;
    share(dram + nvrams.sum::<f64>(), buses * usage.dram.end.0 as f64)
}

/// The row outcomes of the requests that reached the memory, by their names in the results.
fn rows(statistics: &Statistics) -> [(&'static str, u64); 3] {
    let count = |outcome| match &statistics.cache {
        Some(cache) => cache.memory_rows[outcome as usize],
        None => statistics.traffic.rows(outcome),
    };
    [
        ("hits", count(RowOutcome::Hit)),
        ("misses", count(RowOutcome::Miss)),
        ("conflicts", count(RowOutcome::Conflict)),
    ]
}

fn bandwidth_gb_s(config: &Config, statistics: &Statistics, lines: u64) -> f64 {
    let bytes = lines as f64 * Line::BYTES as f64;
    share(bytes, nanoseconds(config, statistics.activity.end.0 as f64))
}
