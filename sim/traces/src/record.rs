//! What a trace holds, whatever its format.

/// The latest [`Record::time`]. It leaves a simulator room to add to a time without overflow.
pub const MAX_TIME: u64 = 1 << 60;

/// The size of one request.
pub(crate) const LINE_BYTES: u64 = 64;

/// One memory request.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Record {
    /// When the request is made; see [`Pacing`]. Times never decrease, or exceed [`MAX_TIME`].
    pub time: u64,
    /// The byte address as the trace gives it: neither aligned nor wrapped to a capacity.
    pub address: u64,
    /// A write, rather than a read.
    pub is_write: bool,
}

/// What [`Record::time`] means in a trace.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pacing {
    /// Nothing: it is 0, and requests come as fast as the memory takes them.
    Untimed,
    /// The arrival, in memory cycles.
    Timed,
    /// The number of instructions executed before the one that made the access.
    Instructions,
}

/// Consecutive requests of a trace.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Batch {
    /// The requests, in order.
    pub records: Vec<Record>,
    /// The data of each record if the format carries data; otherwise empty.
    pub data: Vec<[u8; 64]>,
}

impl Batch {
    pub(crate) fn clear(&mut self) {
        self.records.clear();
        self.data.clear();
    }

    #[inline]
    pub(crate) fn push(&mut self, time: u64, address: u64, is_write: bool) {
        self.records.push(Record {
            time,
            address,
            is_write,
        });
    }
}
