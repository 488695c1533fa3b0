//! The presets: small TOML files over a common base that holds and explains every key.

use std::ops::Range;

use toml::de::{DeTable, DeValue};

use super::ConfigError;
use super::error::one_of;

pub(super) const BASE: &str = concat!(
    include_str!("../../presets/base.toml"),
    include_str!("../../presets/fbdimm.toml"),
    include_str!("../../presets/heat.toml"),
    include_str!("../../presets/host.toml"),
    include_str!("../../presets/migration.toml"),
    include_str!("../../presets/flash_cache.toml"),
    include_str!("../../presets/fleet_wear.toml"),
    include_str!("../../presets/cache.toml"),
    include_str!("../../presets/nvram.toml"),
    include_str!("../../presets/storage.toml"),
    include_str!("../../presets/nanostore-study.toml"),
);

/// Each file opens with a comment, whose first line is the preset's description.
const PRESETS: &[(&str, &str)] = &[
    ("ddr2-400", include_str!("../../presets/ddr2-400.toml")),
    ("ddr2-533", include_str!("../../presets/ddr2-533.toml")),
    ("ddr2-667", include_str!("../../presets/ddr2-667.toml")),
    ("ddr2-800", include_str!("../../presets/ddr2-800.toml")),
    ("fbdimm-667", include_str!("../../presets/fbdimm-667.toml")),
    ("fbdimm-800", include_str!("../../presets/fbdimm-800.toml")),
    ("pcm", include_str!("../../presets/pcm.toml")),
    ("pcm-nvmain", include_str!("../../presets/pcm-nvmain.toml")),
    ("memristor", include_str!("../../presets/memristor.toml")),
    ("flash", include_str!("../../presets/flash.toml")),
    ("nanostore", include_str!("../../presets/nanostore.toml")),
    ("hybrid", include_str!("../../presets/hybrid.toml")),
    (
        "ddr2-667-l2",
        include_str!("../../presets/ddr2-667-l2.toml"),
    ),
    ("laptop", include_str!("../../presets/laptop.toml")),
    ("server", include_str!("../../presets/server.toml")),
];

/// Each preset's name and one-line description.
pub fn presets() -> impl Iterator<Item = (&'static str, &'static str)> {
    PRESETS.iter().map(|&(name, text)| {
        let first_line = text.lines().next().unwrap_or_default();
        (name, first_line.trim_start_matches("# "))
    })
}

/// A whole preset as commented TOML, ready to save and edit.
pub fn preset_text(name: &str) -> Result<String, ConfigError> {
    let own = own_text(name)?;
    let table = |text| DeTable::parse(text).map_err(ConfigError::new);
    let mut overrides = Vec::new();
    find_overrides(
        table(BASE)?.get_ref(),
        table(own)?.get_ref(),
        &mut overrides,
    );

    // From the end, so that the places still to be edited stay where they are.
    overrides.sort_by_key(|(in_base, _)| in_base.start);
    let mut body = BASE.to_owned();
    for (in_base, in_own) in overrides.into_iter().rev() {
        body.replace_range(in_base, &own[in_own]);
    }
    let heading: Vec<&str> = own
        .lines()
        .take_while(|line| line.starts_with('#'))
        .collect();
    Ok(format!("{}\n\n{body}", heading.join("\n")))
}

/// What a preset lays over the base.
pub(super) fn own_text(name: &str) -> Result<&'static str, ConfigError> {
    let preset = PRESETS
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name));
    preset.map(|&(_, text)| text).ok_or_else(|| {
        let choices = one_of(presets().map(|(name, _)| name));
        ConfigError::new(format_args!("unknown preset {name:?}; choose {choices}"))
    })
}

/// Collects, for each value that `own` sets, where it is written in `base` and in `own`.
fn find_overrides(base: &DeTable, own: &DeTable, found: &mut Vec<(Range<usize>, Range<usize>)>) {
    for (key, old) in base {
        let Some(new) = own.get(key) else { continue };
        match (old.get_ref(), new.get_ref()) {
            (DeValue::Table(base), DeValue::Table(own)) => find_overrides(base, own, found),
            _ => found.push((old.span(), new.span())),
        }
    }
}
