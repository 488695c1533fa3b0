//! The results for people: for each workload, a column for the baseline and one for each store.

use indicatif::DecimalBytes;
use twindimm_memory::config::{Nanostore, Objective};
use twindimm_studies::nanostore::{Gains, Outcome, Search, Sustained};

use super::{Finding, Measured};
use crate::comparison::Table;
use crate::report::{Grouped, Summary, three_digits};

/// In place of a figure that a column lacks.
const NONE: &str = "-";

pub(super) fn text(study: &Nanostore, measured: &[Measured], findings: &[Finding]) -> String {
    let mut parts = vec![heading(study, measured)];
    parts.extend((!measured.is_empty()).then(|| sustained(measured)));
    parts.extend(findings.iter().map(workload));
    parts.join("\n")
}

fn heading(study: &Nanostore, measured: &[Measured]) -> String {
    let mut summary = Summary::default();
    let objective = match study.objective {
        Objective::Performance => "the least time",
        Objective::Efficiency => "the least energy",
        Objective::EnergyDelay => "the least product of energy and time",
    };
    summary.row("objective", objective);
    summary.row(
        "limits",
        format_args!(
            "{} W/cm2; {} Gbit/s a socket of the largest baseline; {} s if interactive",
            study.power_limit_w_cm2, study.network_limit_gbit_s, study.response_limit_s
        ),
    );
    let source = match measured {
        [] => "peak figures",
        _ => "as the NVRAM controller sustains it, in place of these stores' peak figures",
    };
    summary.row("bandwidth", source);
    summary.text().to_owned()
}

fn sustained(measured: &[Measured]) -> String {
    let columns = Vec::from_iter(Sustained::WRITE_SHARES.into_iter().enumerate());
    let mut table = Table::new(&columns);
    table.row("GB/s by share of writes", |(_, share)| {
        Some(share.to_string())
    });
    for (store, it) in measured {
        for (access, curve) in [("sequential", it.sequential), ("random", it.random)] {
            table.row(&format!("{store}, {access}"), |&(at, _)| {
                Some(figure(curve[at]))
            });
        }
    }
    table.text()
}

fn workload(finding: &Finding) -> String {
    let Finding {
        name,
        workload,
        comparison,
    } = finding;
    let mut columns = vec![("baseline", comparison.baseline_search())];
    columns.extend(finding.searches());
    let mut table = Table::new(&columns);
    table.row("", |(store, _)| Some((*store).to_owned()));
    table.row("plan", |(_, search)| Some(search.plan.to_string()));
    best_designs(&mut table, comparison.baseline());
    for (index, label) in phase_labels(&columns).iter().enumerate() {
        table.row(label, |(_, search)| {
            let bottleneck = search.phases.get(index).map(|phase| phase.bottleneck().0);
            Some(bottleneck.map_or(NONE.to_owned(), |resource| resource.to_string()))
        });
    }
    table.count("designs allowed", |(_, search)| Some(search.allowed));
    table.row("held by limit", |(_, search)| {
        let limits = Vec::from_iter(search.held_by.iter().map(ToString::to_string));
        Some(match (&limits[..], search.best) {
            ([], Some(_)) => NONE.to_owned(),
            ([], None) => "several".to_owned(),
            _ => limits.join(","),
        })
    });

    let size = DecimalBytes((workload.dataset_gb() * 1e9) as u64);
    let mut text = format!(
        "{name}: {size}, with a baseline on {}\n",
        workload.baseline()
    );
    text += &table.text();
    for (store, _) in comparison
        .stores
        .iter()
        .filter(|(_, search)| search.is_none())
    {
        text += &format!("{store} is left out: drives need a separate plan\n");
    }
    text
}

fn best_designs(table: &mut Table<(&str, &Search)>, baseline: &Outcome) {
    let mut row = |label: &str, cell: &dyn Fn(&Outcome) -> String| {
        table.row(label, |(_, search)| {
            Some(search.best.as_ref().map_or(NONE.to_owned(), cell))
        });
    };
    let gain = |of: fn(Gains) -> f64| move |it: &Outcome| figure(of(it.gains_over(baseline)));
    row("performance, x", &gain(|gains| gains.performance));
    row("efficiency, x", &gain(|gains| gains.efficiency));
    row("1 / energy-delay, x", &gain(|gains| gains.energy_delay));
    row("sockets", &|it| {
        Grouped(it.sockets.ceil() as u64).to_string()
    });
    row("  cores", &|it| it.design.cores.to_string());
    row("  clock, GHz", &|it| {
        it.design.core.frequency_ghz.to_string()
    });
    row("  issue width", &|it| {
        it.design.core.issue_width.to_string()
    });
    row("  L2, KiB", &|it| it.design.core.cache_kib.to_string());
    // A measured bandwidth differs from phase to phase, and has its own table.
    row("  store, listed GB/s", &|it| {
        format!("{} x {}", it.design.units, it.design.unit_gb_s)
    });
    row("  link, Gbit/s", &|it| it.design.link_gbit_s.to_string());
    row("  peak power, W", &|it| figure(it.peak_socket_w));
    row("  lifetime, years", &|it| {
        it.lifetime_years.map_or(NONE.to_owned(), figure)
    });
    row("time, s", &|it| figure(it.time_s));
    row("mean power, kW", &|it| {
        figure(it.energy.total() / it.time_s / 1000.0)
    });
}

/// By number, since the columns' plans may differ.
fn phase_labels(columns: &[(&str, &Search)]) -> Vec<String> {
    let phases = columns.iter().map(|(_, search)| search.phases.len()).max();
    Vec::from_iter((1..=phases.unwrap_or(0)).map(|number| format!("phase {number} waits for")))
}

fn figure(value: f64) -> String {
    match value {
        100.0..1e9 => Grouped(value.round() as u64).to_string(),
        _ => three_digits(value),
    }
}
