//! What the commands that compare policies share: their rules, and a table with a column for each.

use std::fmt::Display;
use std::path::Path;

use serde_json::{Value, json};
use twindimm_harness::Outcome;
use twindimm_traces::block::FileNotes;

use crate::Failure;
use crate::output::refuse_shared_input;
use crate::report::{Grouped, scaled};
use crate::watch::WatchOptions;

/// Refuses a policy that is named twice, logs of several, and two readers of standard input.
pub(crate) fn refuse_contradictions<'a, P: PartialEq + Display>(
    policies: &[P],
    watch: &WatchOptions,
    inputs: impl Iterator<Item = &'a Path>,
) -> Result<(), Failure> {
    if (1..policies.len()).any(|index| policies[..index].contains(&policies[index])) {
        return Err(Failure::input("--policy names a policy twice"));
    }
    if let ([first, _, ..], Some(_)) = (policies, watch.outputs().next()) {
        return Err(Failure::input(format_args!(
            "--commands and --vcd need a single policy, as in --policy {first}"
        )));
    }
    refuse_shared_input(inputs)
}

/// How a block trace's file was read, for the JSON.
pub(crate) fn file_fields(notes: &FileNotes) -> Value {
    json!({
        "name": notes.name,
        "format": notes.format.map(|format| format.to_string()),
        "time_unit": notes.time_unit.to_string(),
        "time_unit_assumed": notes.is_time_unit_assumed,
        "synthetic": notes.is_synthetic(),
        "notes": notes.to_string(),
    })
}

pub(crate) fn quantity(value: f64, unit: &str) -> String {
    match value {
        0.0 => format!("0 {unit}"),
        10_000.0.. => format!("{} {unit}", Grouped(value.round() as u64)),
        _ => scaled(value * 1e9, unit),
    }
}

pub(crate) fn percent(share: f64) -> String {
    format!("{:.2}%", 100.0 * share)
}

pub(crate) struct Table<'a, R> {
    pub(crate) runs: &'a [R],
    rows: Vec<(String, Vec<String>)>,
}

impl<'a, R> Table<'a, R> {
    pub(crate) fn new(runs: &'a [R]) -> Self {
        Self {
            runs,
            rows: Vec::new(),
        }
    }

    /// Adds a row, if every run has its figure.
    pub(crate) fn row(&mut self, label: &str, cell: impl Fn(&R) -> Option<String>) {
        if let Some(cells) = self.runs.iter().map(cell).collect() {
            self.rows.push((label.to_owned(), cells));
        }
    }

    pub(crate) fn count(&mut self, label: &str, count: impl Fn(&R) -> Option<u64>) {
        self.row(label, |run| {
            count(run).map(|count| Grouped(count).to_string())
        });
    }

    pub(crate) fn quantity(&mut self, label: &str, unit: &str, value: impl Fn(&R) -> f64) {
        self.row(label, |run| Some(quantity(value(run), unit)));
    }

    /// What the judges that were on have found.
    pub(crate) fn checks(
        &mut self,
        outcome: fn(&R) -> Option<&Outcome>,
        checks_protocol: bool,
        has_data: bool,
    ) {
        let mut row = |label, count: fn(&Outcome) -> Option<u64>| {
            self.count(label, |run| count(outcome(run)?));
        };
        if checks_protocol {
            row("commands checked", |outcome| {
                Some(outcome.checks.commands_checked)
            });
            row("  timing violations", |outcome| {
                Some(outcome.checks.timing_violations)
            });
        }
        if has_data {
            row("reads checked", |outcome| {
                Some(outcome.checks.reads_checked)
            });
            row("  data errors", |outcome| Some(outcome.checks.data_errors));
        }
        row("clocks in lockstep", |outcome| {
            Some(outcome.cosim.as_ref()?.cycles_compared)
        });
        row("  mismatches", |outcome| {
            Some(outcome.cosim.as_ref()?.mismatch.is_some().into())
        });
    }

    pub(crate) fn text(&self) -> String {
        let cells = self.rows.iter().flat_map(|(_, cells)| cells);
        let width = cells.map(String::len).max().unwrap_or(0) + 3;
        let labels = self.rows.iter().map(|(label, _)| label.len());
        let label_width = labels.max().unwrap_or(0);
        let line = |(label, cells): &(String, Vec<String>)| {
            let cells: String = cells.iter().map(|cell| format!("{cell:>width$}")).collect();
            format!("{label:<label_width$}{cells}\n")
        };
        self.rows.iter().map(line).collect()
    }
}
