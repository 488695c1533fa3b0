//! The ranges of the server's settings. Whether the cache fits the memory is the host's to say.

use super::{Verdict, require, within};
use crate::Config;

pub(super) fn check(config: &Config) -> Verdict {
    let Config {
        host,
        buffer_cache,
        bottom_most,
        disks,
        ..
    } = config;
    let counts = [
        ("host.nics", host.nics, 1024),
        ("host.buses", host.buses, 64),
        ("host.max_outstanding", host.max_outstanding, 1 << 20),
        (
            "bottom_most.search_window",
            bottom_most.search_window,
            1 << 30,
        ),
        (
            "bottom_most.threshold_window",
            bottom_most.threshold_window,
            1 << 30,
        ),
        ("disks.count", disks.count, 4096),
    ];
    for (key, count, most) in counts {
        within(key, count, 1..=most)?;
    }
    let figures = [
        ("host.speedup", host.speedup, 1e-6..=1e12),
        ("host.bus_gb_s", host.bus_gb_s, 0.001..=1000.0),
        ("host.base_power_w", host.base_power_w, 0.0..=1e6),
        ("disks.seek_ms", disks.seek_ms, 0.0..=1000.0),
        ("disks.rpm", disks.rpm, 60.0..=1e12),
        ("disks.transfer_mb_s", disks.transfer_mb_s, 0.1..=1e9),
        ("disks.active_power_w", disks.active_power_w, 0.0..=1e6),
        ("disks.idle_power_w", disks.idle_power_w, 0.0..=1e6),
    ];
    for (key, figure, range) in figures {
        within(key, figure, range)?;
    }
    let block_size = buffer_cache.block_size;
    require(
        block_size.is_power_of_two() && (512..=64 << 20).contains(&block_size),
        &["buffer_cache.block_size"],
        || {
            format!(
                "must be a power of two from 512 bytes to 64 MiB, such as 4KiB, not {block_size} bytes"
            )
        },
    )
}
