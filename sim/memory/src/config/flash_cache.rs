//! The section that describes the flash disk cache.

use serde::{Deserialize, Serialize};

use super::size;

/// `[flash_cache]`: the two caches, the flash's cells and their code.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FlashCache {
    /// The flash's bytes with every page in MLC mode.
    #[serde(deserialize_with = "size::bytes")]
    pub size: u64,
    /// The bytes of the DRAM cache above it.
    #[serde(deserialize_with = "size::bytes")]
    pub dram_size: u64,
    /// What both caches hold and one code word covers.
    #[serde(deserialize_with = "size::bytes")]
    pub page_size: u64,
    /// How often the DRAM writes its dirty pages to the flash.
    pub flush_s: f64,
    /// The share of the trace's requests that only fills the caches.
    pub warm_up: f64,
    /// Reading an SLC page.
    pub slc_read_us: f64,
    /// Programming one.
    pub slc_write_us: f64,
    /// Reading an MLC page.
    pub mlc_read_us: f64,
    /// Programming one.
    pub mlc_write_us: f64,
    /// Erasing a block.
    pub erase_us: f64,
    /// A block's pages in MLC mode.
    pub pages_per_block: u32,
    /// The erases after which an SLC page has one bad cell on average.
    pub slc_endurance: f64,
    /// The same for an MLC page.
    pub mlc_endurance: f64,
    /// Bad cells grow as this power of the erases.
    pub wear_shape: f64,
    /// The cache has failed when this share of its cells is out of use.
    pub dead_share: f64,
    /// The bytes of a page's spare area that may hold parity.
    #[serde(deserialize_with = "size::bytes")]
    pub parity_size: u64,
    /// The bits that the baseline's code corrects.
    pub fixed_strength: u32,
    /// A read's decoding time for each bit of strength.
    pub decode_us_per_bit: f64,
    /// The share of the cells kept in SLC mode for hot pages.
    pub slc_share: f64,
    /// The reads from the flash that make a page hot.
    pub hot_reads: u32,
    /// The multiples of the size at which the best SLC share is sought.
    pub split_scales: Vec<f64>,
}

impl FlashCache {
    /// The parity that each bit of strength takes: the m of the shortest BCH code, of 2^m - 1
    /// bits, that holds a page and its parity.
    pub fn parity_bits_per_error(&self) -> u32 {
        (8 * self.page_size).ilog2() + 1
    }

    /// The strongest code whose parity fits in the spare area.
    pub fn max_strength(&self) -> u32 {
        8 * self.parity_size as u32 / self.parity_bits_per_error()
    }
}
