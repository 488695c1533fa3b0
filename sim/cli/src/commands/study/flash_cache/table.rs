//! The results for people: what was studied, a column for each design, and one for each size.

use indicatif::HumanBytes;
use twindimm_studies::flash_cache::{Design, Figures, Life, Split};

use super::Findings;
use crate::comparison::{Table, percent, quantity};
use crate::report::{Grouped, Summary};

pub(super) fn text(findings: &Findings) -> String {
    let mut parts = vec![heading(findings), designs(findings)];
    if !findings.splits.is_empty() {
        parts.push(splits(&findings.splits));
    }
    parts.join("\n")
}

fn heading(findings: &Findings) -> String {
    let (settings, traffic) = (&findings.config.flash_cache, findings.traffic);
    let mut summary = Summary::default();
    for file in &findings.files {
        summary.row("workload", file);
    }
    let [requests, reads] = [traffic.requests, traffic.read_requests].map(Grouped);
    let duration = quantity(traffic.seconds, "s");
    summary.row(
        "after warm-up",
        format_args!("{requests} requests in {duration}, of which {reads} read"),
    );
    let [dram, flash, page] =
        [settings.dram_size, settings.size, settings.page_size].map(HumanBytes);
    let footprint = HumanBytes(findings.footprint_bytes());
    summary.row("footprint", format_args!("{footprint} in pages of {page}"));
    summary.row("caches", format_args!("{dram} of DRAM over {flash} of MLC"));
    summary.text().to_owned()
}

fn designs(findings: &Findings) -> String {
    let mut table = Table::new(&findings.lives);
    table.row("design", |(design, _)| Some(design.name.clone()));
    table.row("code strength", |(design, _)| Some(strengths(design)));
    table.row("lifetime in requests", |(_, life)| {
        Some(match life.requests() {
            f64::INFINITY => "no wear".to_owned(),
            requests => format!("{requests:.2e}"),
        })
    });
    table.row("  in years", |(_, life)| {
        cell(findings.years(life), |years| match years {
            0.1..1000.0 => format!("{years:.2}"),
            _ => format!("{years:.2e}"),
        })
    });
    table.row("  over fixed", |(_, life)| {
        cell(findings.gain(life), |gain| format!("{gain:.2}x"))
    });
    let mut section = |title: &str, figures: fn(&Life) -> Figures| {
        table.row(title, |(design, _)| Some(design.name.clone()));
        let mut row = |label, figure: fn(Figures) -> _, show: &dyn Fn(f64) -> String| {
            table.row(label, |(_, life)| cell(figure(figures(life)), show));
        };
        let size = |bytes: f64| HumanBytes(bytes.round() as u64).to_string();
        let parity = |strength| format!("{:.1} B", findings.parity_bytes(strength));
        row("  capacity", |it| Some(it.capacity_bytes), &size);
        row("  parity a page", |it| Some(it.strength), &parity);
        row("  hit rate", |it| it.hit_rate, &percent);
        row("  hit latency", |it| it.hit_latency_us, &time);
        row("  read latency", |it| it.read_latency_us, &time);
        row("  busy a request", |it| Some(it.busy_us), &time);
    };
    section("when new", |life| life.new);
    section("mean over its life", Life::mean);
    table.text()
}

fn splits(splits: &[Split]) -> String {
    let mut table = Table::new(splits);
    table.row("size as MLC", |it| {
        Some(HumanBytes(it.size_bytes).to_string())
    });
    table.row("best SLC share", |it| {
        Some(format!("{:.0}%", 100.0 * it.best().0))
    });
    table.row("  read latency", |it| Some(time(it.best().1)));
    table.row("  all MLC", |it| {
        Some(time(it.read_latencies_us.first()?.1))
    });
    table.row("  all SLC", |it| Some(time(it.read_latencies_us.last()?.1)));
    table.text()
}

fn strengths(design: &Design) -> String {
    match (design.least_strength, design.most_strength) {
        (least, most) if least == most => least.to_string(),
        (least, most) => format!("{least} to {most}"),
    }
}

fn cell(figure: Option<f64>, show: impl Fn(f64) -> String) -> Option<String> {
    Some(figure.map_or_else(|| "-".to_owned(), show))
}

fn time(microseconds: f64) -> String {
    quantity(microseconds / 1e6, "s")
}
