//! Why a line is not a record. A fault is cheap to raise; words are found for it only on report.

use super::{Fields, Keyword, Separator, is_decimal, is_hex, quote};

/// Where a variant holds a string, that is the name of the field at fault.
#[derive(Clone, Copy)]
pub(crate) enum Fault {
    NotDecimal(&'static str),
    NotFraction(&'static str),
    NotHex(&'static str),
    NotPrefixedHex(&'static str),
    NotData(&'static str),
    UnknownCommand(&'static [Keyword]),
    Unknown(&'static str),
    ExtraField,
    TimeGoesBackwards,
    TimeTooLate,
    TooManyInstructions,
    /// A fault peculiar to one format, in words.
    Other(&'static str),
}

impl Fault {
    /// The cause in words, given the cursor as the fault left it.
    pub(crate) fn describe(self, fields: &Fields) -> String {
        let field = current_field(fields);
        let mismatch = |name, expected| describe_mismatch(name, field, expected);
        let overflow = |name| format!("the {name} {} does not fit in 64 bits", quote(field));
        match self {
            Self::NotDecimal(name) | Self::NotFraction(name) if is_decimal(field) => overflow(name),
            Self::NotHex(name) if is_hex(field) => overflow(name),
            Self::NotPrefixedHex(name)
                if is_hex(field) && matches!(field, [_, b'x' | b'X', ..]) =>
            {
                overflow(name)
            }
            Self::NotDecimal(name) => mismatch(name, "a whole, unsigned decimal number"),
            Self::NotFraction(name) => mismatch(name, "an unsigned decimal number"),
            Self::NotHex(name) => mismatch(name, "a hexadecimal number"),
            Self::NotPrefixedHex(name) => mismatch(name, "a hexadecimal number starting with 0x"),
            Self::NotData(name) => mismatch(name, "128 hexadecimal digits"),
            Self::UnknownCommand(keywords) => {
                let names: Vec<_> = keywords.iter().map(|keyword| keyword.name).collect();
                mismatch("command", &format!("one of {}", names.join(", ")))
            }
            Self::Unknown(name) => mismatch(name, "known"),
            Self::ExtraField => {
                let extra = quote(fields.rest().trim_ascii());
                format!("unexpected {extra} after the last field")
            }
            Self::TimeGoesBackwards => "the time goes backwards; sort the trace by time".into(),
            Self::TimeTooLate => "the time is beyond the limit of 2^60 cycles".into(),
            Self::TooManyInstructions => "the instruction count passes the limit of 2^60".into(),
            Self::Other(cause) => cause.into(),
        }
    }
}

fn current_field<'t>(fields: &Fields<'t>) -> &'t [u8] {
    let separator = fields.separator();
    let is_end = |byte: &u8| match separator {
        Separator::Blank => matches!(byte, b' ' | b'\t'),
        _ => *byte == separator as u8,
    };
    let field = fields.rest().split(is_end).next();
    field.unwrap_or_default().trim_ascii()
}

fn describe_mismatch(name: &str, field: &[u8], expected: &str) -> String {
    let shown = quote(field);
    if field.is_empty() {
        format!("the {name} is missing")
    } else if is_scientific(field) {
        format!(
            "the {name} {shown} is in scientific notation, as if rounded by a spreadsheet; \
             export it with all its digits"
        )
    } else {
        format!("the {name} {shown} is not {expected}")
    }
}

fn is_scientific(field: &[u8]) -> bool {
    let text = String::from_utf8_lossy(field).to_ascii_lowercase();
    let has_exponent = text.contains("e+") || text.contains("e-");
    has_exponent && text.replace(',', ".").parse::<f64>().is_ok()
}
