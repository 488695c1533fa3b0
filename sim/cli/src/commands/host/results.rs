//! The results for scripts. `docs/results.md` defines the fields.

use std::io::{self, Write};

use serde_json::{Map, Value, json};
use twindimm_controller::CommandKind;
use twindimm_host::Cause;
use twindimm_host::storage::DeviceMap;
use twindimm_memory::Config;
use twindimm_memory::activity::PowerState;
use twindimm_traces::block::BlockTrace;

use super::devices;
use super::simulate::{Run, Setup, joules};
use crate::comparison::file_fields;
use crate::report::{
    self, FORMAT_VERSION, TEMPERATURE_HEADER, judgements, link, over_ranks, share,
    temperature_fields,
};

pub(super) fn json(setup: &Setup, trace: &BlockTrace, map: &DeviceMap, runs: &[Run]) -> Value {
    json!({
        "format_version": FORMAT_VERSION,
        "engine": setup.options.engine.name(),
        "traces": trace.notes().iter().map(file_fields).collect::<Value>(),
        "synthetic": trace.is_synthetic(),
        "first_requests": setup.options.first_requests,
        "first_seconds": setup.options.first_seconds,
        "cache_bytes": setup.frames.bytes(),
        "results": runs.iter().map(|run| result(setup.config, map, run, &runs[0])).collect::<Value>(),
        "config": setup.config,
    })
}

fn result(config: &Config, map: &DeviceMap, run: &Run, first: &Run) -> Value {
    let report = &run.report;
    let parts = run
        .energy
        .named()
        .map(|(name, part)| (name.to_owned(), joules(part).into()));
    let outcome = run.outcome.as_ref();
    let (checks, cosim) = judgements(outcome);
    let temperatures = run.temperatures.as_ref();
    json!({
        "policy": run.policy.name(),
        "requests": report.requests,
        "requests_held_back": report.held_back,
        "accesses": report.accesses,
        "hits": report.hits,
        "hit_rate": run.hit_rate(),
        "readahead_hits": report.readahead_hits,
        "blocks": {
            "fetched": report.fetches,
            "read_ahead": report.blocks(Cause::Readahead),
            "written_back": report.write_backs,
            "dirty": report.dirty_blocks,
        },
        "lines": { "read": report.lines_read, "written": report.lines_written },
        "time_s": {
            "completion": report.completion_s,
            "io": report.io_s,
            "mean_response": report.mean_response_s,
            "max_response": report.max_response_s,
            "overlap": report.overlap_s,
            "active": report.active_s,
            "idle": report.idle_s,
            "disk_busy": report.disk_busy_s,
            "throttled": temperatures.map(|found| found.throttled_s),
            "hot": temperatures.map(|found| found.hot_s),
        },
        "energy_j": {
            "memory": run.memory_j(),
            "storage": report.storage_j,
            "base": report.base_j,
            "total": run.total_j(),
        },
        "devices": devices::json(report, map),
        "ps_bc": report.tuning.map(|tuning| json!({
            "resolution": tuning.resolution,
            "promotion_threshold_j": tuning.promotion_threshold_j,
        })),
        "dram_energy_j": run.dram_j(),
        "memory_energy_j": parts.collect::<Map<_, _>>(),
        "energy_saving": {
            "memory": run.saving(first, Run::memory_j),
            "dram": run.saving(first, Run::dram_j),
            "storage": run.saving(first, |run| run.report.storage_j),
            "base": run.saving(first, |run| run.report.base_j),
            "total": run.saving(first, Run::total_j),
        },
        "temperature_c": temperature_fields(temperatures),
        "dimms": temperatures.map_or(&[][..], |found| &found.dimms),
        "cycles": run.activity.end.0,
        "commands": commands(run),
        "power_state_share": power_states(run),
        "link": outcome.filter(|_| config.is_buffered()).map(|it| link(config, &it.statistics)),
        "checks": checks,
        "cosim": cosim,
    })
}

/// The commands that cost energy, which are those that every engine counts.
fn commands(run: &Run) -> Value {
    use CommandKind::*;
    let count = |kinds: &[CommandKind]| {
        over_ranks(&run.activity, |rank| {
            kinds.iter().map(|&kind| rank.commands(kind)).sum()
        }) as u64
    };
    json!({
        "ACT": count(&[Activate]),
        "RD": count(&[Read, ReadAutoPrecharge]),
        "WR": count(&[Write, WriteAutoPrecharge]),
        "REF": count(&[Refresh]),
    })
}

fn power_states(Run { activity, .. }: &Run) -> Map<String, Value> {
    let whole = activity.end.0 as f64 * activity.ranks.len() as f64;
    let field = |state: PowerState| {
        let clocks = over_ranks(activity, |rank| rank.clocks(state));
        (state.name().to_owned(), share(clocks as f64, whole).into())
    };
    PowerState::ALL.into_iter().map(field).collect()
}

pub(super) fn write_temperatures(file: &mut impl Write, runs: &[Run]) -> io::Result<()> {
    writeln!(file, "policy,{TEMPERATURE_HEADER}")?;
    for run in runs {
        if let Some(temperatures) = &run.temperatures {
            report::write_temperatures(file, &format!("{},", run.policy), temperatures)?;
        }
    }
    Ok(())
}
