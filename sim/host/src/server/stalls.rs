//! The waiting that a device is to blame for, which is the L(b) of an energy saving rate.

use crate::os::Cause;

/// The clocks so far in which a request has awaited its answer.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Waited {
    pub(super) by_any: u64,
    /// By one that starts on this device.
    pub(super) by_own: u64,
}

/// While a device has a miss or an eviction to serve, any request's wait counts, as a frame may
/// pass from one device to another. With only readahead, its own requests' waits count.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stalls {
    misses_and_evictions: u32,
    readaheads: u32,
    /// Counted up to here.
    settled: Waited,
    clocks: u64,
}

impl Stalls {
    pub(super) fn issued(&mut self, cause: Cause, waited: Waited) {
        self.settle(waited);
        if let Some(count) = self.outstanding(cause) {
            *count += 1;
        }
    }

    /// Returns the clocks that have counted since the last end.
    pub(super) fn ended(&mut self, cause: Cause, waited: Waited) -> u64 {
        self.settle(waited);
        if let Some(count) = self.outstanding(cause) {
            *count -= 1;
        }
        std::mem::take(&mut self.clocks)
    }

    fn settle(&mut self, waited: Waited) {
        let before = std::mem::replace(&mut self.settled, waited);
        if self.misses_and_evictions > 0 {
            self.clocks += waited.by_any - before.by_any;
        } else if self.readaheads > 0 {
            self.clocks += waited.by_own - before.by_own;
        }
    }

    fn outstanding(&mut self, cause: Cause) -> Option<&mut u32> {
        match cause {
            Cause::Miss | Cause::Eviction => Some(&mut self.misses_and_evictions),
            Cause::Readahead => Some(&mut self.readaheads),
            Cause::Interval | Cause::DirtyLimit | Cause::LaptopMode | Cause::End => None,
        }
    }
}
