//! Prices a device's I/O.

use super::{DeviceIo, DeviceProfile};

/// Follows a device through a sequence of I/O.
#[derive(Default)]
pub(super) struct Meter {
    /// The disks of one unit may serve at once, and that time counts once.
    served_until_ns: u64,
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
            _ => (io.started_ns, device.transition_j),
        };
        let sleeps_at_ns = paid_until_ns.max(io.ended_ns.saturating_add(device.timeout_ns));
        self.sleeps_at_ns = Some(sleeps_at_ns);
        let awake_s = (sleeps_at_ns - paid_until_ns) as f64 / 1e9;
        let serving_from_ns = io.started_ns.max(self.served_until_ns);
        self.served_until_ns = self.served_until_ns.max(io.ended_ns);
        let serving_s = io.ended_ns.saturating_sub(serving_from_ns) as f64 / 1e9;
        let above_low_j = awake_s * (device.idle_w - device.low_w)
            + serving_s * (device.active_w - device.idle_w);
        (above_low_j + transition_j).max(0.0)
    }
}
