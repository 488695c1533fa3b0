//! The results for scripts. `docs/fleet-wear.md` defines the fields.

use serde_json::{Value, json};
use twindimm_memory::Config;
use twindimm_studies::fleet_wear::{Cells, FlashWork, Outcome, Written};
use twindimm_traces::block::FileNotes;

use super::Findings;
use crate::comparison::file_fields;
use crate::report::FORMAT_VERSION;

pub(super) fn results(config: &Config, findings: &Findings) -> Value {
    let recording = &findings.recording;
    let volumes = recording.volumes().iter().map(|volume| {
        json!({
            "name": volume.name,
            "server": recording.servers()[volume.server],
            "blocks": volume.blocks,
            "written_blocks": volume.written_blocks,
        })
    });
    json!({
        "format_version": FORMAT_VERSION,
        "study": "fleet-wear",
        "workload": {
            "files": findings.files.iter().map(file_fields).collect::<Value>(),
            "synthetic": findings.files.iter().any(FileNotes::is_synthetic),
            "requests": recording.requests(),
            "volumes": volumes.collect::<Value>(),
        },
        "duration_s": findings.baseline().end().time_s,
        "ideal_gain": findings.ideal_gain(findings.intervals() - 1),
        "results": findings.outcomes.iter().map(|it| result(findings, it)).collect::<Value>(),
        "config": config,
    })
}

fn result(findings: &Findings, outcome: &Outcome) -> Value {
    let (baseline, written) = (findings.baseline(), outcome.end().written);
    json!({
        "planner": outcome.planner.name(),
        "gain": outcome.end().gain(baseline.end()),
        "gain_in_cells": outcome.gain_in_cells(baseline),
        "first_to_fail": findings.first_to_fail(outcome),
        "first_failure_years": outcome.lifetime_years(outcome.first_to_fail()),
        "request_bytes": written.request_bytes,
        "migration_bytes": written.migration_bytes,
        "migration_share": written.migration_share(),
        "mean_response_ms": outcome.mean_response_ms(),
        "flash": outcome.flash_work().map(|work| flash(findings, work, written)),
        "mean_normalized_endurance": outcome.mean_normalized_endurance(),
        "network": network(findings, outcome),
        "drives": (0..outcome.drives.len()).map(|it| drive(findings, outcome, it)).collect::<Value>(),
        "timeline": timeline(findings, outcome),
    })
}

fn flash(findings: &Findings, work: FlashWork, written: Written) -> Value {
    json!({
        "write_amplification": work.write_amplification(findings.settings.page_size, written),
        "written_pages": work.written_pages,
        "copied_pages": work.copied_pages,
        "erases": work.erases,
        "most_erases": work.most_erases,
        "cold_swaps": work.cold_swaps,
    })
}

fn network(findings: &Findings, outcome: &Outcome) -> Value {
    let (traffic, servers) = (&outcome.traffic, findings.recording.servers());
    let links = servers.iter().zip(&traffic.links).map(|(server, link)| {
        json!({
            "server": server,
            "sent_bytes": link.sent_bytes,
            "received_bytes": link.received_bytes,
            "peak_bytes_per_s": link.peak_bytes_per_s,
        })
    });
    json!({
        "bytes": traffic.bytes(),
        "peak_bytes_per_s": traffic.peak_bytes_per_s(),
        "saturated_s": traffic.saturated_seconds,
        "delay_s": traffic.delay_s,
        "slowdown": outcome.slowdown(),
        "links": links.collect::<Value>(),
    })
}

fn drive(findings: &Findings, outcome: &Outcome, index: usize) -> Value {
    let drive = &outcome.drives[index];
    let (work, normalized_endurance) = match drive.cells {
        Cells::Flash(work) => (Some(work), None),
        Cells::Pcm {
            normalized_endurance,
        } => (None, normalized_endurance),
    };
    let is_timed = work.is_some() && drive.requests > 0;
    json!({
        "name": findings.recording.volumes()[index].name,
        "request_bytes": drive.written.request_bytes,
        "migration_bytes": drive.written.migration_bytes,
        "life_used": drive.life_used,
        "lifetime_years": outcome.lifetime_years(index),
        "mean_response_ms": is_timed.then(|| drive.total_response_ms / drive.requests as f64),
        "flash": work.map(|work| flash(findings, work, drive.written)),
        "normalized_endurance": normalized_endurance,
    })
}

fn timeline(findings: &Findings, outcome: &Outcome) -> Value {
    let moments = outcome.timeline.iter().enumerate().map(|(index, moment)| {
        json!({
            "time_s": moment.time_s,
            "gain": moment.gain(&findings.baseline().timeline[index]),
            "ideal_gain": findings.ideal_gain(index),
            "migration_share": moment.written.migration_share(),
            "peak_link_bytes_per_s": moment.peak_link_bytes_per_s,
        })
    });
    moments.collect()
}
