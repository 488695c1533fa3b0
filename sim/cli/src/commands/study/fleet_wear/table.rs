//! The results for people: what was studied, a column for each planner, and the gains over time.

use indicatif::{DecimalBytes, HumanBytes};
use twindimm_memory::config::DriveKind;
use twindimm_studies::fleet_wear::Outcome;

use super::Findings;
use crate::comparison::{Table, percent, quantity};
use crate::report::{Grouped, Summary, counted, three_digits};

/// A week gets a row for each day.
const TIMELINE_ROWS: usize = 7;

pub(super) fn text(findings: &Findings) -> String {
    let mut table = Table::new(&findings.outcomes);
    table.row("", |it| Some(it.planner.name().to_owned()));
    lifetimes(&mut table, findings);
    cells(&mut table, findings);
    network(&mut table);
    let heading = heading(findings);
    format!(
        "{}\n{}\n{}",
        heading.text(),
        table.text(),
        timeline(findings)
    )
}

fn heading(findings: &Findings) -> Summary {
    let (settings, recording) = (findings.settings, &findings.recording);
    let mut summary = Summary::default();
    for file in &findings.files {
        summary.row("trace", file);
    }
    let volumes = recording.volumes();
    let blocks = volumes.iter().map(|it| u64::from(it.blocks)).sum();
    summary.row(
        "requests",
        format_args!(
            "{} on {} blocks of {}",
            Grouped(recording.requests()),
            Grouped(blocks),
            HumanBytes(settings.block_size)
        ),
    );
    let cells = match settings.drive {
        DriveKind::Flash => "flash",
        DriveKind::Pcm => "PCM",
    };
    summary.row(
        "fleet",
        format_args!(
            "{} of {} of {cells} in {}",
            counted(volumes.len() as u32, "drive"),
            HumanBytes(settings.drive_size),
            counted(recording.servers().len() as u32, "server")
        ),
    );
    summary.row(
        "replay",
        format_args!(
            "{} in {}, with {}",
            counted(settings.passes, "round"),
            duration(findings.baseline().end().time_s),
            counted(findings.intervals() as u32 - 1, "plan")
        ),
    );
    summary
}

fn lifetimes(table: &mut Table<Outcome>, findings: &Findings) {
    let baseline = findings.baseline();
    table.row("first failure, years", |it| {
        it.lifetime_years(it.first_to_fail()).map(three_digits)
    });
    table.row("  drive", |it| Some(findings.first_to_fail(it).to_owned()));
    table.row("  gain by the cells' wear", |it| {
        Some(times(it.gain_in_cells(baseline)))
    });
    table.row("  gain by bytes written", |it| {
        it.end().gain(baseline.end()).map(times)
    });
    table.row("written", |it| {
        Some(HumanBytes(it.end().written.bytes()).to_string())
    });
    table.row("  by migration", |it| {
        Some(percent(it.end().written.migration_share()))
    });
}

fn cells(table: &mut Table<Outcome>, findings: &Findings) {
    table.row("write amplification", |it| {
        let (page_bytes, written) = (findings.settings.page_size, it.end().written);
        (it.flash_work()?.write_amplification(page_bytes, written)).map(three_digits)
    });
    table.count("  erases", |it| Some(it.flash_work()?.erases));
    table.count("  cold-block swaps", |it| Some(it.flash_work()?.cold_swaps));
    table.row("mean response", |it| {
        Some(quantity(it.mean_response_ms()? / 1e3, "s"))
    });
    table.row("mean normalized endurance", |it| {
        it.mean_normalized_endurance().map(three_digits)
    });
}

fn network(table: &mut Table<Outcome>) {
    table.row("network traffic", |it| {
        Some(HumanBytes(it.traffic.bytes()).to_string())
    });
    table.row("  peak on a link", |it| {
        Some(format!("{}/s", DecimalBytes(it.traffic.peak_bytes_per_s())))
    });
    table.row("  slowdown", |it| it.slowdown().map(percent));
}

fn timeline(findings: &Findings) -> String {
    // The ideal takes the baseline's column, whose gain is 1.
    let columns: Vec<_> = findings.outcomes[1..]
        .iter()
        .map(Some)
        .chain([None])
        .collect();
    let mut table = Table::new(&columns);
    table.row("gain by bytes written", |column| {
        Some(column.map_or("ideal", |it| it.planner.name()).to_owned())
    });
    let (intervals, baseline) = (findings.intervals(), &findings.baseline().timeline);
    let rows = intervals.min(TIMELINE_ROWS);
    for index in (1..=rows).map(|row| row * intervals / rows - 1) {
        let label = format!("  after {}", duration(baseline[index].time_s));
        table.row(&label, |column| match column {
            Some(outcome) => outcome.timeline[index].gain(&baseline[index]).map(times),
            None => findings.ideal_gain(index).map(times),
        });
    }
    table.text()
}

fn times(gain: f64) -> String {
    format!("{}x", three_digits(gain))
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..3600.0 => quantity(seconds, "s"),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}
