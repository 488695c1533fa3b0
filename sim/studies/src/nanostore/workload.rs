//! Workloads, as their TOML files describe them. `docs/nanostore.md` has the format.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

const FORMAT_VERSION: u32 = 1;
const MOST_PHASES: usize = 32;
const POSITIVE: RangeInclusive<f64> = 1e-6..=1e12;
const AMOUNTS: RangeInclusive<f64> = 0.0..=1e9;
const LEAST_WORK: f64 = 1e-15;

const BUILT_IN: [(&str, &str); 5] = [
    ("sort", include_str!("../../workloads/sort.toml")),
    ("checksum", include_str!("../../workloads/checksum.toml")),
    ("video", include_str!("../../workloads/video.toml")),
    (
        "recommender",
        include_str!("../../workloads/recommender.toml"),
    ),
    ("search", include_str!("../../workloads/search.toml")),
];

/// Why a workload's text was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct WorkloadError(String);

/// A dataset, and the plans by which it is processed. It serializes as its file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Workload(pub(super) File);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct File {
    format_version: u32,
    pub(super) dataset_gb: f64,
    /// The name of the baseline's store.
    pub(super) baseline: String,
    /// Whether the response limit applies.
    #[serde(default)]
    pub(super) interactive: bool,
    #[serde(default)]
    pub(super) kernels: BTreeMap<String, Kernel>,
    #[serde(default)]
    pub(super) separate: Vec<Phase>,
    #[serde(default)]
    pub(super) unified: Vec<Phase>,
}

/// A program, as it runs on one of the baseline's cores.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Kernel {
    pub(super) mb_s: f64,
    /// Memory traffic that a larger cache would lessen, for each byte processed.
    #[serde(default)]
    pub(super) miss_reads: f64,
    #[serde(default)]
    pub(super) miss_writes: f64,
    /// The share of its time spent waiting for those misses.
    #[serde(default)]
    pub(super) stall_share: f64,
}

/// Work that overlaps. Amounts are bytes for each byte of the dataset.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Phase {
    pub(super) name: String,
    pub(super) kernel: Option<String>,
    pub(super) processed: f64,
    pub(super) store_reads: f64,
    pub(super) store_writes: f64,
    pub(super) memory_reads: f64,
    pub(super) memory_writes: f64,
    /// As much is received at the same time.
    pub(super) sent: f64,
    pub(super) access: Access,
}

/// The order of a phase's addresses. Only a measured bandwidth depends on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Access {
    /// Line after line.
    #[default]
    Sequential,
    /// Single lines, anywhere.
    Random,
}

/// Which of a workload's plans runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlanKind {
    /// Files are loaded into main memory, and saved from it.
    Separate,
    /// The cores work on the store itself.
    Unified,
}

impl fmt::Display for PlanKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Separate => "separate",
            Self::Unified => "unified",
        })
    }
}

impl Workload {
    /// The names of the thesis's workloads.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|&(name, _)| name)
    }

    /// The commented file of one of those.
    pub fn built_in_text(name: &str) -> Option<&'static str> {
        let found = BUILT_IN.iter().find(|&&(known, _)| known == name);
        found.map(|&(_, text)| text)
    }

    /// One of those.
    pub fn built_in(name: &str) -> Option<Self> {
        Self::built_in_text(name).map(|text| Self::parse(text).expect("the built-in files load"))
    }

    /// Reads and checks a workload's file.
    pub fn parse(text: &str) -> Result<Self, WorkloadError> {
        #[derive(Deserialize)]
        struct Heading {
            format_version: u32,
        }
        let unreadable =
            |error: toml::de::Error| WorkloadError(error.to_string().trim().to_owned());
        // First, because a newer file's keys would look like misspellings.
        let Heading { format_version } = toml::from_str(text).map_err(unreadable)?;
        if format_version != FORMAT_VERSION {
            return Err(WorkloadError(format!(
                "format_version is {format_version}, but this twindimm reads version {FORMAT_VERSION}"
            )));
        }
        let file: File = toml::from_str(text).map_err(unreadable)?;
        file.check().map_err(WorkloadError)?;
        Ok(Self(file))
    }

    /// The dataset's size.
    pub fn dataset_gb(&self) -> f64 {
        self.0.dataset_gb
    }

    /// The name of the baseline's store.
    pub fn baseline(&self) -> &str {
        &self.0.baseline
    }

    /// Empty if it has no such plan.
    pub(super) fn plan(&self, kind: PlanKind) -> &[Phase] {
        match kind {
            PlanKind::Separate => &self.0.separate,
            PlanKind::Unified => &self.0.unified,
        }
    }
}

impl File {
    fn check(&self) -> Result<(), String> {
        within("dataset_gb", self.dataset_gb, POSITIVE)?;
        for (name, kernel) in &self.kernels {
            (kernel.check()).map_err(|cause| format!("[kernels.{name}]: {cause}"))?;
        }
        if self.separate.is_empty() && self.unified.is_empty() {
            return Err("there is no plan; add a [[separate]] or a [[unified]] phase".to_owned());
        }
        for (plan, phases) in [("separate", &self.separate), ("unified", &self.unified)] {
            if phases.len() > MOST_PHASES {
                return Err(format!(
                    "the {plan} plan has more than {MOST_PHASES} phases"
                ));
            }
            for (number, phase) in (1..).zip(phases) {
                (phase.check(&self.kernels))
                    .map_err(|cause| format!("[[{plan}]] number {number}: {cause}"))?;
            }
        }
        Ok(())
    }
}

impl Kernel {
    fn check(&self) -> Result<(), String> {
        within("mb_s", self.mb_s, POSITIVE)?;
        within("miss_reads", self.miss_reads, AMOUNTS)?;
        within("miss_writes", self.miss_writes, AMOUNTS)?;
        within("stall_share", self.stall_share, 0.0..=1.0)
    }
}

impl Phase {
    fn check(&self, kernels: &BTreeMap<String, Kernel>) -> Result<(), String> {
        let amounts = [
            ("processed", self.processed),
            ("store_reads", self.store_reads),
            ("store_writes", self.store_writes),
            ("memory_reads", self.memory_reads),
            ("memory_writes", self.memory_writes),
            ("sent", self.sent),
        ];
        (amounts.iter()).try_for_each(|&(key, amount)| within(key, amount, AMOUNTS))?;
        Err(match (&self.kernel, self.processed > 0.0) {
            _ if self.name.is_empty() => "it needs a name".to_owned(),
            (Some(name), _) if !kernels.contains_key(name) => {
                format!("there is no [kernels.{name}]")
            }
            (Some(_), false) => "it has a kernel, so processed must be above 0".to_owned(),
            (None, true) => "processed is above 0, so it needs a kernel".to_owned(),
            _ if amounts.iter().all(|&(_, amount)| amount < LEAST_WORK) => {
                format!("it does nothing; one amount must be {LEAST_WORK:e} or more")
            }
            _ => return Ok(()),
        })
    }
}

/// Also refuses NaN, which is in no range.
fn within(key: &str, value: f64, range: RangeInclusive<f64>) -> Result<(), String> {
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(format!(
        "{key} must be from {least:?} to {most:?}, not {value:?}"
    ))
}
