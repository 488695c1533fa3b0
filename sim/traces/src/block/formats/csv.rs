//! Any table, by the names in its header or by the columns that the user gives.

use super::Definition;
use crate::block::columns::{Meaning, Place, Role, cells, has_other_unit, separator};
use crate::block::grammar::{Dialect, Grammar, Row, Sample, Timing, Units};
use crate::block::operation::Operation;
use crate::block::{BlockOptions, BlockTimeUnit, Columns};
use crate::text::{Fault, Fields, Separator, is_any, quote};

pub(super) const FORMAT: Definition = Definition {
    name: "csv",
    title: "CSV",
    layout: "columns by name; see --columns",
    recognises: |words| {
        let roles: Vec<_> = words
            .iter()
            .filter_map(|word| Meaning::of(word))
            .map(Meaning::role)
            .collect();
        roles.contains(&Role::Offset) && roles.contains(&Role::Size)
    },
    dialect,
};

const SMALLEST_SECTOR: u64 = 512;

/// The columns that a table must have, or be said to lack.
const NEEDED: [Meaning; 4] = [
    Meaning::Time(None),
    Meaning::Operation,
    Meaning::Offset,
    Meaning::Size,
];

fn dialect(sample: &Sample, options: &BlockOptions) -> Result<Dialect, String> {
    let first_row = sample.header.as_deref().unwrap_or(sample.first_row());
    let mut names = cells(first_row);
    if sample.header.is_none() {
        let numbers = 1..=names.len();
        names = numbers.map(|number| number.to_string().into()).collect();
    }
    let columns = assign(&names, &options.columns).map_err(|cause| {
        let names: Vec<_> = names.iter().map(|name| quote(name)).collect();
        format!("{cause} (the columns are {})", names.join(", "))
    })?;
    check_units(&columns, &names, sample, options)?;
    let timing = columns.iter().enumerate().find_map(|column| match column {
        (_, Some(Meaning::Time(Some(unit)))) => Some(Timing::Known(*unit)),
        (index, Some(Meaning::Time(None))) => Some(Timing::Assumed(guess_unit(sample, index))),
        _ => None,
    });
    let used = columns.iter().zip(&names).filter_map(|(meaning, name)| {
        Some(format!(
            "{}={}",
            meaning.as_ref()?.key(),
            quote(name).trim_matches('`')
        ))
    });
    let separator = separator(first_row);
    Ok(Dialect {
        remark: Some(format!("columns {}", used.collect::<Vec<_>>().join(","))),
        timing: timing.unwrap_or(Timing::Known(BlockTimeUnit::NS)),
        separator,
        grammar: Box::new(Csv { columns, separator }),
    })
}

/// What each of the columns called `names` holds.
fn assign(names: &[Vec<u8>], given: &Columns) -> Result<Vec<Option<Meaning>>, String> {
    let is_given = |role| given.0.iter().any(|(meaning, _)| meaning.role() == role);
    let by_name = |name: &Vec<u8>| Meaning::of(name).filter(|meaning| !is_given(meaning.role()));
    let mut columns: Vec<_> = names.iter().map(by_name).collect();
    for (meaning, place) in given.0.iter().filter(|(_, place)| *place != Place::Absent) {
        let key = meaning.key();
        let Some(index) = place.find(names) else {
            return Err(format!(
                "the column that --columns gives for `{key}` is not there"
            ));
        };
        if let Some(other) = columns[index].filter(|other| is_given(other.role())) {
            let other = other.key();
            return Err(format!(
                "--columns gives one column for `{other}` and `{key}`"
            ));
        }
        columns[index] = Some(meaning.as_named(&names[index]));
    }
    for meaning in NEEDED.into_iter().chain([Meaning::Device, Meaning::Host]) {
        let (role, key) = (meaning.role(), meaning.key());
        let found = columns
            .iter()
            .flatten()
            .filter(|column| column.role() == role);
        let problem = match found.count() {
            0 if NEEDED.contains(&meaning) && !is_given(role) => "no column is known to",
            0 | 1 => continue,
            _ => "more than one column may",
        };
        return Err(format!(
            "{problem} hold the {key}; say which does with --columns {key}=COLUMN"
        ));
    }
    Ok(columns)
}

/// Refuses a column that would be read as bytes, where its name or its values say otherwise.
fn check_units(
    columns: &[Option<Meaning>],
    names: &[Vec<u8>],
    sample: &Sample,
    options: &BlockOptions,
) -> Result<(), String> {
    let place = |meaning| columns.iter().position(|&column| column == Some(meaning));
    for (bytes, sectors) in [
        (Meaning::Offset, Meaning::Sector),
        (Meaning::Size, Meaning::Sectors),
    ] {
        if let Some(index) = place(bytes).filter(|&index| has_other_unit(&names[index])) {
            let (name, key) = (quote(&names[index]), sectors.key());
            return Err(format!(
                "the column {name} is not in bytes; read it with --columns {key}=COLUMN, and \
                 give its unit with --sector-size"
            ));
        }
    }
    let is_given = |given: &(Meaning, Place)| given.0.role() == Role::Size;
    if let Some(index) = place(Meaning::Size)
        && place(Meaning::Sector).is_some()
        && !options.columns.0.iter().any(is_given)
        && !names[index]
            .to_ascii_lowercase()
            .windows(4)
            .any(|part| part == b"byte")
    {
        let size = |row: &[u8]| {
            str::from_utf8(cells(row).get(index)?)
                .ok()?
                .parse::<u64>()
                .ok()
        };
        let mut sizes = sample.rows.iter().filter_map(|(_, row)| size(row));
        if let Some(size) = sizes.find(|size| size % SMALLEST_SECTOR != 0) {
            let name = quote(&names[index]);
            return Err(format!(
                "positions count sectors, but {size} in the column {name} is no whole sector; \
                 say what it counts with --columns sectors=COLUMN, or size=COLUMN for bytes"
            ));
        }
    }
    Ok(())
}

/// A time that would be a recent date in some unit is in that unit. Otherwise fractions are
/// usually seconds, and whole numbers microseconds.
fn guess_unit(sample: &Sample, column: usize) -> BlockTimeUnit {
    let times = sample.rows.iter();
    let times: Vec<_> = times
        .filter_map(|(_, row)| cells(row).into_iter().nth(column))
        .collect();
    let first = times.first().map_or(&[][..], Vec::as_slice);
    let digits = first.iter().take_while(|byte| byte.is_ascii_digit());
    match (digits.count(), first.first()) {
        (10, Some(b'1')) => BlockTimeUnit::S,
        (13, Some(b'1')) => BlockTimeUnit::MS,
        (16, Some(b'1')) => BlockTimeUnit::US,
        (18, Some(b'1')) => BlockTimeUnit::FILETIME,
        (19, Some(b'1')) => BlockTimeUnit::NS,
        _ if times
            .iter()
            .any(|time| time.contains(&b'.') || time.contains(&b'-')) =>
        {
            BlockTimeUnit::S
        }
        _ => BlockTimeUnit::US,
    }
}

struct Csv {
    columns: Vec<Option<Meaning>>,
    separator: Separator,
}

impl Grammar for Csv {
    fn parse<'t>(&mut self, fields: &mut Fields<'t>, units: Units) -> Result<Row<'t>, Fault> {
        let mut row = Row {
            operation: Operation::Read,
            ..Row::default()
        };
        for column in &self.columns {
            match column {
                Some(Meaning::Time(_)) => row.time_ps = units.time_ps(fields)?,
                Some(Meaning::Operation) => row.operation = operation(fields)?,
                Some(Meaning::IsRead) => row.operation = Operation::write_if(!flag(fields)?),
                Some(Meaning::IsWrite) => row.operation = Operation::write_if(flag(fields)?),
                Some(Meaning::Offset) => row.offset = fields.number("offset")?.into(),
                Some(Meaning::Sector) => {
                    row.offset = units.sectors_to_bytes(fields.number("sector")?)
                }
                Some(Meaning::Size) => row.size = fields.number("size")?.into(),
                Some(Meaning::Sectors) => {
                    row.size = units.sectors_to_bytes(fields.number("sector count")?)
                }
                Some(Meaning::Device) => row.device = fields.word("device")?,
                Some(Meaning::Host) => row.host = fields.word("host")?,
                // Between blanks an empty cell does not show, and would shift those after it.
                None if self.separator == Separator::Blank => _ = fields.word("last cell")?,
                None => fields.known("cell", |_| Some(()))?,
            }
        }
        fields.end()?;
        Ok(row)
    }
}

fn operation(fields: &mut Fields) -> Result<Operation, Fault> {
    if matches!(fields.rest(), [b'0' | b'1', next, ..] if !next.is_ascii_alphanumeric()) {
        return Err(Fault::Other(
            "the operation is 0 or 1, and traces differ on which is a read; say what 1 means \
             with --columns read=COLUMN or write=COLUMN",
        ));
    }
    fields.known("operation", |text| {
        Operation::from_name(text)
            .or_else(|| Operation::from_scsi(text))
            .or_else(|| Operation::from_rwbs(text))
    })
}

fn flag(fields: &mut Fields) -> Result<bool, Fault> {
    fields.known("read or write flag", |text| {
        let is_set = is_any(text, &["1", "true", "yes"]);
        (is_set || is_any(text, &["0", "false", "no"])).then_some(is_set)
    })
}
