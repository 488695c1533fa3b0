//! The list of cases in a regression, and its division into shards.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use twindimm_buses::Entry as BusEntry;
use twindimm_controller::Build;

use crate::{Case, directed, random};

const SEED_PREFIX: &str = "seed-";
/// The multiples of this are seeds of the bus ports too.
const BUS_SEED_STRIDE: u64 = 4;

/// A case and its name. A random case is made only when it is asked for.
#[derive(Clone, Debug)]
pub struct Entry(Source);

#[derive(Clone, Debug)]
enum Source {
    Written { name: String, case: Box<Case> },
    Seed(u64),
}

impl Entry {
    /// Gives `case` a name.
    pub fn new(name: impl Into<String>, case: Case) -> Self {
        Self(Source::Written {
            name: name.into(),
            case: Box::new(case),
        })
    }

    /// Its name, by which [`Suite::of_names`] finds a directed or random case.
    pub fn name(&self) -> String {
        match &self.0 {
            Source::Written { name, .. } => name.clone(),
            Source::Seed(seed) => format!("{SEED_PREFIX}{seed}"),
        }
    }

    /// The seed of a random case.
    pub fn seed(&self) -> Option<u64> {
        match self.0 {
            Source::Written { .. } => None,
            Source::Seed(seed) => Some(seed),
        }
    }

    /// The case itself.
    pub fn case(&self) -> Case {
        match &self.0 {
            Source::Written { case, .. } => Case::clone(case),
            Source::Seed(seed) => random::case(*seed),
        }
    }

    /// The Verilog build of its controller, and then that of any cache.
    pub fn builds(&self) -> impl Iterator<Item = Build> {
        let (controller, cache) = match &self.0 {
            Source::Written { case, .. } => (case.build(), case.cache_build()),
            Source::Seed(seed) => (random::build(*seed), random::cache_build(*seed)),
        };
        [controller].into_iter().chain(cache)
    }
}

/// A name that no case has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no case is called {0:?}; `twindimm regress --list` names them")]
pub struct UnknownCase(String);

/// Cases, in the order that they are reported: the bus ports', then the controllers'.
#[derive(Clone, Debug)]
pub struct Suite {
    buses: Vec<BusEntry>,
    entries: Vec<Entry>,
}

impl Suite {
    /// Every directed case, then a random one for each of `seeds`.
    pub fn new(seeds: impl IntoIterator<Item = u64>) -> Self {
        let random: Vec<_> = seeds
            .into_iter()
            .map(|it| Entry(Source::Seed(it)))
            .collect();
        let seeds = random.iter().filter_map(Entry::seed);
        Self {
            buses: BusEntry::all(seeds.filter(|seed| seed % BUS_SEED_STRIDE == 0)),
            entries: directed::all().into_iter().chain(random).collect(),
        }
    }

    /// The cases with these names, each once. Any seed can be named.
    pub fn of_names(names: &[String]) -> Result<Self, UnknownCase> {
        let seed_in = |name: &String| name.strip_prefix(SEED_PREFIX)?.parse().ok();
        let seeds: BTreeSet<u64> = names.iter().filter_map(seed_in).collect();
        let mut suite = Self::new(seeds);
        suite.entries.retain(|entry| names.contains(&entry.name()));
        let each_once = BTreeSet::from_iter(names).into_iter();
        suite.buses = each_once.filter_map(|it| BusEntry::named(it)).collect();
        let found = BTreeSet::from_iter(suite.names());
        match names.iter().find(|&name| !found.contains(name)) {
            Some(name) => Err(UnknownCase(name.clone())),
            None => Ok(suite),
        }
    }

    /// Deals the cases out in turn, and keeps one hand.
    #[must_use]
    pub fn shard(mut self, Shard { number, count }: Shard) -> Self {
        let mut hands = (1..=count).cycle();
        self.buses.retain(|_| hands.next() == Some(number));
        self.entries.retain(|_| hands.next() == Some(number));
        self
    }

    /// Every case's name.
    pub fn names(&self) -> impl Iterator<Item = String> {
        let buses = self.buses.iter().map(BusEntry::name);
        buses.chain(self.entries.iter().map(Entry::name))
    }

    /// The cases of the AXI and APB ports.
    pub fn buses(&self) -> &[BusEntry] {
        &self.buses
    }

    /// The controllers' cases.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The Verilog builds that they run on, of controllers and of caches.
    pub fn builds(&self) -> BTreeSet<Build> {
        self.entries.iter().flat_map(Entry::builds).collect()
    }
}

impl FromIterator<Entry> for Suite {
    fn from_iter<I: IntoIterator<Item = Entry>>(entries: I) -> Self {
        Self {
            buses: Vec::new(),
            entries: entries.into_iter().collect(),
        }
    }
}

/// One of several equal parts of a suite, written `I/N` with I from 1 to N.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (number, count) = text.split_once('/').unwrap_or_default();
        match (number.parse(), count.parse()) {
            (Ok(number), Ok(count)) if (1..=count).contains(&number) => Ok(Self { number, count }),
            (Ok(_), Ok(count @ 1..)) => Err(format!(
                "shards count from 1, so choose 1/{count} to {count}/{count}"
            )),
            _ => Err("expected I/N with I from 1 to N, as in 1/4".to_owned()),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.number, self.count)
    }
}
