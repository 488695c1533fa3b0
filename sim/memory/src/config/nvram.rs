//! The non-volatile memories, and which memories make up the address space.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use twindimm_controller::Line;
use twindimm_controller::nvram::{Feistel, Regions};

use super::{Config, Nanoseconds, size};
use crate::programming::dram_lines;

/// The name in `memory.kinds` that stands for the DDR2 or FB-DIMM memory.
pub const DRAM: &str = "dram";

/// `[nvram.NAME]`: one kind of NVRAM, with its controller.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Nvram {
    /// The bytes that requests can reach. Start-Gap's spare words come on top.
    #[serde(deserialize_with = "size::bytes")]
    pub capacity: u64,
    /// Banks, each with a row buffer.
    pub banks: u32,
    /// The bytes of a row buffer.
    #[serde(deserialize_with = "size::bytes")]
    pub row_size: u64,
    /// What one RD or WR moves: one line or two.
    pub word_bits: u32,
    /// Sensing a row.
    pub t_read_ns: Nanoseconds,
    /// Programming a word.
    pub t_write_ns: Nanoseconds,
    /// Suspending the programming.
    pub t_pause_ns: Nanoseconds,
    /// Clocks from RD or WR to its data.
    pub t_cl: u32,
    /// Clocks that a word takes on the data bus.
    pub t_burst: u32,
    /// Idle clocks on the data bus when it changes direction.
    pub t_turn: u32,
    /// Requests that the controller holds.
    pub queue_depth: u32,
    /// Waiting writes at which writes start to go first.
    pub write_high: u32,
    /// Waiting writes at which reads go first again.
    pub write_low: u32,
    /// Commands that may pass the oldest request.
    pub pass_limit: u32,
    /// How often one write may be paused.
    pub max_pauses: u32,
    /// Whether a write first reads its word, and programs only the bits that change.
    pub compare_writes: bool,
    /// The wear levelling.
    pub levelling: Levelling,
    /// Writes to a region from one gap move to the next.
    pub gap_interval: u32,
    /// The bytes of a region; 0 for a single one.
    #[serde(deserialize_with = "size::bytes")]
    pub region_size: u64,
    /// Seeds the randomiser's keys.
    pub key_seed: u64,
    /// Saving Start and Gap.
    pub t_save_ns: Nanoseconds,
    /// The writes that a cell survives.
    pub endurance: u64,
    /// For each bit of a row that ACT senses.
    pub sense_pj_per_bit: f64,
    /// For each bit that RD reads.
    pub read_pj_per_bit: f64,
    /// For each bit that WR programs.
    pub write_pj_per_bit: f64,
    /// For each 2^30 bytes of capacity, at all times.
    pub idle_mw_per_gb: f64,
}

/// How writes are spread over the cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Levelling {
    /// Not at all.
    None,
    /// By Start-Gap alone.
    Plain,
    /// By Start-Gap behind the Feistel network.
    Randomised,
}

impl Nvram {
    /// The bytes of a word.
    pub fn word_bytes(&self) -> u64 {
        u64::from(self.word_bits / 8)
    }

    /// The words that requests can reach.
    pub fn words(&self) -> u32 {
        (self.capacity / self.word_bytes()) as u32
    }

    /// The words of a row.
    pub fn columns(&self) -> u32 {
        (self.row_size / self.word_bytes()) as u32
    }

    /// The rows of a bank, with room for the spare words. Rows are dealt to the banks in turn.
    pub fn rows(&self) -> u32 {
        let spares = match self.levelling {
            Levelling::None => 0,
            _ => self.regions().count(),
        };
        let places = u64::from(self.words()) + u64::from(spares);
        let rows = places.div_ceil((self.columns() * self.banks).into());
        rows.try_into().unwrap_or(u32::MAX)
    }

    /// The base-2 logarithm of a region's words.
    pub fn region_bits(&self) -> u32 {
        match (self.levelling, self.region_size / self.word_bytes()) {
            (Levelling::None, _) | (_, 0) => Regions::WHOLE,
            (_, words) => words.ilog2().min(Regions::WHOLE),
        }
    }

    /// Start-Gap's regions.
    pub fn regions(&self) -> Regions {
        Regions::new(self.words(), self.region_bits())
    }

    /// The randomiser's keys.
    pub fn keys(&self) -> [u16; Feistel::ROUNDS] {
        feistel_keys(self.key_seed)
    }
}

pub(super) fn feistel_keys(seed: u64) -> [u16; Feistel::ROUNDS] {
    let mixed = (seed.wrapping_add(1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    [48, 32, 16].map(|shift| (mixed >> shift) as u16)
}

impl Config {
    /// Whether the address space starts with DRAM.
    pub fn has_dram(&self) -> bool {
        self.memory.kinds.first().is_some_and(|kind| kind == DRAM)
    }

    /// Whether there are several memories, behind a router and a page mover.
    pub fn is_hybrid(&self) -> bool {
        self.memory.kinds.len() > 1
    }

    /// The NVRAMs in use and their names, in the order of their addresses.
    pub fn nvrams(&self) -> impl Iterator<Item = (&str, &Nvram)> {
        (self.memory.kinds.iter()).filter_map(|kind| Some((kind.as_str(), self.nvram.get(kind)?)))
    }

    /// The lines of each of `memory.kinds`.
    pub fn spans(&self) -> Vec<Range<u64>> {
        let dram = self.has_dram().then(|| dram_lines(self));
        let nvrams = (self.nvrams()).map(|(_, nvram)| nvram.capacity / Line::BYTES as u64);
        let mut end = 0;
        (dram.into_iter().chain(nvrams))
            .map(|lines| {
                end += lines;
                end - lines..end
            })
            .collect()
    }
}
