//! Turns layers of TOML into a checked [`Config`], and traces each fault to where it was written.

mod argument;
mod like;
mod nearest;
mod reader;
mod tree;

use std::cmp::Reverse;

use serde::Deserialize;

use super::auto::{AUTOS, Auto, FOLLOWERS, NVRAM_AUTOS};
use super::rules::{Verdict, Violation, newer_format};
use super::{Config, ConfigError, FORMAT_VERSION, Nvram, presets};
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

    let nvrams = like::NVRAMS.complete(&mut tree)?;
    like::DEVICES.complete(&mut tree)?;
    let mut autos = take_autos(&mut tree, &nvrams)?;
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

/// An [`Auto`] that is to be worked out, under its whole keys.
struct Pending {
    key: String,
    inputs: Vec<String>,
    fill: Box<dyn Fn(&mut Config)>,
}

impl Pending {
    fn new(auto: &Auto) -> Self {
        Self {
            key: auto.key.to_owned(),
            inputs: auto.inputs.iter().map(|&key| key.to_owned()).collect(),
            fill: Box::new(auto.fill),
        }
    }

    fn in_nvram(name: &str, auto: &Auto<Nvram>) -> Self {
        let whole = |key: &&str| format!("nvram.{name}.{key}");
        let (name, fill) = (name.to_owned(), auto.fill);
        Self {
            key: whole(&auto.key),
            inputs: auto.inputs.iter().map(whole).collect(),
            fill: Box::new(move |config| config.nvram.get_mut(&name).into_iter().for_each(fill)),
        }
    }
}

/// Finds the keys that are `"auto"`, and leaves a zero in each until it can be worked out.
fn take_autos(tree: &mut Node, nvrams: &[String]) -> Result<Vec<Pending>, ConfigError> {
    let in_nvrams = (nvrams.iter())
        .flat_map(|name| NVRAM_AUTOS.iter().map(|auto| Pending::in_nvram(name, auto)));
    let mut autos = Vec::new();
    for auto in AUTOS.iter().map(Pending::new).chain(in_nvrams) {
        if let Some(node) = tree.get_mut(&auto.key)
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

fn followers(tree: &Node) -> impl Iterator<Item = Pending> {
    let is_users = |key: &&str| tree.get(key).is_some_and(Node::is_users);
    FOLLOWERS
        .iter()
        .filter(move |follower| !is_users(&follower.key) && follower.inputs.iter().any(is_users))
        .map(Pending::new)
}

/// Cites, of the keys that break a rule together, the one that the user set last.
fn blame(violation: Violation, tree: &Node, autos: &[Pending]) -> ConfigError {
    let mut suspects: Vec<&String> = violation.keys.iter().collect();
    for auto in autos.iter().rev() {
        if suspects.contains(&&auto.key) {
            suspects.retain(|&key| *key != auto.key);
            suspects.extend(&auto.inputs);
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
