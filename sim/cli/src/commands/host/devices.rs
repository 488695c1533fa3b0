//! Each storage device's results: in the table, in the JSON and over time.

use std::io::{self, Write};

use serde_json::{Map, Value, json};
use twindimm_host::storage::{ByState, DeviceMap, DeviceState};
use twindimm_host::{Cause, DeviceReport, Report};
use twindimm_traces::block::Device;

use super::simulate::Run;
use crate::comparison::{Table, percent};
use crate::report::{Summary, share};

/// Says what lies on each device, so that a wrong map shows.
pub(super) fn describe(summary: &mut Summary, report: &Report, map: &DeviceMap) {
    for (index, device) in report.devices.iter().enumerate() {
        let mut volumes = Vec::from_iter(map.volumes(index));
        volumes.sort_by_key(|volume| volume.file_index);
        let files = volumes.chunk_by(|one, other| one.file_index == other.file_index);
        let held = match volumes.is_empty() {
            true => "nothing".to_owned(),
            false => Vec::from_iter(files.map(name_volumes)).join("; "),
        };
        summary.row("", format_args!("{} holds {held}", device.name));
    }
}

/// Devices of one file, as in `a.csv:0, 1, 2 and 3 more`.
fn name_volumes(volumes: &[&Device]) -> String {
    const NAMED: usize = 3;
    let mut names = vec![volumes[0].to_string()];
    names.extend(
        volumes
            .iter()
            .take(NAMED)
            .skip(1)
            .map(|volume| volume.label.clone()),
    );
    match volumes.len() - names.len() {
        0 => names.join(", "),
        more => format!("{} and {more} more", names.join(", ")),
    }
}

fn hit_rate(device: &DeviceReport) -> f64 {
    share(device.hits as f64, device.accesses as f64)
}

impl Table<'_, Run> {
    pub(super) fn devices(&mut self) {
        for (index, first) in self.runs[0].report.devices.iter().enumerate() {
            self.quantity(&format!("{}'s energy", first.name), "J", |run| {
                run.report.devices[index].usage.total_j()
            });
            self.row("  hit rate", |run| {
                (first.accesses > 0).then(|| percent(hit_rate(&run.report.devices[index])))
            });
            self.quantity("  I/O time", "s", |run| run.report.devices[index].io_s);
            self.count("  spin-ups", |run| {
                Some(run.report.devices[index].usage.spin_ups)
            });
        }
    }
}

pub(super) fn json(report: &Report, map: &DeviceMap) -> Value {
    let fields = |(index, device): (usize, &DeviceReport)| {
        let usage = &device.usage;
        let blocks = Cause::ALL.map(|cause| {
            (
                cause.name().to_owned(),
                device.blocks[cause as usize].into(),
            )
        });
        json!({
            "name": device.name,
            "holds": map.volumes(index).iter().map(ToString::to_string).collect::<Value>(),
            "accesses": device.accesses,
            "hits": device.hits,
            "hit_rate": hit_rate(device),
            "blocks": Map::from_iter(blocks),
            "commands": device.commands,
            "spin_ups": usage.spin_ups,
            "spin_downs": usage.spin_downs,
            "time_s": by_state(&usage.time_s, ("io", device.io_s)),
            "energy_j": by_state(&usage.energy_j, ("total", usage.total_j())),
            "esr_j": device.saving.map(|saving| saving.esr_j),
            "scale": device.saving.map(|saving| saving.scale),
        })
    };
    report.devices.iter().enumerate().map(fields).collect()
}

fn by_state(figures: &ByState<f64>, last: (&str, f64)) -> Map<String, Value> {
    let states = DeviceState::ALL.map(|state| (state.name(), figures[state as usize]));
    (states.into_iter().chain([last]))
        .map(|(name, figure)| (name.to_owned(), figure.into()))
        .collect()
}

pub(super) fn write_activity(file: &mut impl Write, runs: &[Run]) -> io::Result<()> {
    let columns = DeviceState::ALL.map(|state| format!("{}_s", state.name()));
    writeln!(file, "policy,device,start_s,end_s,{}", columns.join(","))?;
    for Run { policy, report, .. } in runs {
        for DeviceReport { name, usage, .. } in &report.devices {
            for slice in &usage.activity {
                write!(file, "{policy},{name}")?;
                for seconds in [slice.start_s, slice.end_s].iter().chain(&slice.time_s) {
                    // No clock is finer than a picosecond.
                    write!(file, ",{}", (seconds * 1e12).round() / 1e12)?;
                }
                writeln!(file)?;
            }
        }
    }
    Ok(())
}
