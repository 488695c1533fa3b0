//! The results for people: what was studied, and then a row for each design.

use indicatif::{DecimalBytes, HumanBytes};
use twindimm_studies::endurance::Lifetime;

use super::Findings;
use super::workload::{Rate, RateSource};
use crate::report::{Grouped, Summary, counted, three_digits};

const DAY_S: f64 = 86_400.0;
const UNITS_BELOW_A_YEAR: [(&str, f64); 4] =
    [("days", DAY_S), ("h", 3600.0), ("min", 60.0), ("s", 1.0)];

pub(super) fn text(findings: &Findings) -> String {
    let line = |name: &str, share: &str, years: &str| format!("{name:<15}{share:<23}{years}\n");
    let row = |name: &str, lifetime: &Lifetime| {
        let share = three_digits(lifetime.normalized_endurance);
        line(name, &share, &describe_lifetime(findings, lifetime))
    };
    let mut text = format!("{}\n", heading(findings).text());
    text += &line("levelling", "normalized endurance", "lifetime in years");
    for (design, lifetime) in &findings.lifetimes {
        let mark = if design.is_configured { " *" } else { "" };
        text += &row(&format!("{}{mark}", design.name), lifetime);
    }
    text + &row("ideal", &findings.ideal()) + "* as configured\n"
}

fn heading(findings: &Findings) -> Summary {
    let Findings {
        memory, workload, ..
    } = findings;
    let (nvram, profile) = (memory.nvram, &workload.profile);
    let mut summary = Summary::default();
    for source in &workload.sources {
        summary.row("workload", source);
    }
    let (name, capacity, line) = (
        memory.name,
        size(memory.capacity()),
        size(memory.line_bytes),
    );
    let [lines, endurance] = [memory.lines.into(), nvram.endurance].map(Grouped);
    summary.row(
        "memory",
        format_args!(
            "{capacity} of {name} in {lines} lines of {line}; each survives {endurance} writes"
        ),
    );
    let [writes, written, hottest] =
        [profile.writes(), profile.lines_written(), profile.hottest()].map(Grouped);
    summary.row(
        "line writes",
        format_args!("{writes} in each pass, on {written} of the lines, at most {hottest} on one"),
    );
    if workload.wrapped_writes > 0 {
        summary.row("wrapped", describe_wrapping(findings));
    }
    summary.row("write rate", describe_rate(&findings.rate));
    let region = (findings.lifetimes.iter()).find_map(|(design, _)| design.region_lines);
    let region_lines = region.unwrap_or(memory.lines);
    summary.row(
        "Start-Gap",
        format_args!(
            "a move every {}; regions: {} of {}",
            counted(nvram.gap_interval, "write"),
            Grouped(memory.lines.div_ceil(region_lines).into()),
            size(u64::from(region_lines) * memory.line_bytes)
        ),
    );
    summary
}

fn describe_wrapping(
    Findings {
        memory, workload, ..
    }: &Findings,
) -> String {
    let wrapped = Grouped(workload.wrapped_writes);
    let span = workload.layout.map(|layout| {
        let bytes = layout.span_lines.saturating_mul(memory.line_bytes.into());
        let span = size(bytes.try_into().unwrap_or(u64::MAX));
        format!(
            "; the writes to {} span {span}",
            counted(layout.devices, "device")
        )
    });
    format!(
        "{wrapped} of those lay beyond the capacity{}",
        span.unwrap_or_default()
    )
}

fn describe_rate(rate: &Rate) -> String {
    let source = match rate.source {
        RateSource::Given => "as given",
        RateSource::Trace => "by the trace's times",
        RateSource::Core => "by the trace's instructions, on a core that never stalls",
        RateSource::Assumed => "assumed; change it with --write-rate",
    };
    match rate.bytes_per_s {
        ..1000.0 => format!("{} B/s, {source}", three_digits(rate.bytes_per_s)),
        bytes => format!("{}/s, {source}", DecimalBytes(bytes.round() as u64)),
    }
}

fn describe_lifetime(findings: &Findings, lifetime: &Lifetime) -> String {
    let years = findings.years(lifetime);
    if years >= 1.0 {
        return three_digits(years);
    }
    let seconds = lifetime.writes / findings.rate.line_writes_per_s;
    let fitting = UNITS_BELOW_A_YEAR
        .into_iter()
        .find(|&(_, length)| seconds >= length);
    let (unit, length) = fitting.unwrap_or(("s", 1.0));
    format!(
        "{:<10}({} {unit})",
        three_digits(years),
        three_digits(seconds / length)
    )
}

fn size(bytes: u64) -> String {
    HumanBytes(bytes).to_string().replace(".00 ", " ")
}
