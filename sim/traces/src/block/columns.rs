//! What the columns of a table hold: by their names, or as the user says.

use std::str::FromStr;

use super::BlockTimeUnit;
use crate::OptionError;
use crate::text::{Fields, Separator, quote, words};

/// What a column holds, in any unit. A table has at most one column for each.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Role {
    Time,
    Operation,
    Offset,
    Size,
    Device,
    Host,
}

/// What a column holds, and how.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Time(Option<BlockTimeUnit>),
    Operation,
    IsRead,
    IsWrite,
    Offset,
    Sector,
    Size,
    Sectors,
    Device,
    Host,
}

/// The names that headers use, in lower case and without punctuation. The first of each list is
/// also its key in [`Columns`].
#[rustfmt::skip]
const NAMES: [(Meaning, &[&str]); 10] = [
    (Meaning::Time(None), &["time", "timestamp", "ts", "arrival", "arrivaltime", "issuetime", "starttime"]),
    (Meaning::Operation, &["op", "opcode", "operation", "type", "iotype", "optype", "rw", "rwbs", "readwrite", "direction"]),
    (Meaning::IsRead, &["read", "isread"]),
    (Meaning::IsWrite, &["write", "iswrite"]),
    (Meaning::Offset, &["offset", "byteoffset", "iooffset"]),
    (Meaning::Sector, &["sector", "lba", "lbn", "blkno", "startsector"]),
    (Meaning::Size, &["size", "length", "len", "bytes", "nbytes", "iosize", "requestsize"]),
    (Meaning::Sectors, &["sectors", "nsectors", "nrsector", "nrsectors", "sectorcount"]),
    (Meaning::Device, &["device", "dev", "deviceid", "devno", "disk", "diskid", "disknumber", "volume", "volumeid", "lun", "asu"]),
    (Meaning::Host, &["host", "hostname"]),
];

impl Meaning {
    pub(super) fn role(self) -> Role {
        match self {
            Self::Time(_) => Role::Time,
            Self::Operation | Self::IsRead | Self::IsWrite => Role::Operation,
            Self::Offset | Self::Sector => Role::Offset,
            Self::Size | Self::Sectors => Role::Size,
            Self::Device => Role::Device,
            Self::Host => Role::Host,
        }
    }

    pub(super) fn key(self) -> &'static str {
        let names = NAMES.iter().find(|(meaning, _)| *meaning == self);
        names.map_or("time", |(_, names)| names[0])
    }

    /// What a header means by `name`, which may end in a unit, as `Time (ms)` or `size_sectors` do.
    pub(super) fn of(name: &[u8]) -> Option<Self> {
        let by_stem = |parts: &[String]| {
            let stem = parts.concat();
            let found = NAMES.iter().find(|(_, names)| names.contains(&&*stem));
            found.map(|(meaning, _)| *meaning)
        };
        let parts = name_parts(name);
        let (unit, stem) = parts.split_last()?;
        by_stem(&parts).or_else(|| by_stem(stem)?.in_unit(unit))
    }

    /// This meaning for a column that the user chose, in the unit that its name gives, if any.
    pub(super) fn as_named(self, name: &[u8]) -> Self {
        let by_suffix = || self.in_unit(name_parts(name).last()?);
        match (self, Self::of(name)) {
            (Self::Sector | Self::Sectors | Self::IsRead | Self::IsWrite, _) => self,
            (_, Some(named)) if named.role() == self.role() => named,
            _ => by_suffix().unwrap_or(self),
        }
    }

    fn in_unit(self, unit: &str) -> Option<Self> {
        match (self.role(), unit) {
            (Role::Time, "sec" | "secs" | "seconds") => Some(Self::Time(Some(BlockTimeUnit::S))),
            (Role::Time, "msec" | "usec" | "nsec") => self.in_unit(&unit[..2]),
            (Role::Time, _) => Some(Self::Time(Some(unit.parse().ok()?))),
            (Role::Offset, "bytes") => Some(Self::Offset),
            (Role::Offset, "sectors") => Some(Self::Sector),
            (Role::Size, "bytes") => Some(Self::Size),
            (Role::Size, "sectors") => Some(Self::Sectors),
            _ => None,
        }
    }
}

/// Whether `name` ends in a unit of size other than bytes or sectors, as `size (KB)` does.
pub(super) fn has_other_unit(name: &[u8]) -> bool {
    const UNITS: [&str; 9] = [
        "k", "kb", "kib", "mb", "mib", "gb", "gib", "blocks", "pages",
    ];
    name_parts(name)
        .last()
        .is_some_and(|unit| UNITS.contains(&unit.as_str()))
}

fn name_parts(name: &[u8]) -> Vec<String> {
    let name = String::from_utf8_lossy(name);
    let parts = name.split(|character: char| !character.is_alphanumeric());
    let parts = parts.filter(|part| !part.is_empty());
    parts.map(str::to_lowercase).collect()
}

/// What divides a table's cells, whose text may hold blanks.
pub(super) fn separator(row: &[u8]) -> Separator {
    match row.iter().find(|byte| matches!(byte, b',' | b';')) {
        Some(b',') => Separator::Comma,
        Some(_) => Separator::Semicolon,
        None if row.contains(&b'\t') => Separator::Tab,
        None => Separator::Blank,
    }
}

/// The cells of a tidied row.
pub(super) fn cells(row: &[u8]) -> Vec<Vec<u8>> {
    let line = [row, b"\n"].concat();
    let mut fields = Fields::new(&line, separator(row));
    let next = || match fields.has_more() {
        true => fields.known("cell", Some).ok().map(<[u8]>::to_vec),
        false => None,
    };
    std::iter::from_fn(next).collect()
}

/// Whether `heading` could stand above a format with this layout. A title can.
pub(super) fn agrees(heading: &[u8], layout: &str) -> bool {
    let meanings: Vec<_> = cells(heading)
        .iter()
        .map(|name| Meaning::of(name))
        .collect();
    let own_names = words(layout.as_bytes());
    let is_title = meanings.len() < own_names.len() || meanings.iter().flatten().count() < 2;
    let mut pairs = meanings.into_iter().zip(own_names);
    is_title || pairs.all(|(meaning, own)| meaning.is_none() || meaning == Meaning::of(own))
}

/// Which column the user means.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Place {
    Name(String),
    Index(usize),
    Absent,
}

impl Place {
    /// Where it is among the `names` of a header.
    pub(super) fn find(&self, names: &[Vec<u8>]) -> Option<usize> {
        match self {
            Self::Name(name) => {
                let is_it = |cell: &Vec<u8>| cell.eq_ignore_ascii_case(name.as_bytes());
                names.iter().position(is_it)
            }
            Self::Index(index) => (*index < names.len()).then_some(*index),
            Self::Absent => None,
        }
    }
}

/// Columns of a CSV file, as the user gives them. Parses from a list such as `time=ts,offset=lba`.
///
/// The keys are `time`; `op`, or `read` or `write` for a flag; `offset` or `sector`; `size` or
/// `sectors`; `device` and `host`. A value is a name in the header, a number from 1, or `none`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Columns(pub(super) Vec<(Meaning, Place)>);

impl Columns {
    /// Whether some are given by name, and `row` has all those names.
    pub(super) fn are_named_in(&self, row: &[u8]) -> bool {
        let places = self.0.iter().map(|(_, place)| place);
        let mut named = places
            .filter(|place| matches!(place, Place::Name(_)))
            .peekable();
        named.peek().is_some() && named.all(|place| place.find(&cells(row)).is_some())
    }

    /// Whether some are given by number, which needs no header.
    pub(super) fn are_numbered(&self) -> bool {
        let mut places = self.0.iter().map(|(_, place)| place);
        places.any(|place| matches!(place, Place::Index(_)))
    }
}

impl FromStr for Columns {
    type Err = OptionError;

    fn from_str(list: &str) -> Result<Self, OptionError> {
        let mut columns: Vec<(Meaning, Place)> = Vec::new();
        for item in list.split(',') {
            let (meaning, place) = parse_column(item).map_err(OptionError)?;
            let is_rival = |(other, _): &&(Meaning, _)| other.role() == meaning.role();
            if let Some((rival, _)) = columns.iter().find(is_rival) {
                let (first, second) = (rival.key(), meaning.key());
                return Err(OptionError(format!(
                    "`{first}=` and `{second}=` say the same thing; give only one"
                )));
            }
            columns.push((meaning, place));
        }
        Ok(Self(columns))
    }
}

fn parse_column(item: &str) -> Result<(Meaning, Place), String> {
    let parts = item.split_once('=');
    let parts = parts.map(|(key, value)| (key.trim(), value.trim()));
    let Some((key, value)) = parts.filter(|(_, value)| !value.is_empty()) else {
        let item = quote(item.as_bytes());
        return Err(format!(
            "{item} is not KEY=COLUMN, as in time=ts,offset=lba"
        ));
    };
    let meanings = NAMES.map(|(meaning, _)| meaning);
    let is_meant = |meaning: &&Meaning| meaning.key().eq_ignore_ascii_case(key);
    let Some(&meaning) = meanings.iter().find(is_meant) else {
        let keys = meanings.map(Meaning::key).join(", ");
        return Err(format!("unknown column key `{key}`; the keys are {keys}"));
    };
    let place = match value.parse::<usize>() {
        Ok(0) => return Err(format!("`{item}`: columns count from 1")),
        Ok(number) => Place::Index(number - 1),
        Err(_) if !value.eq_ignore_ascii_case("none") => Place::Name(value.to_owned()),
        Err(_) if matches!(meaning.role(), Role::Offset | Role::Size) => {
            return Err(format!("`{item}`: a request needs a position and a size"));
        }
        Err(_) => Place::Absent,
    };
    Ok((meaning, place))
}
