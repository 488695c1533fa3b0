//! The results for scripts. `docs/flash-cache.md` defines the fields.

use serde_json::{Value, json};
use twindimm_studies::flash_cache::{Figures, Life, Split};

use super::Findings;
use crate::comparison::file_fields;
use crate::report::FORMAT_VERSION;

const TIMELINE_POINTS: usize = 50;

pub(super) fn results(findings: &Findings) -> Value {
    let traffic = findings.traffic;
    let results = findings.lives.iter().map(|(design, life)| {
        json!({
            "design": design.name,
            "least_strength_bits": design.least_strength,
            "most_strength_bits": design.most_strength,
            "lifetime_requests": life.requests(),
            "lifetime_years": findings.years(life),
            "lifetime_gain": findings.gain(life),
            "new": figures(findings, &life.new),
            "mean": figures(findings, &life.mean()),
            "timeline": timeline(findings, life),
        })
    });
    json!({
        "format_version": FORMAT_VERSION,
        "study": "flash-cache",
        "workload": {
            "files": findings.files.iter().map(file_fields).collect::<Value>(),
            "footprint_bytes": findings.footprint_bytes(),
            "requests": traffic.requests,
            "read_requests": traffic.read_requests,
            "duration_s": traffic.seconds,
        },
        "results": results.collect::<Value>(),
        "splits": findings.splits.iter().map(split).collect::<Value>(),
        "config": findings.config,
    })
}

fn figures(findings: &Findings, figures: &Figures) -> Value {
    json!({
        "capacity_bytes": figures.capacity_bytes,
        "strength_bits": figures.strength,
        "parity_bytes": findings.parity_bytes(figures.strength),
        "hit_rate": figures.hit_rate,
        "hit_latency_us": figures.hit_latency_us,
        "read_latency_us": figures.read_latency_us,
        "busy_us": figures.busy_us,
    })
}

fn timeline(findings: &Findings, life: &Life) -> Value {
    let mut age = 0.0;
    let parts = (life.stages).chunks(life.stages.len().div_ceil(TIMELINE_POINTS));
    let points = parts.map(|stages| {
        let mut point = figures(findings, &stages[0].figures);
        point["age_requests"] = json!(age);
        point["erases"] = json!(stages[0].erases);
        age += stages.iter().map(|stage| stage.requests).sum::<f64>();
        point
    });
    points.collect()
}

fn split(split: &Split) -> Value {
    let point = |(share, latency)| json!({ "slc_share": share, "read_latency_us": latency });
    json!({
        "size_bytes": split.size_bytes,
        "best": point(split.best()),
        "points": split.read_latencies_us.iter().copied().map(point).collect::<Value>(),
    })
}
