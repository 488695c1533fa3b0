//! The ranges of the fleet study's settings, and what makes a drive possible.

use super::{Verdict, require, within};
use crate::Config;
use crate::config::{DriveKind, FleetWear};

/// Pages and blocks are numbered in 32 bits.
const MAX_UNITS: u64 = 1 << 31;

pub(super) fn check(Config { fleet_wear: it, .. }: &Config) -> Verdict {
    let key = |name| format!("fleet_wear.{name}");
    for (name, bytes) in [("block_size", it.block_size), ("page_size", it.page_size)] {
        let is_possible = bytes.is_power_of_two() && (512..=16 << 20).contains(&bytes);
        require(is_possible, &[&key(name)], || {
            format!("must be a power of two from 512 bytes to 16 MiB, not {bytes} bytes")
        })?;
    }
    let reals = [
        ("interval_s", it.interval_s, 1e-3..=1e8),
        ("look_back_s", it.look_back_s, 0.0..=1e9),
        ("migration_window", it.migration_window, 0.0..=1.0),
        ("link_gbit_s", it.link_gbit_s, 1e-6..=1e6),
        ("read_us", it.read_us, 0.0..=1e5),
        ("write_us", it.write_us, 0.0..=1e5),
        ("erase_us", it.erase_us, 0.0..=1e5),
        ("over_provisioning", it.over_provisioning, 0.0..=0.9),
        ("collect_below", it.collect_below, 0.0..=0.9),
        ("cold_swap_lead", it.cold_swap_lead, 0.0..=0.1),
    ];
    for (name, value, range) in reals {
        within(&key(name), value, range)?;
    }
    let counts = [
        ("passes", it.passes, 100_000),
        ("pages_per_erase_block", it.pages_per_erase_block, 4096),
        ("chips", it.chips, 256),
        ("planes_per_chip", it.planes_per_chip, 64),
        ("flash_endurance", it.flash_endurance, 1_000_000_000),
        ("pcm_gap_interval", it.pcm_gap_interval, 1_000_000),
    ];
    for (name, count, most) in counts {
        within(&key(name), count, 1..=most)?;
    }
    within(&key("pcm_endurance"), it.pcm_endurance, 1..=1 << 60)?;
    check_divides(it, "fleet_wear.block_size", it.block_size)?;
    match it.drive {
        DriveKind::Flash => check_flash(it),
        DriveKind::Pcm => Ok(()),
    }
}

fn check_divides(it: &FleetWear, key: &str, unit: u64) -> Verdict {
    let size = it.drive_size;
    let is_whole = size.is_multiple_of(unit) && (1..=MAX_UNITS).contains(&(size / unit));
    require(is_whole, &["fleet_wear.drive_size", key], || {
        format!("a drive of {size} bytes must be 1 to 2^31 whole times {key}, {unit} bytes")
    })
}

fn check_flash(it: &FleetWear) -> Verdict {
    let keys = [
        "fleet_wear.drive_size",
        "fleet_wear.page_size",
        "fleet_wear.pages_per_erase_block",
        "fleet_wear.chips",
        "fleet_wear.planes_per_chip",
        "fleet_wear.over_provisioning",
        "fleet_wear.collect_below",
    ];
    check_divides(it, keys[1], it.page_size)?;
    let sizes = ["fleet_wear.block_size", keys[1]];
    require(it.page_size <= it.block_size, &sizes, || {
        let (page, block) = (it.page_size, it.block_size);
        format!("a page of {page} bytes is larger than a block of {block}")
    })?;
    let stripe = it.page_size * u64::from(it.pages_per_erase_block * it.planes());
    require(it.drive_size.is_multiple_of(stripe), &keys[..5], || {
        format!(
            "a drive of {} bytes must be a multiple of one erase block in each plane, {stripe} bytes",
            it.drive_size
        )
    })?;
    let spare = it.erase_blocks() - it.data_erase_blocks();
    let (free, open) = (it.free_erase_blocks(), it.planes() + 1);
    require(spare >= free + open, &keys, || {
        format!(
            "a drive has {spare} spare erase blocks, but needs {free} free and {open} open ones; \
             raise over_provisioning or drive_size, or lower collect_below or chips"
        )
    })
}
