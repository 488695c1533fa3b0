//! Results as JSON.

use serde_json::{Map, Value, json};
use twindimm_controller::{CommandKind, RowOutcome};
use twindimm_harness::Outcome;
use twindimm_memory::Config;
use twindimm_memory::activity::{PowerState, Totals};
use twindimm_memory::energy::{Parts, price};
use twindimm_memory::engine::{Ending, Latencies, Statistics};
use twindimm_traces::Trace;

use super::{
    bandwidth_gb_s, bus_utilization, nanoseconds, over_ranks, share, temperature_fields,
    utilizations,
};

pub(crate) const FORMAT_VERSION: u32 = 1;

fn object<T: Into<Value>>(fields: impl IntoIterator<Item = (&'static str, T)>) -> Value {
    let fields = fields
        .into_iter()
        .map(|(name, value)| (name.to_owned(), value.into()));
    fields.collect::<Map<_, _>>().into()
}

fn energy(parts: &Parts) -> Value {
    let parts = parts.named().chain([("total", parts.total())]);
    object(parts.map(|(name, energy)| (name, energy.nanojoules())))
}

fn commands(count: impl Fn(CommandKind) -> u64) -> Value {
    object(CommandKind::ALL.map(|kind| (kind.mnemonic(), count(kind))))
}

/// The fields that every result has, around a command's `own`.
pub(crate) fn results(config: &Config, totals: &Totals, own: Value) -> Value {
    let energies = price(config, totals);
    let time_ns = nanoseconds(config, totals.end.0 as f64);
    let ranks = totals.ranks.iter().zip(&energies.ranks).map(|(rank, parts)| {
        json!({
            "channel": rank.channel,
            "rank": rank.rank,
            "commands": commands(|kind| rank.commands(kind)),
            "power_state_cycles": object(PowerState::ALL.map(|state| (state.name(), rank.clocks(state)))),
            "energy_nj": energy(parts),
        })
    });
    let rank_cycles = totals.end.0 as f64 * totals.ranks.len() as f64;
    let state_share = |state| {
        share(
            over_ranks(totals, |rank| rank.clocks(state)) as f64,
            rank_cycles,
        )
    };
    let head =
        json!({ "format_version": FORMAT_VERSION, "cycles": totals.end.0, "time_ns": time_ns });
    let tail = json!({
        "commands": commands(|kind| over_ranks(totals, |rank| rank.commands(kind)) as u64),
        "power_state_share": object(PowerState::ALL.map(|state| (state.name(), state_share(state)))),
        "energy_nj": energy(&energies.overall),
        "mean_power_w": share(energies.overall.total().nanojoules(), time_ns),
        "ranks": ranks.collect::<Vec<_>>(),
        "config": config,
    });
    let parts = [head, own, tail]
        .into_iter()
        .filter_map(|part| part.as_object().cloned());
    parts.flatten().collect::<Map<_, _>>().into()
}

fn latency(config: &Config, latencies: &Latencies) -> Value {
    let cycles = [
        ("mean", latencies.mean()),
        ("p50", latencies.quantile(500) as f64),
        ("p90", latencies.quantile(900) as f64),
        ("p99", latencies.quantile(990) as f64),
        ("p999", latencies.quantile(999) as f64),
        ("max", latencies.max() as f64),
    ];
    object(cycles.map(|(name, cycles)| (name, nanoseconds(config, cycles))))
}

/// The `checks` and `cosim` fields. With no outcome, nothing was judged.
pub(crate) fn judgements(outcome: Option<&Outcome>) -> (Value, Value) {
    let checks = outcome.map(|it| it.checks.clone()).unwrap_or_default();
    let ending = outcome.map(|outcome| outcome.statistics.ending);
    let cosim = outcome.and_then(|outcome| outcome.cosim.as_ref());
    (
        json!({
            "commands_checked": checks.commands_checked,
            "frames_checked": checks.frames_checked,
            "timing_violations": checks.timing_violations,
            "reads_checked": checks.reads_checked,
            "data_errors": checks.data_errors,
            "hangs": u8::from(matches!(ending, Some(Ending::Hung { .. }))),
            "link_failures": u8::from(matches!(ending, Some(Ending::LinkFailed { .. }))),
            "messages": checks.messages,
        }),
        json!({
            "cycles_compared": cosim.map_or(0, |cosim| cosim.cycles_compared),
            "mismatches": u8::from(cosim.is_some_and(|cosim| cosim.mismatch.is_some())),
        }),
    )
}

/// The `link` field.
pub(crate) fn link(config: &Config, statistics: &Statistics) -> Value {
    let [northbound, southbound] = utilizations(config, statistics);
    json!({
        "northbound_utilization": northbound,
        "southbound_utilization": southbound,
        "injected_errors": statistics.link_errors.injected,
        "replays": statistics.link_errors.replays,
    })
}

pub(crate) fn run_results(config: &Config, trace: &Trace, outcome: &Outcome) -> Value {
    let (statistics, (checks, cosim)) = (&outcome.statistics, judgements(Some(outcome)));
    let traffic = &statistics.traffic;
    let mut own = json!({
        "engine": if outcome.cosim.is_some() { "cosim" } else { "model" },
        "trace": { "name": trace.name(), "format": trace.format_name() },
        "requests": {
            "reads": traffic.reads(),
            "writes": traffic.writes(),
            "completed": traffic.completed(),
            "wrapped": traffic.wrapped(),
        },
        "bus_utilization": bus_utilization(config, statistics),
        "bandwidth_gb_s": bandwidth_gb_s(config, statistics),
        "read_latency_ns": latency(config, traffic.read_latency()),
        "write_latency_ns": latency(config, traffic.write_latency()),
        "port_wait_ns": { "mean": nanoseconds(config, traffic.mean_port_wait()) },
        "rows": {
            "hits": traffic.rows(RowOutcome::Hit),
            "misses": traffic.rows(RowOutcome::Miss),
            "conflicts": traffic.rows(RowOutcome::Conflict),
        },
        "checks": checks,
        "cosim": cosim,
    });
    if let Some(temperatures) = &statistics.temperatures {
        own["link"] = link(config, statistics);
        own["temperature_c"] = temperature_fields(Some(temperatures)).into();
        own["cooling_s"] =
            json!({ "throttled": temperatures.throttled_s, "hot": temperatures.hot_s });
        own["dimms"] = json!(temperatures.dimms);
    }
    results(config, &statistics.activity, own)
}
