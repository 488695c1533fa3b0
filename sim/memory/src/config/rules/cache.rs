//! The cache's geometry, its voltages, and the room that its selectors take in the memory.

use std::ops::RangeInclusive;

use super::{Verdict, among, require, within};
use crate::config::{Cache, Config, Nanoseconds};

pub(super) fn check(config: &Config) -> Verdict {
    let cache = &config.cache;
    geometry(cache)?;
    within("cache.bit_fault_rate", cache.bit_fault_rate, 0.0..=1.0)?;
    within("cache.test_reads", cache.test_reads, 1..=255)?;
    curve(cache)?;
    schedule(cache)?;
    if cache.enabled {
        selectors_fit(config)?;
    }
    Ok(())
}

fn geometry(cache: &Cache) -> Verdict {
    among("cache.ways", cache.ways, &[2, 4, 8, 16])?;
    let requests = cache.outstanding_requests;
    among("cache.outstanding_requests", requests, &[2, 4, 8, 16, 32])?;
    let largest = twindimm_controller::cache::MAX_BLOCKS as u64 * Cache::BLOCK_BYTES;
    power_of_two("cache.size", cache.size, 256..=largest, " bytes")?;
    require(cache.sets() >= 2, &["cache.size", "cache.ways"], || {
        format!(
            "{} bytes are less than two sets of {} blocks of 64 bytes",
            cache.size, cache.ways
        )
    })?;
    let shared = cache.bits_per_selector.into();
    power_of_two("cache.bits_per_selector", shared, 1..=512, "")?;
    let on_chip = cache.selector_cache_size;
    power_of_two(
        "cache.selector_cache_size",
        on_chip,
        128..=1 << 20,
        " bytes",
    )
}

fn power_of_two(key: &str, value: u64, range: RangeInclusive<u64>, unit: &str) -> Verdict {
    let holds = value.is_power_of_two() && range.contains(&value);
    require(holds, &[key], || {
        let (least, most) = range.into_inner();
        format!("must be a power of two from {least} to {most}{unit}, not {value}")
    })
}

fn curve(cache: &Cache) -> Verdict {
    let points = &cache.voltage_curve;
    require(!points.is_empty(), &["cache.voltage_curve"], || {
        "needs a point, such as { volts = 0.76, bit_fault_rate = 0.011 }".to_owned()
    })?;
    for (index, point) in points.iter().enumerate() {
        let volts = format!("cache.voltage_curve[{index}].volts");
        let rate = format!("cache.voltage_curve[{index}].bit_fault_rate");
        within(&volts, point.volts, 0.01..=10.0)?;
        // A logarithmic scale has no zero.
        within(&rate, point.bit_fault_rate, 1e-30..=1.0)?;
        let Some(last) = points[..index].last() else {
            continue;
        };
        require(point.volts > last.volts, &[&volts], || {
            let (ours, last) = (point.volts, last.volts);
            format!("the voltages must rise, but {ours} follows {last}")
        })?;
        let (ours, last) = (point.bit_fault_rate, last.bit_fault_rate);
        require(ours <= last, &[&rate], || {
            format!("the rate must not rise with the voltage, but {ours} follows {last}")
        })?;
    }
    Ok(())
}

fn schedule(cache: &Cache) -> Verdict {
    let steps = cache.voltages.len();
    require(steps <= Cache::MOST_STEPS, &["cache.voltages"], || {
        format!("has {steps} steps; the most is {}", Cache::MOST_STEPS)
    })?;
    for (index, &volts) in cache.voltages.iter().enumerate() {
        let keys = [&format!("cache.voltages[{index}]"), "cache.voltage_curve"];
        require(cache.fault_rate_at(volts).is_some(), &keys, || {
            let curve = &cache.voltage_curve;
            format!(
                "{volts} V of cache.voltages is outside cache.voltage_curve, which runs from {} \
                 to {} V",
                curve[0].volts,
                curve[curve.len() - 1].volts
            )
        })?;
    }
    let lasts = cache.voltage_period_ns > Nanoseconds::default();
    require(lasts, &["cache.voltage_period_ns"], || {
        "must be more than 0".to_owned()
    })
}

fn selectors_fit(config: &Config) -> Verdict {
    let cache = &config.cache;
    let reserved = cache.voltages.len().max(1) as u64 * cache.selector_lines();
    let lines = config.spans().last().map_or(0, |span| span.end);
    let keys = [
        "cache.size",
        "cache.voltages",
        "cache.bits_per_selector",
        "cache.enabled",
    ];
    require(reserved <= lines / 2, &keys, || {
        format!(
            "the cache's selector bits take {reserved} lines, which is more than half of the \
             memory's {lines}; use a smaller cache, fewer voltages or more bits_per_selector"
        )
    })
}
