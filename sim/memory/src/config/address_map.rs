//! The order of the fields in an address.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// One part of an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AddressField {
    /// The row within a bank.
    Row,
    /// The rank within a channel.
    Rank,
    /// The bank within a rank.
    Bank,
    /// The channel.
    Channel,
    /// The line within a row.
    Column,
}

impl AddressField {
    const ALL: [Self; 5] = [
        Self::Row,
        Self::Rank,
        Self::Bank,
        Self::Channel,
        Self::Column,
    ];

    const fn name(self) -> &'static str {
        ["row", "rank", "bank", "channel", "column"][self as usize]
    }
}

/// Each [`AddressField`] once, written as in `row:rank:bank:channel:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct AddressMap([AddressField; 5]);

impl AddressMap {
    /// The fields from most to least significant.
    pub const fn fields(self) -> [AddressField; 5] {
        self.0
    }
}

impl FromStr for AddressMap {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let refuse = |cause: String| {
            let example = Self(AddressField::ALL);
            format!("{cause}; name each field once, in any order, as in \"{example}\"")
        };
        let mut fields = Vec::new();
        for name in text.split(':').map(str::trim) {
            let field = AddressField::ALL
                .into_iter()
                .find(|field| field.name().eq_ignore_ascii_case(name))
                .ok_or_else(|| refuse(format!("{name:?} is not an address field")))?;
            if fields.contains(&field) {
                return Err(refuse(format!("{name:?} comes twice")));
            }
            fields.push(field);
        }
        match AddressField::ALL
            .iter()
            .find(|field| !fields.contains(field))
        {
            Some(missing) => Err(refuse(format!("{:?} is missing", missing.name()))),
            None => Ok(Self(std::array::from_fn(|place| fields[place]))),
        }
    }
}

impl fmt::Display for AddressMap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.map(AddressField::name).join(":"))
    }
}

impl TryFrom<String> for AddressMap {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<AddressMap> for String {
    fn from(map: AddressMap) -> Self {
        map.to_string()
    }
}
