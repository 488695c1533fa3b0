//! The cache's SRAM, with cells that fail. It answers a read in the next cycle.

use twindimm_controller::Cycle;
use twindimm_controller::cache::{DataAccess, Parameters, SramAccess, SramData, TagAccess};

use crate::cache::{CellFault, FaultMap, Faults};

/// A block's data, and then its tag.
const WORDS: usize = 9;
const TAG: usize = WORDS - 1;

#[derive(Clone, Copy, Debug, Default)]
struct Block {
    cells: [u64; WORDS],
    /// How they fail, at the voltages at which they do. The rest are stuck at zero.
    stuck_at_one: [u64; WORDS],
    random: [u64; WORDS],
}

/// The tags and the data of every block.
#[derive(Clone, Debug)]
pub struct Sram {
    parameters: Parameters,
    blocks: Vec<Block>,
    levels: Vec<Faults>,
    data: SramData,
}

/// SplitMix64's finaliser.
fn noise(seed: u64) -> u64 {
    let mixed = (seed ^ seed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    mixed ^ mixed >> 31
}

impl Sram {
    /// `faults` must be those of a cache of this size.
    pub fn new(parameters: Parameters, faults: &FaultMap) -> Self {
        let mut blocks = vec![Block::default(); parameters.blocks()];
        for (block, cell) in faults.levels().iter().flat_map(Faults::cells) {
            let words = match faults.kind(block, cell) {
                CellFault::StuckAtZero => continue,
                CellFault::StuckAtOne => &mut blocks[block].stuck_at_one,
                CellFault::Random => &mut blocks[block].random,
            };
            words[cell / 64] |= 1 << (cell % 64);
        }
        Self {
            parameters,
            blocks,
            levels: faults.levels().to_vec(),
            data: SramData::BLANK,
        }
    }

    /// What the latest reads found.
    #[inline]
    pub fn data(&self) -> &SramData {
        &self.data
    }

    /// Carries out the access of cycle `now`, at the voltage of step `level`.
    #[inline]
    pub fn clock(&mut self, now: Cycle, level: usize, access: &SramAccess) {
        self.clock_tags(now, level, &access.tags);
        self.clock_data(now, level, &access.data);
    }

    #[inline]
    fn clock_tags(&mut self, now: Cycle, level: usize, access: &TagAccess) {
        let ways = self.parameters.ways();
        let first = (access.set as usize & (self.parameters.sets() - 1)) * ways;
        for way in (0..ways).filter(|_| access.reads) {
            self.data.tags[way] = self.read(now, level, first + way, TAG) as u32;
        }
        for way in (0..ways).filter(|way| access.written_ways >> way & 1 != 0) {
            self.blocks[first + way].cells[TAG] = (access.tag & self.parameters.tag_mask()).into();
        }
    }

    #[inline]
    fn clock_data(&mut self, now: Cycle, level: usize, access: &DataAccess) {
        let index = access.block as usize & (self.blocks.len() - 1);
        for word in (0..TAG).filter(|_| access.reads) {
            self.data.bytes.as_chunks_mut().0[word] =
                self.read(now, level, index, word).to_le_bytes();
        }
        if access.line.strobe != 0 {
            let cells = &mut self.blocks[index].cells;
            let words = access
                .line
                .bytes
                .as_chunks()
                .0
                .iter()
                .zip(access.line.strobe.to_le_bytes());
            for (cells, (&bytes, strobe)) in cells.iter_mut().zip(words) {
                let mask =
                    u64::from_le_bytes(std::array::from_fn(|byte| 0xff * (strobe >> byte & 1)));
                *cells = *cells & !mask | u64::from_le_bytes(bytes) & mask;
            }
        }
    }

    #[inline]
    fn read(&self, now: Cycle, level: usize, index: usize, word: usize) -> u64 {
        let (block, faulty) = (&self.blocks[index], self.levels[level].words(index)[word]);
        let draw = noise(noise(now.0).wrapping_add((index * WORDS + word) as u64));
        block.cells[word] & !faulty
            | (block.stuck_at_one[word] | block.random[word] & draw) & faulty
    }
}
