//! Prices a device's I/O.

use super::{DeviceIo, DeviceProfile};

/// The time in which a device has had I/O, with overlaps counted once.
#[derive(Default)]
pub(super) struct Coverage {
    until_ns: u64,
}

impl Coverage {
    /// The seconds that `io` adds.
    pub(super) fn add(&mut self, io: &DeviceIo) -> f64 {
        let from_ns = io.issued_ns.max(self.until_ns);
        self.until_ns = self.until_ns.max(io.ended_ns);
        io.ended_ns.saturating_sub(from_ns) as f64 / 1e9
    }
}

/// Follows a device through a sequence of I/O.
#[derive(Default)]
pub(super) struct Meter {
    serving: Coverage,
    /// When it sleeps if no more I/O comes. `None` before the first.
    sleeps_at_ns: Option<u64>,
}

impl Meter {
    pub(super) fn is_awake_at(&self, now_ns: u64) -> bool {
        self.sleeps_at_ns.is_some_and(|at_ns| now_ns <= at_ns)
    }

    /// What `io` adds to E_high - E_low + E_trans. The timeout after it is charged at once.
    pub(super) fn charge_j(&mut self, io: &DeviceIo, device: &DeviceProfile) -> f64 {
        let (paid_until_ns, transition_j) = match self.sleeps_at_ns {
            Some(at_ns) if io.issued_ns <= at_ns => (at_ns, 0.0),
            _ => (io.issued_ns, device.transition_j),
        };
        let sleeps_at_ns = paid_until_ns.max(io.ended_ns.saturating_add(device.timeout_ns));
        self.sleeps_at_ns = Some(sleeps_at_ns);
        let awake_s = (sleeps_at_ns - paid_until_ns) as f64 / 1e9;
        let above_low_j = awake_s * (device.idle_w - device.low_w)
            + self.serving.add(io) * (device.active_w - device.idle_w);
        (above_low_j + transition_j).max(0.0)
    }
}
