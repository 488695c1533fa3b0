//! The memory-trace formats. To add one, write its file and name it in [`FORMATS`].

mod dramsim2;
mod lackey;
mod nvmain;
mod ramulator2;
mod ramulator_cpu;
mod ramulator_memory;
mod usimm;

use std::fmt;
use std::str::FromStr;

use crate::reader::Parser;
use crate::{OptionError, Pacing, ReadOptions, TimeUnit};

/// Detection takes the first that recognises a line.
const FORMATS: &[&Definition] = &[
    &dramsim2::K6,
    &dramsim2::MASE,
    &nvmain::FORMAT,
    &usimm::FORMAT,
    &ramulator_cpu::FORMAT,
    &ramulator_memory::FORMAT,
    &ramulator2::FORMAT,
    &lackey::FORMAT,
];

type NewParser = fn(&ReadOptions) -> Result<Box<dyn Parser>, String>;

struct Definition {
    name: &'static str,
    /// A record's fields, for messages.
    layout: &'static str,
    pacing: Pacing,
    /// Whether a first line with these words is in this format. It need not be valid: the parser
    /// says best what is wrong with it.
    recognises: fn(&[&[u8]]) -> bool,
    parser: NewParser,
}

/// A memory-trace format. Parses from its name.
#[derive(Clone, Copy)]
pub struct Format(&'static Definition);

impl Format {
    /// Every format that can be read.
    pub fn all() -> impl Iterator<Item = Self> {
        FORMATS.iter().copied().map(Self)
    }

    /// The name that selects this format.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    pub(crate) fn names() -> String {
        Self::all().map(Self::name).collect::<Vec<_>>().join(", ")
    }

    pub(crate) fn layout(self) -> &'static str {
        self.0.layout
    }

    pub(crate) fn pacing(self) -> Pacing {
        self.0.pacing
    }

    pub(crate) fn recognises(self, words: &[&[u8]]) -> bool {
        (self.0.recognises)(words)
    }

    pub(crate) fn parser(self, options: &ReadOptions) -> Result<Box<dyn Parser>, String> {
        if options.time_unit != TimeUnit::Cycles && self.pacing() != Pacing::Timed {
            return Err(format!(
                "a time unit was given, but the {self} format has no timestamps"
            ));
        }
        (self.0.parser)(options)
    }
}

impl FromStr for Format {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        let found = Self::all().find(|format| format.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            let names = Self::names();
            OptionError(format!(
                "unknown trace format `{name}`; the formats are {names}"
            ))
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Format").field(&self.name()).finish()
    }
}
