//! Guesses which key a user meant.

use super::tree::{Node, Origin, Value};
use crate::ConfigError;
use crate::config::error::one_of;
use crate::config::presets::BASE;

/// People leave these off, as in `tRCD` for `t_rcd_ns`.
const UNITS: [&str; 5] = ["_ns", "_ma", "_v", "_mbit", "_ohms"];

/// How much a like section counts beside a like name: enough to settle a near tie.
const SECTION_WEIGHT: f64 = 0.1;

/// The error for the entry `name` of a table that may hold only `fields`.
pub(super) fn unknown_entry(name: &str, node: &Node, fields: &[&str]) -> ConfigError {
    let base = match Node::parse(BASE, Origin::Preset("base")) {
        Ok(base) => base,
        Err(error) => return error,
    };
    let table = node.key.strip_suffix(name).unwrap_or_default();
    let siblings: Vec<String> = fields
        .iter()
        .map(|field| format!("{table}{field}"))
        .collect();
    let siblings = siblings.iter().map(String::as_str);

    if !matches!(node.value, Value::Table(_) | Value::List(_)) || !table.is_empty() {
        let key = nearest(&node.key, siblings.chain(base.leaf_keys()));
        return node.refuse(format_args!("unknown key; the nearest is {key}"));
    }
    let hint = match (&node.value, node.leaf_keys().first()) {
        (Value::Table(_), Some(key)) => {
            format!(
                "the nearest key to {key} is {}",
                nearest(key, base.leaf_keys())
            )
        }
        _ => format!(
            "the nearest is {}",
            nearest(name, siblings.chain(base.leaf_keys()))
        ),
    };
    node.refuse(format_args!(
        "unknown section or key; {hint} (the top level has {})",
        one_of(fields)
    ))
}

fn nearest<'k>(key: &str, known: impl IntoIterator<Item = &'k str>) -> &'k str {
    let (section, name) = simplify(key);
    let likeness = |known: &str| {
        let (known_section, known_name) = simplify(known);
        strsim::jaro_winkler(&name, &known_name)
            + SECTION_WEIGHT * strsim::jaro_winkler(&section, &known_section)
    };
    let scored = known.into_iter().map(|known| (likeness(known), known));
    scored
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or("", |(_, known)| known)
}

/// A key's section, and its name without case, unit or separators.
fn simplify(key: &str) -> (String, String) {
    let key = key.to_lowercase();
    let (section, name) = key.rsplit_once('.').unwrap_or(("", &key));
    let name = UNITS
        .iter()
        .find_map(|unit| name.strip_suffix(unit))
        .unwrap_or(name);
    (section.to_owned(), name.replace(['_', '-'], ""))
}
