//! Settings of a memory that `memory.kinds` leaves out, or of a device that `host.devices` does.

use toml::Value;

use crate::config::{Config, DRAM};

/// The preset that changes nothing in the base.
const DEFAULTS: &str = "ddr2-667";

const DRAM_SECTIONS: [&str; 9] = [
    "memory",
    "device",
    "mode",
    "timing",
    "controller",
    "refresh",
    "power",
    "energy",
    "change",
];
/// The keys in those sections that an NVRAM uses too.
const COMMON_KEYS: [&str; 2] = ["memory.kinds", "timing.t_ck_ns"];

pub(super) fn doubts(config: &Config) -> Vec<String> {
    let defaults = Config::preset(DEFAULTS).expect("the presets load");
    let (Ok(ours), Ok(defaults)) = (Value::try_from(config), Value::try_from(defaults)) else {
        return Vec::new();
    };
    let changed = |section: &str| {
        let find = |root| section.split('.').try_fold(root, Value::get);
        changed_keys(section, find(&ours), find(&defaults))
    };
    let mut dram_keys: Vec<_> = DRAM_SECTIONS.into_iter().flat_map(changed).collect();
    dram_keys.retain(|key| !COMMON_KEYS.contains(&key.as_str()));
    let nvrams = (config.nvram.keys()).map(|name| (&**name, changed(&format!("nvram.{name}"))));

    let study = &config.nanostore;
    let is_used = |kind: &str| {
        config.memory.kinds.iter().any(|used| used == kind)
            || (study.compared()).any(|(_, store)| study.measures(store) && store.cells == kind)
    };
    let memories = ([(DRAM, dram_keys)].into_iter().chain(nvrams))
        .filter(|(kind, _)| !is_used(kind))
        .map(|(kind, keys)| (format!("memory.kinds has no {kind:?}"), keys));

    let rules = &config.host.devices;
    let devices = (config.storage.keys())
        .filter(|&name| rules.iter().all(|rule| rule.device != *name))
        .map(|name| {
            (
                format!("host.devices has no {name:?}"),
                changed(&format!("storage.{name}")),
            )
        });
    let array =
        (!rules.is_empty()).then(|| ("host.devices is not empty".to_owned(), changed("disks")));

    (memories.chain(devices).chain(array))
        .filter(|(_, keys)| !keys.is_empty())
        .map(|(reason, keys)| format!("{reason}, so nothing uses {}", keys.join(", ")))
        .collect()
}

fn changed_keys(section: &str, ours: Option<&Value>, defaults: Option<&Value>) -> Vec<String> {
    match (ours, defaults) {
        (Some(Value::Table(ours)), Some(defaults)) => (ours.iter())
            .filter(|&(key, value)| defaults.get(key) != Some(value))
            .map(|(key, _)| format!("{section}.{key}"))
            .collect(),
        _ if ours == defaults => Vec::new(),
        _ => vec![section.to_owned()],
    }
}
