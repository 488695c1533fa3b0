//! `like = "pcm"`: an `[nvram.NAME]` or `[storage.NAME]` table takes the keys that the user left
//! out from another.

use std::collections::BTreeMap;

use super::argument::is_bare_key;
use super::tree::{Node, Origin, Value};
use crate::ConfigError;
use crate::config::DRAM;
use crate::config::error::one_of;
use crate::config::presets::BASE;

type Entries<'a> = BTreeMap<String, Node<'a>>;

const LIKE: &str = "like";

/// A section of named tables that all have the same keys.
pub(super) struct Family {
    section: &'static str,
    /// What one table describes.
    noun: &'static str,
    /// A table that ships, and one of its keys.
    example: (&'static str, &'static str),
    /// A name that no table may have.
    reserved: Option<&'static str>,
}

pub(super) const NVRAMS: Family = Family {
    section: "nvram",
    noun: "NVRAM",
    example: ("nvram.pcm", "banks"),
    reserved: Some(DRAM),
};

pub(super) const DEVICES: Family = Family {
    section: "storage",
    noun: "device",
    example: ("storage.hitachi", "timeout_s"),
    reserved: None,
};

impl Family {
    /// Makes each table whole, and returns their names.
    pub(super) fn complete(&self, tree: &mut Node) -> Result<Vec<String>, ConfigError> {
        let Some(Value::Table(tables)) = tree.get_mut(self.section).map(|node| &mut node.value)
        else {
            return Ok(Vec::new());
        };
        let mut completed = Entries::new();
        for (name, table) in tables.iter() {
            if Some(name.as_str()) == self.reserved || !is_bare_key(name) {
                let reserved = self.reserved.map(|name| format!(", and is not {name:?}"));
                return Err(table.refuse(format_args!(
                    "each {}'s name has letters, digits, - and _{}",
                    self.noun,
                    reserved.unwrap_or_default()
                )));
            }
            let value = Value::Table(self.entries(table, tables, 0)?);
            let key = table.key.clone();
            completed.insert(
                name.clone(),
                Node {
                    key,
                    value,
                    ..*table
                },
            );
        }
        *tables = completed;
        Ok(tables.keys().cloned().collect())
    }

    /// The keys of `table`, which is `depth` steps along a chain of likenesses.
    fn entries<'a>(
        &self,
        table: &Node<'a>,
        tables: &Entries<'a>,
        depth: usize,
    ) -> Result<Entries<'a>, ConfigError> {
        let (noun, (example, key)) = (self.noun, self.example);
        let Value::Table(own) = &table.value else {
            return Err(table.expected(format_args!(
                "a table of one {noun}'s keys, as in {example}.{key}"
            )));
        };
        let mut own = own.clone();
        let others = || {
            let others = tables.iter().filter(|(_, other)| other.key != table.key);
            one_of(others.map(|(name, _)| format!("{name:?}")))
        };
        let Some(like) = own.remove(LIKE) else {
            return match first_missing_key(table, &own, example)? {
                None => Ok(own),
                Some(key) => Err(table.refuse(format_args!(
                    "this new {noun} has no {key}; give every key, or set {LIKE} to {}",
                    others()
                ))),
            };
        };
        let model = match &like.value {
            Value::Text(name) => tables.get(name.trim()),
            _ => None,
        };
        let model = model.ok_or_else(|| like.expected(others()))?;
        if depth == tables.len() {
            return Err(like.refuse("leads in a circle"));
        }

        let mut entries = self.entries(model, tables, depth + 1)?;
        // An error in what the user wrote for the model should still point there.
        for (name, node) in entries.iter_mut().filter(|(_, node)| !node.is_users()) {
            node.key = format!("{}.{name}", table.key);
        }
        entries.extend(own.into_iter().filter(|(_, node)| node.is_users()));
        Ok(entries)
    }
}

fn first_missing_key(
    table: &Node,
    own: &Entries,
    example: &str,
) -> Result<Option<String>, ConfigError> {
    if !table.is_users() {
        return Ok(None);
    }
    let base = Node::parse(BASE, Origin::Preset("base"))?;
    let keys = base.get(example).into_iter().flat_map(Node::leaf_keys);
    let mut names = keys.filter_map(|key| key.rsplit('.').next());
    Ok(names
        .find(|&name| !own.contains_key(name))
        .map(String::from))
}
