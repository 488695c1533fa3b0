//! AXI4's rules for a burst: whether it is legal, and which bytes each beat moves.

use std::ops::Range;

use twindimm_controller::bus::{Burst, BurstKind, Resp};

pub(crate) const PAGE: u64 = 4096;

pub(crate) fn beats(burst: &Burst) -> u64 {
    u64::from(burst.len) + 1
}

/// The addresses that beat `number` of a legal burst moves, counting from 0.
pub(crate) fn addresses(burst: &Burst, number: u64) -> Range<u64> {
    let bytes = 1 << burst.size;
    let aligned = burst.address / bytes * bytes;
    let first = match burst.kind {
        BurstKind::Incr if number > 0 => aligned + number * bytes,
        BurstKind::Wrap => {
            let total = bytes * beats(burst);
            let boundary = burst.address / total * total;
            boundary + (burst.address - boundary + number * bytes) % total
        }
        _ => burst.address,
    };
    first..first / bytes * bytes + bytes
}

/// The response that it must get from a bus of `lanes` bytes.
pub(crate) fn response(burst: &Burst, lanes: usize, capacity_pages: u32) -> Resp {
    if burst.address >= u64::from(capacity_pages) * PAGE {
        return Resp::DecodeError;
    }
    let bytes = 1 << burst.size;
    let is_legal = match burst.kind {
        BurstKind::Fixed => beats(burst) <= 16,
        BurstKind::Incr => {
            let last = addresses(burst, burst.len.into()).end - 1;
            last / PAGE == burst.address / PAGE
        }
        BurstKind::Wrap => {
            [2, 4, 8, 16].contains(&beats(burst)) && burst.address.is_multiple_of(bytes)
        }
        BurstKind::Reserved => false,
    };
    match is_legal && bytes <= lanes as u64 {
        true => Resp::Okay,
        false => Resp::SlaveError,
    }
}
