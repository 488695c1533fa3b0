//! Lets serde read the layered tree, with errors in a user's terms that point at their source.

use std::collections::btree_map;
use std::{fmt, slice};

use serde::de::{
    self, DeserializeSeed, Deserializer, Expected, IntoDeserializer, MapAccess, SeqAccess,
    Unexpected, Visitor,
};

use super::nearest::unknown_entry;
use super::tree::{Node, Value};
use crate::ConfigError;
use crate::config::error::one_of;

type Result<T> = std::result::Result<T, ConfigError>;

impl de::Error for ConfigError {
    fn custom<T: fmt::Display>(cause: T) -> Self {
        Self::new(cause)
    }

    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> Self {
        Self::invalid_value(found, expected)
    }

    fn invalid_value(found: Unexpected, expected: &dyn Expected) -> Self {
        Self::new(format_args!("expected {expected}, found {found}"))
    }

    fn missing_field(key: &'static str) -> Self {
        Self::new(format_args!("the key {key} is missing"))
    }
}

impl Node<'_> {
    /// Reads this node, and points any error from a type's own checks at it.
    fn read<'de, S: DeserializeSeed<'de>>(&self, seed: S) -> Result<S::Value> {
        seed.deserialize(self).map_err(|error| self.locate(error))
    }

    pub(super) fn expected(&self, what: impl fmt::Display) -> ConfigError {
        self.refuse(format_args!("expected {what}, found {}", self.value))
    }

    fn whole_number<T: TryFrom<i64>>(&self) -> Result<T> {
        match self.value {
            Value::Integer(number @ 0..) => {
                T::try_from(number).map_err(|_| self.refuse(format_args!("{number} is too large")))
            }
            Value::Integer(_) => Err(self.expected("zero or more")),
            Value::Float(number) if number.fract() == 0.0 => {
                Err(self.refuse(format_args!("{number:?} is too large to be exact")))
            }
            _ => Err(self.expected("a whole number")),
        }
    }
}

impl<'de> Deserializer<'de> for &Node<'_> {
    type Error = ConfigError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match &self.value {
            Value::Boolean(flag) => visitor.visit_bool(*flag),
            Value::Integer(number) => visitor.visit_i64(*number),
            Value::Float(number) => visitor.visit_f64(*number),
            Value::Text(text) => visitor.visit_str(text),
            Value::List(items) => visitor.visit_seq(Items(items.iter())),
            Value::Table(entries) => visitor.visit_map(Entries {
                rest: entries.iter(),
                next: None,
            }),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value {
            Value::Boolean(flag) => visitor.visit_bool(flag),
            _ => Err(self.expected("true or false")),
        }
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_u32(self.whole_number()?)
    }

    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_u64(self.whole_number()?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value {
            Value::Integer(_) | Value::Float(_) => self.deserialize_any(visitor),
            _ => Err(self.expected("a number")),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_some(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value {
            Value::List(_) => self.deserialize_any(visitor),
            Value::Table(_) => Err(self.expected(format_args!("a list, as in [[{}]]", self.key))),
            _ => Err(self.expected("a list")),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _name: &str,
        fields: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        let Value::Table(entries) = &self.value else {
            return Err(self.expected(format_args!("a table with keys such as {}", fields[0])));
        };
        match entries
            .iter()
            .find(|(name, _)| !fields.contains(&name.as_str()))
        {
            Some((name, node)) => Err(unknown_entry(name, node, fields)),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _name: &str,
        choices: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        if let Value::Text(word) = &self.value
            && let Some(choice) = choices
                .iter()
                .find(|choice| choice.eq_ignore_ascii_case(word.trim()))
        {
            return visitor.visit_enum(choice.into_deserializer());
        }
        Err(self.expected(one_of(choices.iter().map(|choice| format!("{choice:?}")))))
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 f32 char str string bytes byte_buf unit unit_struct newtype_struct
        tuple tuple_struct map identifier ignored_any
    }
}

/// A list's items, still to be read.
struct Items<'n, 'a>(slice::Iter<'n, Node<'a>>);

impl<'de> SeqAccess<'de> for Items<'_, '_> {
    type Error = ConfigError;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.0.next().map(|node| node.read(seed)).transpose()
    }
}

/// A table's entries, still to be read.
struct Entries<'n, 'a> {
    rest: btree_map::Iter<'n, String, Node<'a>>,
    /// The value whose key was read last.
    next: Option<&'n Node<'a>>,
}

impl<'de> MapAccess<'de> for Entries<'_, '_> {
    type Error = ConfigError;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some((name, node)) = self.rest.next() else {
            return Ok(None);
        };
        self.next = Some(node);
        seed.deserialize(name.as_str().into_deserializer())
            .map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.next
            .take()
            .expect("serde reads a key before its value")
            .read(seed)
    }
}
