//! The ways to level wear, and how long a memory lasts with each.

use std::borrow::Cow;

use twindimm_controller::nvram::{Feistel, Regions};

use super::profile::Profile;
use super::rotation::Rotation;
use crate::SECONDS_PER_YEAR;

/// How writes are spread over a memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// Not at all.
    None,
    /// As the NVRAM controller does it.
    StartGap(StartGap),
}

/// The settings of Start-Gap. Begin with [`Self::plain`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StartGap {
    gap_interval: u32,
    keys: Option<[u16; Feistel::ROUNDS]>,
    region_bits: u32,
}

/// How long a memory lasts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lifetime {
    /// The workload's writes before the first line fails, without those of gap moves.
    pub writes: f64,
    /// Those, as a share of endurance times lines.
    pub normalized_endurance: f64,
}

impl Scheme {
    /// How long `profile` can repeat on lines that each survive `endurance` writes, at least 1.
    pub fn lifetime(&self, profile: &Profile, endurance: u64) -> Lifetime {
        let endurance = endurance as f64;
        let passes = match self {
            Self::None => endurance / profile.hottest() as f64,
            Self::StartGap(start_gap) => {
                let mut passes = f64::INFINITY;
                start_gap.for_each_region(profile, |_, rotation| {
                    passes = passes.min(rotation.first_failure(endurance) / rotation.writes());
                });
                passes
            }
        };
        let writes = passes * profile.writes() as f64;
        Lifetime {
            writes,
            normalized_endurance: writes / (endurance * f64::from(profile.lines())),
        }
    }

    /// Tells `visit` the wear of each physical line after `passes` passes through `profile`, in
    /// the order of their addresses. It may leave out those that have none.
    pub fn wear(&self, profile: &Profile, passes: f64, mut visit: impl FnMut(u32, f64)) {
        match self {
            Self::None => {
                for &(line, writes) in profile.counts() {
                    visit(line, passes * writes as f64);
                }
            }
            Self::StartGap(start_gap) => {
                let regions = start_gap.regions(profile);
                start_gap.for_each_region(profile, |region, rotation| {
                    let (base, time) = (regions.base_of(region), passes * rotation.writes());
                    for place in 0..=regions.words_of(region) {
                        visit(base + place, rotation.wear(place, time));
                    }
                });
            }
        }
    }
}

impl StartGap {
    /// One region and no randomiser, with a gap move after every `gap_interval` writes.
    ///
    /// # Panics
    /// If the interval is 0.
    pub fn plain(gap_interval: u32) -> Self {
        assert!(gap_interval > 0, "the gap interval is 0");
        Self {
            gap_interval,
            keys: None,
            region_bits: Regions::WHOLE,
        }
    }

    /// The same behind the Feistel network.
    #[must_use]
    pub fn randomised(self, keys: [u16; Feistel::ROUNDS]) -> Self {
        let keys = Some(keys);
        Self { keys, ..self }
    }

    /// The same in regions of 2^`bits` lines.
    #[must_use]
    pub fn in_regions(self, bits: u32) -> Self {
        Self {
            region_bits: bits.min(Regions::WHOLE),
            ..self
        }
    }

    /// The bits of the largest region in which a hammered line moves on before it has used up half
    /// of a place's endurance; 0 if there is none.
    pub fn safe_region_bits(self, endurance: u64) -> u32 {
        let lines = endurance / 2 / u64::from(self.gap_interval);
        lines.max(1).ilog2().min(Regions::WHOLE)
    }

    fn regions(self, profile: &Profile) -> Regions {
        Regions::new(profile.lines(), self.region_bits)
    }

    /// Visits the regions that are written. Each rotates at the pace of its own writes.
    fn for_each_region(self, profile: &Profile, mut visit: impl FnMut(u32, Rotation)) {
        let mut counts = Cow::Borrowed(profile.counts());
        if let Some(keys) = self.keys {
            let feistel = Feistel::new(profile.lines(), keys);
            for (line, _) in counts.to_mut() {
                *line = feistel.permute(*line);
            }
            counts.to_mut().sort_unstable_by_key(|&(line, _)| line);
        }
        let regions = self.regions(profile);
        let region_of = |line| regions.split(line).0;
        for counts in counts.chunk_by(|a, b| region_of(a.0) == region_of(b.0)) {
            let region = region_of(counts[0].0);
            let offsets = (counts.iter()).map(|&(line, writes)| (regions.split(line).1, writes));
            let lines = regions.words_of(region);
            visit(region, Rotation::new(lines, self.gap_interval, offsets));
        }
    }
}

impl Lifetime {
    /// That of `lines` lines if every one wore out at the same moment, and levelling cost nothing.
    pub fn ideal(lines: u32, endurance: u64) -> Self {
        Self {
            writes: f64::from(lines) * endurance as f64,
            normalized_endurance: 1.0,
        }
    }

    /// In years of 365.25 days, at this many writes of a line each second.
    pub fn years(&self, writes_per_second: f64) -> f64 {
        self.writes / writes_per_second / SECONDS_PER_YEAR
    }
}
