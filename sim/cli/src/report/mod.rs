//! Results, as JSON for scripts and as a summary for people. `docs/results.md` defines the fields.

mod json;
mod summary;

use twindimm_controller::Line;
use twindimm_memory::Config;
use twindimm_memory::activity::{RankTotals, Totals};
use twindimm_memory::engine::Statistics;

pub(crate) use json::{FORMAT_VERSION, judgements, results, run_results};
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

/// The share of all channels' clocks that carried data.
fn bus_utilization(config: &Config, statistics: &Statistics) -> f64 {
    let busy = statistics.traffic.completed() as f64 * Line::BEATS as f64;
    share(
        busy,
        statistics.activity.end.0 as f64 * f64::from(config.memory.channels),
    )
}

fn bandwidth_gb_s(config: &Config, statistics: &Statistics) -> f64 {
    let bytes = statistics.traffic.completed() as f64 * Line::BYTES as f64;
    share(bytes, nanoseconds(config, statistics.activity.end.0 as f64))
}
