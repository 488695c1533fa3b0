//! The ranges of the storage devices' figures, and of the operating system's settings.

use super::{Verdict, require, within};
use crate::Config;
use crate::config::error::one_of;
use crate::config::{Os, Storage};

const MOST_RULES: usize = 4096;
const MOST_BYTES: u64 = 64 << 20;
const MOST_SECONDS: f64 = 1e6;

pub(super) fn check(config: &Config) -> Verdict {
    for (name, device) in &config.storage {
        check_device(name, device)?;
    }
    check_map(config)?;
    check_os(&config.os)
}

fn check_device(name: &str, device: &Storage) -> Verdict {
    let key = |key: &str| format!("storage.{name}.{key}");
    let timeout_s = device.timeout_s.seconds().unwrap_or(0.0);
    for (name, figure, range) in [
        ("read_mb_s", device.read_mb_s, 0.001..=1e9),
        ("write_mb_s", device.write_mb_s, 0.001..=1e9),
        ("command_ms", device.command_ms, 0.0..=1e6),
        ("seek_ms", device.seek_ms, 0.0..=1e6),
        ("read_w", device.read_w, 0.0..=1e6),
        ("write_w", device.write_w, 0.0..=1e6),
        ("idle_w", device.idle_w, 0.0..=1e6),
        ("timeout_s", timeout_s, 0.0..=MOST_SECONDS),
        ("standby_w", device.standby_w, 0.0..=1e6),
        ("spin_down_s", device.spin_down_s, 0.0..=MOST_SECONDS),
        ("spin_down_j", device.spin_down_j, 0.0..=1e6),
        ("spin_up_s", device.spin_up_s, 0.0..=MOST_SECONDS),
        ("spin_up_j", device.spin_up_j, 0.0..=1e6),
        ("standby_read_w", device.standby_read_w, 0.0..=1e6),
        ("standby_write_w", device.standby_write_w, 0.0..=1e6),
    ] {
        within(&key(name), figure, range)?;
    }
    within(&key("standby_bytes"), device.standby_bytes, 0..=MOST_BYTES)?;
    let rpm = device.rpm;
    require(
        rpm == 0.0 || (60.0..=1e12).contains(&rpm),
        &[&key("rpm")],
        || format!("must be from 60 to 10^12, or 0 if nothing turns, not {rpm:?}"),
    )
}

fn check_map(config: &Config) -> Verdict {
    let rules = &config.host.devices;
    require(rules.len() <= MOST_RULES, &["host.devices"], || {
        format!("has {} entries; the limit is {MOST_RULES}", rules.len())
    })?;
    for (index, rule) in rules.iter().enumerate() {
        let key = |key: &str| format!("host.devices[{index}].{key}");
        let name = &rule.device;
        require(config.storage.contains_key(name), &[&key("device")], || {
            let choices = one_of(config.storage.keys().map(|name| format!("{name:?}")));
            format!("there is no [storage.{name}]; add it, or choose {choices}")
        })?;
        require(rule.trace != Some(0), &[&key("trace")], || {
            "traces count from 1".to_owned()
        })?;
    }
    Ok(())
}

fn check_os(os: &Os) -> Verdict {
    within("os.readahead_size", os.readahead_size, 0..=MOST_BYTES)?;
    within("os.readahead_streams", os.readahead_streams, 1..=1024)?;
    within("os.cluster_size", os.cluster_size, 0..=MOST_BYTES)?;
    if let Some(seconds) = os.write_back_interval_s.seconds() {
        within("os.write_back_interval_s", seconds, 0.001..=MOST_SECONDS)?;
    }
    if let Some(seconds) = os.sync_delay_s.seconds() {
        within("os.sync_delay_s", seconds, 0.0..=MOST_SECONDS)?;
    }
    let (high, low) = (os.dirty_high, os.dirty_low);
    within("os.dirty_high", high, 0.0..=1.0)?;
    within("os.dirty_low", low, 0.0..=1.0)?;
    require(low <= high, &["os.dirty_low", "os.dirty_high"], || {
        format!("os.dirty_low ({low}) must be at most os.dirty_high ({high})")
    })
}
