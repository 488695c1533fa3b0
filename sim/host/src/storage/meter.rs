//! One device's power states: follows its timeout, counts the time in each state, and prices it.
//!
//! A rest is booked only when it ends, so a timeout needs no event and cannot lengthen a run.

use twindimm_controller::Cycle;
use twindimm_memory::config::Storage;

use super::timeline::Timeline;
use super::{ByState, DeviceState, Usage};
use crate::time::Clock;

#[derive(Clone, Debug)]
pub(crate) struct Meter {
    timeout_clocks: Option<u64>,
    spin_down_clocks: u64,
    spin_up_clocks: u64,

    /// All is booked up to here.
    booked: Cycle,
    /// When its spin-down ends or ended; `None` while it is awake.
    standby_at: Option<Cycle>,
    clocks: ByState<u64>,
    spin_ups: u64,
    spin_downs: u64,
    timeline: Option<Timeline>,
}

impl Meter {
    pub(crate) fn new(device: &Storage, clock: Clock) -> Self {
        let timeout_clocks = clock.timer(device.timeout_s);
        Self {
            timeout_clocks,
            spin_down_clocks: clock.clocks(device.spin_down_s),
            spin_up_clocks: clock.clocks(device.spin_up_s),
            booked: Cycle(0),
            standby_at: (device.starts_in_standby && timeout_clocks.is_some()).then_some(Cycle(0)),
            clocks: ByState::default(),
            spin_ups: 0,
            spin_downs: 0,
            timeline: None,
        }
    }

    pub(crate) fn record_activity(&mut self, most_slices: usize) {
        self.timeline = Some(Timeline::new(most_slices));
    }

    /// Whether a device that has no work is still awake at `now`.
    pub(crate) fn is_awake_at(&self, now: Cycle) -> bool {
        self.standby_at.is_none() && now <= self.times_out_at()
    }

    /// Books time with no work.
    pub(crate) fn rest_until(&mut self, now: Cycle) {
        if self.standby_at.is_none() {
            let times_out_at = self.times_out_at();
            self.book(DeviceState::Idle, now.min(times_out_at));
            if now > times_out_at {
                self.spin_downs += 1;
                self.standby_at = Some(times_out_at + self.spin_down_clocks);
            }
        }
        if let Some(standby_at) = self.standby_at {
            self.book(DeviceState::SpinDown, now.min(standby_at));
            self.book(DeviceState::Standby, now);
        }
    }

    pub(crate) fn is_in_standby(&self) -> bool {
        self.standby_at.is_some_and(|at| at <= self.booked)
    }

    /// Ends a rest, and returns when the device is ready if it has to spin up. A spin-down cannot
    /// be broken off.
    pub(crate) fn wake(&mut self) -> Option<Cycle> {
        let standby_at = self.standby_at.take()?;
        self.book(DeviceState::SpinDown, standby_at);
        self.book(DeviceState::SpinUp, self.booked + self.spin_up_clocks);
        self.spin_ups += 1;
        Some(self.booked)
    }

    /// The device has been in `state` since the last booking.
    pub(crate) fn book(&mut self, state: DeviceState, until: Cycle) {
        if until > self.booked {
            self.clocks[state as usize] += until - self.booked;
            if let Some(timeline) = &mut self.timeline {
                timeline.add(state, self.booked.0..until.0);
            }
            self.booked = until;
        }
    }

    /// Prices what has been booked.
    pub(crate) fn usage(&self, device: &Storage, clock: Clock) -> Usage {
        let time_s = self.clocks.map(|clocks| clock.seconds(clocks));
        let energy_j = DeviceState::ALL.map(|state| {
            let seconds = time_s[state as usize];
            let transitions = |count: u64, clocks_each: u64| match clocks_each {
                0 => count as f64,
                _ => self.clocks[state as usize] as f64 / clocks_each as f64,
            };
            match state {
                DeviceState::Read => seconds * device.read_w,
                DeviceState::Write => seconds * device.write_w,
                DeviceState::Idle => seconds * device.idle_w,
                DeviceState::Standby => seconds * device.standby_w,
                DeviceState::StandbyRead => seconds * device.standby_read_w,
                DeviceState::StandbyWrite => seconds * device.standby_write_w,
                DeviceState::SpinDown => {
                    transitions(self.spin_downs, self.spin_down_clocks) * device.spin_down_j
                }
                DeviceState::SpinUp => {
                    transitions(self.spin_ups, self.spin_up_clocks) * device.spin_up_j
                }
            }
        });
        Usage {
            spin_ups: self.spin_ups,
            spin_downs: self.spin_downs,
            time_s,
            energy_j,
            activity: (self.timeline.as_ref()).map_or(Vec::new(), |it| it.slices(clock)),
        }
    }

    fn times_out_at(&self) -> Cycle {
        (self.timeout_clocks).map_or(Cycle::NEVER, |clocks| self.booked + clocks)
    }
}
