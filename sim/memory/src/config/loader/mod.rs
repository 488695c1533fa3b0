//! Turns layers of TOML into a checked [`Config`], and traces each fault to where it was written.

mod argument;
mod nearest;
mod reader;
mod tree;

use std::cmp::Reverse;

use serde::Deserialize;

use super::auto::{AUTOS, Auto, FOLLOWERS};
use super::rules::{Verdict, Violation, newer_format};
use super::{Config, ConfigError, FORMAT_VERSION, presets};
use tree::{Node, Origin, Value};

pub(super) fn load(
    preset: &str,
    file: Option<(&str, &str)>,
    sets: &[String],
    rules: fn(&Config) -> Verdict,
) -> Result<Config, ConfigError> {
    let mut tree = Node::parse(presets::BASE, Origin::Preset(preset))?;
    tree.overlay(Node::parse(
        presets::own_text(preset)?,
        Origin::Preset(preset),
    )?);
    if let Some((name, text)) = file {
        let text = text.trim_start_matches('\u{feff}');
        tree.overlay(Node::parse(
            text,
            Origin::File {
                name,
                text,
                offset: 0,
            },
        )?);
        refuse_newer_format(&tree)?;
    }
    for (index, argument) in sets.iter().enumerate() {
        let origin = Origin::Set { index, argument };
        let text = argument::to_toml(argument).map_err(|error| error.at(origin))?;
        tree.overlay(Node::parse(&text, origin)?);
    }

    let mut autos = take_autos(&mut tree)?;
    autos.extend(followers(&tree));
    let mut config = Config::deserialize(&tree)?;
    for auto in &autos {
        (auto.fill)(&mut config);
    }
    rules(&config).map_err(|violation| blame(violation, &tree, &autos))?;
    Ok(config)
}

/// Comes before any other check, because a newer file's keys would look like misspellings.
fn refuse_newer_format(tree: &Node) -> Result<(), ConfigError> {
    match tree.get("format_version") {
        Some(
            node @ Node {
                value: Value::Integer(version),
                ..
            },
        ) if *version > FORMAT_VERSION.into() => Err(node.refuse(newer_format(version))),
        _ => Ok(()),
    }
}

/// Finds the keys that are `"auto"`, and leaves a zero in each until it can be worked out.
fn take_autos(tree: &mut Node) -> Result<Vec<&'static Auto>, ConfigError> {
    let mut autos = Vec::new();
    for auto in AUTOS {
        if let Some(node) = tree.get_mut(auto.key)
            && let Value::Text(word) = &node.value
        {
            if !word.trim().eq_ignore_ascii_case("auto") {
                return Err(node.expected("a number or \"auto\""));
            }
            node.value = Value::Integer(0);
            autos.push(auto);
        }
    }
    Ok(autos)
}

fn followers(tree: &Node) -> impl Iterator<Item = &'static Auto> {
    let is_users = |key: &&str| {
        tree.get(key)
            .is_some_and(|node| !matches!(node.origin, Origin::Preset(_)))
    };
    FOLLOWERS
        .iter()
        .filter(move |follower| !is_users(&follower.key) && follower.inputs.iter().any(is_users))
}

/// Cites, of the keys that break a rule together, the one that the user set last.
fn blame(violation: Violation, tree: &Node, autos: &[&Auto]) -> ConfigError {
    let mut suspects: Vec<&str> = violation.keys.iter().map(String::as_str).collect();
    for auto in autos.iter().rev() {
        if suspects.contains(&auto.key) {
            suspects.retain(|&key| key != auto.key);
            suspects.extend(auto.inputs);
        }
    }
    let culprit = suspects
        .into_iter()
        .filter_map(|key| tree.get(key))
        .min_by_key(|node| Reverse(node.origin.precedence()));
    match culprit {
        Some(node) => node.refuse(violation.cause),
        None => ConfigError::new(violation.cause),
    }
}
