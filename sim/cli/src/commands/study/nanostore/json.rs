//! The results for scripts. `docs/nanostore.md` defines the fields.

use serde_json::{Map, Value, json};
use twindimm_memory::Config;
use twindimm_studies::nanostore::{Energy, Outcome, PhaseTime, Search, Sustained};

use super::{Finding, Measured};
use crate::report::FORMAT_VERSION;

pub(super) fn results(config: &Config, measured: &[Measured], findings: &[Finding]) -> Value {
    let sustained = measured.iter().map(|(store, sustained)| {
        json!({
            "store": store,
            "write_shares": Sustained::WRITE_SHARES,
            "sequential_gb_s": sustained.sequential,
            "random_gb_s": sustained.random,
        })
    });
    json!({
        "format_version": FORMAT_VERSION,
        "study": "nanostore",
        "sustained": sustained.collect::<Value>(),
        "results": findings.iter().map(workload).collect::<Value>(),
        "config": config,
    })
}

fn workload(finding: &Finding) -> Value {
    let comparison = &finding.comparison;
    let describe = |(store, found): (&str, &Search)| {
        json!({
            "store": store,
            "plan": found.plan.to_string(),
            "designs": { "tried": found.tried, "allowed": found.allowed },
            "held_by": found.held_by.iter().map(ToString::to_string).collect::<Value>(),
            "best": found.best.map(|it| best(&it, &found.phases, comparison.baseline())),
        })
    };
    json!({
        "workload": finding.name,
        "definition": finding.workload,
        "baseline": describe((finding.workload.baseline(), comparison.baseline_search())),
        "stores": finding.searches().map(describe).collect::<Value>(),
    })
}

fn best(outcome: &Outcome, phases: &[PhaseTime], baseline: &Outcome) -> Value {
    let (design, gains) = (&outcome.design, outcome.gains_over(baseline));
    json!({
        "design": {
            "cores": design.cores,
            "frequency_ghz": design.core.frequency_ghz,
            "issue_width": design.core.issue_width,
            "cache_kib": design.core.cache_kib,
            "units": design.units,
            "unit_gb_s": design.unit_gb_s,
            "link_gbit_s": design.link_gbit_s,
        },
        "sockets": outcome.sockets,
        "tree_height": outcome.tree.height,
        "tree_switches": outcome.tree.switches,
        "tree_most_sockets": outcome.tree.most_sockets,
        "time_s": outcome.time_s,
        "phases": phases.iter().map(phase).collect::<Value>(),
        "energy_j": energy(&outcome.energy),
        "peak_socket_w": outcome.peak_socket_w,
        "lifetime_years": outcome.lifetime_years,
        "gains": {
            "performance": gains.performance,
            "efficiency": gains.efficiency,
            "energy_delay": gains.energy_delay,
            "sockets": gains.sockets,
            "operations": gains.operations,
            "listed_store_bandwidth": gains.store_bandwidth,
            "network_bandwidth": gains.network_bandwidth,
        },
    })
}

fn phase(phase: &PhaseTime) -> Value {
    let (bottleneck, time_s) = phase.bottleneck();
    let busy = phase
        .busy_s
        .map(|(resource, seconds)| (resource.to_string(), json!(seconds)));
    json!({
        "name": phase.name,
        "time_s": time_s,
        "bottleneck": bottleneck.to_string(),
        "busy_s": Map::from_iter(busy),
    })
}

fn energy(energy: &Energy) -> Value {
    let mut fields = json!({ "total": energy.total() });
    for (name, part) in energy.parts() {
        fields[name] = json!({ "idle": part.idle, "active": part.active });
    }
    fields
}
