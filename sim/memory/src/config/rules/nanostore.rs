//! The ranges of the Nanostore study's settings, within which all its figures are finite.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use super::{Verdict, require, within};
use crate::Config;
use crate::config::error::one_of;
use crate::config::{Nanostore, Store, StoreKind};

const POSITIVE: RangeInclusive<f64> = 1e-6..=1e9;
const NOT_NEGATIVE: RangeInclusive<f64> = 0.0..=1e9;
const MOST_STORES: usize = 16;
const MOST_DESIGNS: f64 = 2e7;

pub(super) fn check(config: &Config) -> Verdict {
    let study = &config.nanostore;
    check_numbers(study)?;
    check_choices(study)?;
    check_names(study)?;
    for (name, store) in &study.store {
        let key = format!("nanostore.store.{name}");
        check_store(&key, store, config)?;
        check_designs(&key, store, study)?;
    }
    Ok(())
}

fn check_numbers(study: &Nanostore) -> Verdict {
    let (core, network, memory) = (&study.core, &study.network, &study.memory);
    let exponent = || 0.0..=4.0;
    let numbers = [
        ("power_limit_w_cm2", study.power_limit_w_cm2, POSITIVE),
        ("network_limit_gbit_s", study.network_limit_gbit_s, POSITIVE),
        ("response_limit_s", study.response_limit_s, POSITIVE),
        (
            "levelling_efficiency",
            study.levelling_efficiency,
            1e-6..=1.0,
        ),
        ("core.frequency_ghz", core.frequency_ghz, POSITIVE),
        ("core.peak_w", core.peak_w, POSITIVE),
        ("core.idle_w", core.idle_w, NOT_NEGATIVE),
        ("core.area_mm2", core.area_mm2, POSITIVE),
        ("core.cache_mm2", core.cache_mm2, NOT_NEGATIVE),
        ("core.speed", core.speed, POSITIVE),
        (
            "core.issue_speed_exponent",
            core.issue_speed_exponent,
            exponent(),
        ),
        (
            "core.issue_power_exponent",
            core.issue_power_exponent,
            exponent(),
        ),
        ("core.miss_exponent", core.miss_exponent, exponent()),
        ("core.voltage_floor", core.voltage_floor, 0.0..=1.0),
        ("network.port_gbit_s", network.port_gbit_s, POSITIVE),
        ("network.peak_w", network.peak_w, POSITIVE),
        ("network.idle_w", network.idle_w, NOT_NEGATIVE),
        ("memory.bandwidth_gb_s", memory.bandwidth_gb_s, POSITIVE),
        ("memory.idle_w", memory.idle_w, NOT_NEGATIVE),
        ("memory.pj_per_bit", memory.pj_per_bit, NOT_NEGATIVE),
    ];
    for (key, number, range) in numbers {
        within(&format!("nanostore.{key}"), number, range)?;
    }
    let counts = [
        (
            "controller_requests",
            study.controller_requests,
            1000..=1_000_000,
        ),
        ("min_cores", study.min_cores, 1..=4096),
        ("max_cores", study.max_cores, 1..=4096),
        ("core.issue_width", core.issue_width, 1..=64),
        ("core.cache_kib", core.cache_kib, 1..=1 << 20),
        ("network.switch_ports", network.switch_ports, 4..=4096),
    ];
    for (key, count, range) in counts {
        within(&format!("nanostore.{key}"), count, range)?;
    }
    at_most("min_cores", study.min_cores, "max_cores", study.max_cores)?;
    at_most("core.idle_w", core.idle_w, "core.peak_w", core.peak_w)?;
    at_most(
        "network.idle_w",
        network.idle_w,
        "network.peak_w",
        network.peak_w,
    )?;
    let ports = network.switch_ports;
    require(ports % 2 == 0, &["nanostore.network.switch_ports"], || {
        format!("must be even, with half the ports facing each way, not {ports}")
    })
}

fn check_choices(study: &Nanostore) -> Verdict {
    choices(
        "nanostore.frequencies_ghz",
        &study.frequencies_ghz,
        POSITIVE,
    )?;
    choices("nanostore.issue_widths", &study.issue_widths, 1..=64)?;
    choices("nanostore.caches_kib", &study.caches_kib, 1..=1 << 20)?;
    choices("nanostore.links_gbit_s", &study.links_gbit_s, POSITIVE)
}

fn check_names(Nanostore { stores, store, .. }: &Nanostore) -> Verdict {
    let key = &["nanostore.stores"];
    require((1..=MOST_STORES).contains(&stores.len()), key, || {
        format!("must name 1 to {MOST_STORES} stores, not {}", stores.len())
    })?;
    for (index, name) in stores.iter().enumerate() {
        require(store.contains_key(name), key, || {
            format!(
                "there is no store {name:?}; choose {}",
                one_of(store.keys())
            )
        })?;
        require(!stores[..index].contains(name), key, || {
            format!("names {name:?} twice")
        })?;
    }
    Ok(())
}

fn check_store(table: &str, store: &Store, config: &Config) -> Verdict {
    let key = |name| format!("{table}.{name}");
    let numbers = [
        ("capacity_gb", store.capacity_gb, POSITIVE),
        ("idle_w", store.idle_w, NOT_NEGATIVE),
        ("read_pj_per_bit", store.read_pj_per_bit, NOT_NEGATIVE),
        ("write_pj_per_bit", store.write_pj_per_bit, NOT_NEGATIVE),
        ("die_mm2", store.die_mm2, POSITIVE),
    ];
    for (name, number, range) in numbers {
        within(&key(name), number, range)?;
    }
    choices(&key("units"), &store.units, 1..=4096)?;
    choices(&key("bandwidths_gb_s"), &store.bandwidths_gb_s, POSITIVE)?;
    let cells = &store.cells;
    if cells.is_empty() {
        return Ok(());
    }
    require(config.nvram.contains_key(cells), &[&key("cells")], || {
        format!(
            "there is no NVRAM {cells:?}; choose {}",
            one_of(config.nvram.keys())
        )
    })?;
    require(
        store.kind == StoreKind::Stack,
        &[&key("cells"), &key("kind")],
        || {
            "only a stack runs on the NVRAM controller, so any other store's cells are \"\""
                .to_owned()
        },
    )
}

fn check_designs(table: &str, store: &Store, study: &Nanostore) -> Verdict {
    let cores = (study.max_cores - study.min_cores + 1) as usize;
    let axes = [
        ("nanostore", "max_cores", cores),
        ("nanostore", "frequencies_ghz", study.frequencies_ghz.len()),
        ("nanostore", "issue_widths", study.issue_widths.len()),
        ("nanostore", "caches_kib", study.caches_kib.len()),
        ("nanostore", "links_gbit_s", study.links_gbit_s.len()),
        (table, "units", store.units.len()),
        (table, "bandwidths_gb_s", store.bandwidths_gb_s.len()),
    ];
    let designs: f64 = axes.iter().map(|&(.., count)| count as f64).product();
    let keys = axes.map(|(table, key, _)| format!("{table}.{key}"));
    require(
        designs <= MOST_DESIGNS,
        &keys.each_ref().map(String::as_str),
        || format!("the choices make {designs} designs for {table}; the limit is {MOST_DESIGNS}"),
    )
}

fn choices<T: Copy + PartialOrd + Debug>(
    key: &str,
    list: &[T],
    range: RangeInclusive<T>,
) -> Verdict {
    require(!list.is_empty(), &[key], || {
        "needs at least one value".to_owned()
    })?;
    (list.iter()).try_for_each(|&value| within(key, value, range.clone()))
}

fn at_most<T: PartialOrd + Debug>(low_key: &str, low: T, high_key: &str, high: T) -> Verdict {
    let [low_whole, high_whole] = [low_key, high_key].map(|key| format!("nanostore.{key}"));
    require(low <= high, &[&low_whole, &high_whole], || {
        format!("{low_key} ({low:?}) must be at most {high_key} ({high:?})")
    })
}
