//! Results, as JSON for scripts and as a summary for people. `docs/results.md` defines the fields.

mod heat;
mod json;
mod summary;

use twindimm_controller::Line;
use twindimm_controller::fbdimm::WORDS_PER_LINE;
use twindimm_memory::Config;
use twindimm_memory::activity::{RankTotals, Totals};
use twindimm_memory::engine::Statistics;

pub(crate) use heat::{
    TEMPERATURE_HEADER, require_temperatures, temperature_fields, write_temperatures,
};
pub(crate) use json::{FORMAT_VERSION, judgements, link, results, run_results};
pub(crate) use summary::{Grouped, Summary, counted, scaled};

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
    let traffic = &statistics.traffic;
    let clocks = statistics.activity.end.0 as f64 * f64::from(config.memory.channels);
    let write_clocks = if config.is_buffered() {
        WORDS_PER_LINE
    } else {
        Line::BEATS
    };
    let reads = traffic.read_latency().count() as f64 * Line::BEATS as f64;
    let writes = traffic.write_latency().count() as f64 * write_clocks as f64;
    [reads, writes].map(|busy| share(busy, clocks))
}

/// The share of all channels' clocks that carried data; with FB-DIMM, on the busier link.
fn bus_utilization(config: &Config, statistics: &Statistics) -> f64 {
    let [reads, writes] = utilizations(config, statistics);
    if config.is_buffered() {
        reads.max(writes)
    } else {
        reads + writes
    }
}

fn bandwidth_gb_s(config: &Config, statistics: &Statistics) -> f64 {
    let bytes = statistics.traffic.completed() as f64 * Line::BYTES as f64;
    share(bytes, nanoseconds(config, statistics.activity.end.0 as f64))
}
