//! Replacement policies. A new one is a file in this folder and an entry in [`PolicyKind::ALL`].

mod bottom_most;
mod clock;
mod lru;

use std::fmt;
use std::str::FromStr;

use super::{BlockKey, Frame};

/// Orders the frames that it is given, which need not be all of the cache's.
pub(super) trait Policy: Send {
    /// Takes charge of a frame that a miss has filled.
    fn insert(&mut self, access: &Access);

    /// Notes a hit on one of its frames.
    fn touch(&mut self, access: &Access);

    /// Gives up one of its frames. It has at least one.
    fn evict(&mut self, now_ns: u64) -> Frame;
}

/// What a policy learns of an access.
pub(super) struct Access {
    pub(super) frame: Frame,
    pub(super) rank: u8,
    #[expect(dead_code, reason = "for policies that tell devices apart")]
    pub(super) key: BlockKey,
    #[expect(dead_code, reason = "for policies that look at time")]
    pub(super) now_ns: u64,
}

/// The parameters of all policies. Each reads its own.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PolicySettings {
    /// Bottom_Most chooses the rank that has most of this many least recently used blocks.
    pub search_window: usize,
    /// Bottom_Most evicts only from this many least recently used blocks.
    pub threshold_window: usize,
}

impl Default for PolicySettings {
    fn default() -> Self {
        Self {
            search_window: 1024,
            threshold_window: 1024,
        }
    }
}

/// A replacement policy. It parses from its name, in any case and with `-` for `_`.
#[derive(Clone, Copy)]
pub struct PolicyKind {
    name: &'static str,
    build: fn(ranks_of_frames: &[u8], &PolicySettings) -> Box<dyn Policy>,
}

impl PolicyKind {
    /// Every policy.
    pub const ALL: &[Self] = &[Self::LRU, Self::CLOCK, Self::BOTTOM_MOST];

    /// The name in options and results.
    pub fn name(self) -> &'static str {
        self.name
    }

    pub(super) fn build(
        self,
        ranks_of_frames: &[u8],
        settings: &PolicySettings,
    ) -> Box<dyn Policy> {
        (self.build)(ranks_of_frames, settings)
    }
}

impl PartialEq for PolicyKind {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for PolicyKind {}

impl fmt::Display for PolicyKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl fmt::Debug for PolicyKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl FromStr for PolicyKind {
    type Err = UnknownPolicy;

    fn from_str(text: &str) -> Result<Self, UnknownPolicy> {
        let name = text.trim().to_ascii_lowercase().replace('-', "_");
        let known = Self::ALL.iter().find(|kind| kind.name == name);
        known.copied().ok_or_else(|| UnknownPolicy(text.to_owned()))
    }
}

/// A name that no policy has.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("unknown policy `{0}`; the choices are {choices}", choices = choices())]
pub struct UnknownPolicy(String);

fn choices() -> String {
    let names: Vec<_> = PolicyKind::ALL.iter().map(|kind| kind.name).collect();
    names.join(", ")
}
