//! Functional coverage: the transitions that a run made, and the limits that it met with no slack.

use std::collections::BTreeSet;
use std::fmt;

use twindimm_checker::{Checker, InitChecker, LinkChecker, NvramChecker};
use twindimm_memory::Config;

use crate::{datasheet, nvram_datasheet};

pub(crate) const COMMANDS: &str = "DDR2";
pub(crate) const INITIALISATION: &str = "initialisation";
pub(crate) const FRAMES: &str = "link frames";
pub(crate) const NVRAM: &str = "NVRAM";

/// Something that a test should make happen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Goal {
    /// A state machine goes from one state to another, named as in a waveform.
    Transition {
        /// The kind of machine, of which a design can have many.
        machine: &'static str,
        /// Its state in one cycle.
        from: &'static str,
        /// Its state in the next.
        to: &'static str,
    },
    /// A rule is met with no slack.
    Limit {
        /// What the rule's checker judges.
        checker: &'static str,
        /// The rule's name.
        rule: &'static str,
    },
}

impl Goal {
    /// Every limit of every checker.
    pub fn limits() -> Vec<Self> {
        let config = Config::preset("hybrid").expect("the preset exists");
        let (_, nvram) = config.nvrams().next().expect("it has an NVRAM");
        let nvram = nvram_datasheet(&config, nvram);
        [
            (COMMANDS, Checker::limits(&datasheet(&config))),
            (INITIALISATION, InitChecker::LIMITS.into()),
            (FRAMES, LinkChecker::LIMITS.into()),
            (NVRAM, NvramChecker::limits(&nvram)),
        ]
        .into_iter()
        .flat_map(|(checker, rules)| Self::limits_of(checker, rules))
        .collect()
    }

    pub(crate) fn limits_of(
        checker: &'static str,
        rules: impl IntoIterator<Item = &'static str>,
    ) -> impl Iterator<Item = Self> {
        (rules.into_iter()).map(move |rule| Self::Limit { checker, rule })
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Transition { machine, from, to } => {
                write!(formatter, "{machine}: {from} -> {to}")
            }
            Self::Limit { checker, rule } => write!(formatter, "{checker}: {rule}"),
        }
    }
}

/// The goals that one run has reached, or several.
pub type Reached = BTreeSet<Goal>;
