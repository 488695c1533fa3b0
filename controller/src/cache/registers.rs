//! The cache's register file, and its mode.

use super::{Entry, Pair};
use crate::RegisterAccess;
use crate::common::register_map::register_map;

register_map! {
    /// A register of the cache. Its discriminant is its address.
    Register

    0x300 Run 1 Live "1 serves requests. 0 writes every dirty line back, and stops.",
    0x301 Mode 2 ReadOnly "0 stopped, 1 testing, 2 running, 3 flushing.",
    0x302 Test 8 "Writing it starts the self-test, which repeats each read this often.",
    0x303 SelectorBase 32 "The first line of the selectors in memory.",

    0x310 TagSelectors 32 "A pair's selectors for its tag: 1 takes those bits from the partner.",
    0x311 PairNumber 17 "Its place among the selectors in memory. `Entry` drops that line of them from their cache.",
    0x312 Partner 18 "Its second block.",
    0x313 Entry 20 "Writing it empties block `[17:0]`. Bit 18 makes that usable, and bit 19 pairs it as those three say.",

    0x320 Hits 32 ReadOnly "Requests that found their line.",
    0x321 Misses 32 ReadOnly "Requests that took a block for it.",
    0x322 Bypasses 32 ReadOnly "Requests whose set has no usable block.",
    0x323 Writebacks 32 ReadOnly "Dirty lines sent to the memory.",
    0x324 SelectorFetches 32 ReadOnly "Lines of selectors read from it.",
}

const USABLE: u32 = 1 << 18;
const PAIRED: u32 = 1 << 19;

impl Entry {
    /// The register writes that give `block` this entry.
    pub fn writes(self, block: u32) -> impl Iterator<Item = (Register, u32)> {
        let (flags, pair) = match self {
            Self::Unusable => (0, None),
            Self::Sound => (USABLE, None),
            Self::Paired(pair) => (USABLE | PAIRED, Some(pair)),
        };
        let parts = pair.into_iter().flat_map(|pair| {
            [
                (Register::TagSelectors, pair.tag_selectors),
                (Register::PairNumber, pair.number),
                (Register::Partner, pair.partner),
            ]
        });
        parts.chain([(Register::Entry, block | flags)])
    }
}

/// What the cache is busy with. The discriminant is the value of `mode_o`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Nothing. It holds no dirty line, and its tables and its voltage can change.
    #[default]
    Stopped,
    /// The self-test.
    Testing,
    /// Requests.
    Running,
    /// Writing its dirty lines back.
    Flushing,
}

impl Mode {
    /// The names, by discriminant.
    pub const NAMES: [&str; 4] = ["STOPPED", "TESTING", "RUNNING", "FLUSHING"];
}

/// What the counters count, without their wrapping round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Requests that found their line.
    pub hits: u64,
    /// Requests that took a block for it.
    pub misses: u64,
    /// Requests whose set has no usable block.
    pub bypasses: u64,
    /// Dirty lines sent to the memory.
    pub writebacks: u64,
    /// Lines of selectors read from it.
    pub selector_fetches: u64,
}

impl Counts {
    /// Hits, misses and bypasses.
    pub fn requests(&self) -> u64 {
        self.hits + self.misses + self.bypasses
    }
}

/// What a write asks of another block.
#[derive(Clone, Copy, Debug)]
pub(super) enum Effect {
    Test,
    Load(u32, Entry),
}

/// All are zero after reset.
#[derive(Clone, Debug, Default)]
pub(super) struct Registers {
    pub(super) run: u32,
    pub(super) test_reads: u32,
    pub(super) selector_base: u32,
    pair: Pair,
    entry: u32,
    /// What the latest access found.
    pub(super) data: u32,
}

impl Registers {
    pub(super) fn access(
        &mut self,
        access: RegisterAccess,
        mode: Mode,
        counts: &Counts,
    ) -> Option<Effect> {
        self.data = 0;
        let register = Register::at(access.port_address())?;
        let is_locked = mode != Mode::Stopped || self.run != 0;
        let is_writable = register.access().takes_writes(is_locked);
        let shown = |value: u64| Err(value as u32);
        let cell = match register {
            Register::Run => Ok(&mut self.run),
            Register::Test => Ok(&mut self.test_reads),
            Register::SelectorBase => Ok(&mut self.selector_base),
            Register::TagSelectors => Ok(&mut self.pair.tag_selectors),
            Register::PairNumber => Ok(&mut self.pair.number),
            Register::Partner => Ok(&mut self.pair.partner),
            Register::Entry => Ok(&mut self.entry),
            Register::Mode => shown(mode as u64),
            Register::Hits => shown(counts.hits),
            Register::Misses => shown(counts.misses),
            Register::Bypasses => shown(counts.bypasses),
            Register::Writebacks => shown(counts.writebacks),
            Register::SelectorFetches => shown(counts.selector_fetches),
        };
        self.data = cell.as_ref().map_or_else(|&value| value, |cell| **cell);
        let value = access.write.filter(|_| is_writable)?;
        *cell.ok()? = value & u32::MAX >> (u32::BITS - register.width());
        match register {
            Register::Test => Some(Effect::Test),
            Register::Entry => Some(Effect::Load(
                value % USABLE,
                match (value & USABLE != 0, value & PAIRED != 0) {
                    (false, _) => Entry::Unusable,
                    (true, false) => Entry::Sound,
                    (true, true) => Entry::Paired(self.pair),
                },
            )),
            _ => None,
        }
    }
}
