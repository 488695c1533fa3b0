//! The ranges of the flash disk cache's settings.

use super::{Verdict, require, within};
use crate::Config;
use crate::config::FlashCache;

const MAX_SPLIT_SCALES: usize = 64;

pub(super) fn check(config: &Config) -> Verdict {
    let flash = &config.flash_cache;
    check_sizes(flash)?;
    let figures = [
        ("flush_s", flash.flush_s, 0.0..=1e9),
        ("warm_up", flash.warm_up, 0.0..=0.99),
        ("slc_read_us", flash.slc_read_us, 0.0..=1e6),
        ("slc_write_us", flash.slc_write_us, 0.0..=1e6),
        ("mlc_read_us", flash.mlc_read_us, 0.0..=1e6),
        ("mlc_write_us", flash.mlc_write_us, 0.0..=1e6),
        ("erase_us", flash.erase_us, 0.0..=1e6),
        ("slc_endurance", flash.slc_endurance, 1.0..=1e12),
        ("mlc_endurance", flash.mlc_endurance, 1.0..=1e12),
        ("wear_shape", flash.wear_shape, 0.5..=100.0),
        ("dead_share", flash.dead_share, 0.001..=0.9999),
        ("decode_us_per_bit", flash.decode_us_per_bit, 0.0..=1e6),
        ("slc_share", flash.slc_share, 0.0..=1.0),
    ];
    for (key, figure, range) in figures {
        within(&format!("flash_cache.{key}"), figure, range)?;
    }
    within(
        "flash_cache.pages_per_block",
        flash.pages_per_block,
        2..=65536,
    )?;
    within("flash_cache.hot_reads", flash.hot_reads, 1..=255)?;
    let (slc, mlc) = (flash.slc_endurance, flash.mlc_endurance);
    require(
        slc >= mlc,
        &["flash_cache.slc_endurance", "flash_cache.mlc_endurance"],
        || format!("SLC's endurance ({slc}) must be at least MLC's ({mlc})"),
    )?;
    check_code(flash)
}

fn check_sizes(flash: &FlashCache) -> Verdict {
    const PAGE: &str = "flash_cache.page_size";
    let page = flash.page_size;
    require(
        page.is_power_of_two() && (512..=64 << 10).contains(&page),
        &[PAGE],
        || format!("must be a power of two from 512 bytes to 64 KiB, not {page} bytes"),
    )?;
    for (key, size, pages) in [
        ("flash_cache.size", flash.size, 2..=1 << 32),
        ("flash_cache.dram_size", flash.dram_size, 1..=1 << 26),
    ] {
        require(pages.contains(&(size / page)), &[key, PAGE], || {
            let (least, most) = (pages.start(), pages.end());
            format!("a cache of {size} bytes must hold {least} to {most} pages of {page} bytes")
        })?;
    }
    let (key, scales) = ("flash_cache.split_scales", &flash.split_scales);
    require(scales.len() <= MAX_SPLIT_SCALES, &[key], || {
        format!("may list {MAX_SPLIT_SCALES} scales, not {}", scales.len())
    })?;
    (scales.iter()).try_for_each(|&scale| within(key, scale, 1e-4..=1e4))
}

fn check_code(flash: &FlashCache) -> Verdict {
    let keys @ [strength, parity, _] = [
        "flash_cache.fixed_strength",
        "flash_cache.parity_size",
        "flash_cache.page_size",
    ];
    within(parity, flash.parity_size, 1..=256)?;
    within(strength, flash.fixed_strength, 1..=2048)?;
    require(flash.fixed_strength <= flash.max_strength(), &keys, || {
        format!(
            "a code of strength {} needs {} bits of parity, but parity_size holds {}",
            flash.fixed_strength,
            flash.fixed_strength * flash.parity_bits_per_error(),
            8 * flash.parity_size
        )
    })
}
