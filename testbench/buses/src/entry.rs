//! The bus cases of a regression, by name.

use crate::directed::Directed;
use crate::{Build, Case, random};

const SEED_PREFIX: &str = "bus-seed-";

/// A case, which is made only when it is asked for.
#[derive(Clone, Copy, Debug)]
pub struct Entry(Source);

#[derive(Clone, Copy, Debug)]
enum Source {
    Directed(Directed),
    Seed(u64),
}

impl Entry {
    /// Every directed case, then a random one for each of `seeds`.
    pub fn all(seeds: impl IntoIterator<Item = u64>) -> Vec<Self> {
        let directed = Directed::all().into_iter().map(Source::Directed);
        let random = seeds.into_iter().map(Source::Seed);
        directed.chain(random).map(Self).collect()
    }

    /// The case with this name. Any seed can be named.
    pub fn named(name: &str) -> Option<Self> {
        let seed = name
            .strip_prefix(SEED_PREFIX)
            .and_then(|it| it.parse().ok());
        Self::all(seed).into_iter().find(|it| it.name() == name)
    }

    /// Its name.
    pub fn name(&self) -> String {
        match self.0 {
            Source::Directed(directed) => directed.name.to_owned(),
            Source::Seed(seed) => format!("{SEED_PREFIX}{seed}"),
        }
    }

    /// The seed of a random case.
    pub fn seed(&self) -> Option<u64> {
        match self.0 {
            Source::Directed(_) => None,
            Source::Seed(seed) => Some(seed),
        }
    }

    /// What it runs on.
    pub fn build(&self) -> Build {
        match self.0 {
            Source::Directed(directed) => directed.build,
            Source::Seed(seed) => random::build(seed),
        }
    }

    /// The case itself.
    pub fn case(&self) -> Case {
        match self.0 {
            Source::Directed(directed) => directed.case(),
            Source::Seed(seed) => random::case(seed),
        }
    }
}
