//! Recognises block I/O traces, so that they are refused by name and never read as memory traces.

use crate::text::{is_decimal, is_hex};

/// The kind of block trace that a line with these words belongs to, if any.
pub(super) fn kind(words: &[&[u8]]) -> Option<&'static str> {
    let is_any = |word: &[u8], names: &[&str]| {
        names
            .iter()
            .any(|name| word.eq_ignore_ascii_case(name.as_bytes()))
    };
    let has = |names: &[&str]| words.iter().any(|word| is_any(word, names));
    let are_decimal = |words: &[&[u8]]| words.iter().all(|word| is_decimal(word));
    match *words {
        [fio, _, _, iolog] if is_any(fio, &["fio"]) && is_any(iolog, &["iolog"]) => {
            Some("fio iolog")
        }
        [time, _, disk, op, offset, size, _]
            if is_real(time)
                && is_any(op, &["read", "write"])
                && are_decimal(&[disk, offset, size]) =>
        {
            Some("MSR Cambridge")
        }
        [device, sector, bytes, op, _, ..]
            if is_any(op, &["r", "w"]) && are_decimal(&[device, sector, bytes]) =>
        {
            Some("SPC")
        }
        [time, device, sector, sectors, flags @ ([_] | [_, _])]
            if is_real(time) && are_decimal(&[device, sector, sectors]) && is_hex(flags) =>
        {
            Some("DiskSim")
        }
        [b"1", time, op @ [_, _], size, block]
            if is_hex(op) && are_decimal(&[time, size, block]) =>
        {
            Some("CloudPhysics")
        }
        [
            major,
            minor,
            cpu,
            sequence,
            time,
            pid,
            [b'A'..=b'Z' | b'm', ..],
            _,
            ..,
        ] if is_real(time) && are_decimal(&[major, minor, cpu, sequence, pid]) => Some("blkparse"),
        _ if has(&["lbn", "lba", "sector", "offset"])
            && has(&["size", "length", "sectors", "bytes"]) =>
        {
            Some("its header names a block position and a size")
        }
        _ => None,
    }
}

fn is_real(word: &[u8]) -> bool {
    word.splitn(2, |byte| *byte == b'.').all(is_decimal)
}
