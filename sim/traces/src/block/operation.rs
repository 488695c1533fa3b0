//! How traces spell what a row does.

use crate::text::{is_any, is_hex};

/// What a row does.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) enum Operation {
    Read,
    Write,
    Trim,
    /// Another sighting of a request that some other row stands for.
    Repeat,
    /// Anything that moves no data: a flush, a message, a summary.
    #[default]
    Other,
}

impl Operation {
    pub(super) fn write_if(is_write: bool) -> Self {
        if is_write { Self::Write } else { Self::Read }
    }

    pub(super) fn from_name(name: &[u8]) -> Option<Self> {
        let names: [(Self, &[&str]); 4] = [
            (Self::Read, &["r", "read", "rd"]),
            (Self::Write, &["w", "write", "wr"]),
            (Self::Trim, &["t", "trim", "discard", "unmap"]),
            (Self::Other, &["flush", "sync", "datasync"]),
        ];
        let found = names.into_iter().find(|(_, names)| is_any(name, names));
        found.map(|(operation, _)| operation)
    }

    /// From a SCSI operation code in hexadecimal, if it is a read, a write, an unmap or a flush.
    pub(super) fn from_scsi(code: &[u8]) -> Option<Self> {
        let ([b'0', b'x' | b'X', digits @ ..] | digits) = code;
        let digits = str::from_utf8(digits).ok().filter(|_| is_hex(code))?;
        match u8::from_str_radix(digits, 16).ok()? {
            0x08 | 0x28 | 0x88 | 0xa8 => Some(Self::Read),
            0x0a | 0x2a | 0x8a | 0xaa | 0x2e | 0x8e | 0xae => Some(Self::Write),
            0x42 => Some(Self::Trim),
            0x35 | 0x91 => Some(Self::Other),
            _ => None,
        }
    }

    /// From Linux's RWBS letters: F for a flush beforehand, the operation, and its attributes.
    pub(super) fn from_rwbs(letters: &[u8]) -> Option<Self> {
        let ([b'F' | b'f', operation, attributes @ ..] | [operation, attributes @ ..]) = letters
        else {
            return None;
        };
        let is_attribute = |letter: &u8| b"FASMBEU".contains(&letter.to_ascii_uppercase());
        let operation = match operation.to_ascii_uppercase() {
            b'R' => Self::Read,
            b'W' => Self::Write,
            b'D' => Self::Trim,
            b'N' | b'F' | b'S' => Self::Other,
            _ => return None,
        };
        attributes.iter().all(is_attribute).then_some(operation)
    }
}
