//! Jumps over long idle times. With no requests the controller repeats itself every tREFI, so one
//! period is simulated and the rest are counted.

use std::ops::ControlFlow;

use twindimm_controller::{CommandKind, Cycle, Payload};

use super::{Client, Engine, Hardware, Observer, Step};
use crate::activity::Totals;

/// A shorter gap is cheaper to simulate than to measure.
const LEAST_PERIODS: u64 = 8;

fn commands_in(totals: &Totals) -> u64 {
    let each = totals
        .ranks
        .iter()
        .flat_map(|rank| CommandKind::ALL.map(|kind| rank.commands(kind)));
    each.sum()
}

impl<P: Payload, H: Hardware<P>, C: Client, O: Observer<P>> Engine<'_, P, H, C, O> {
    /// Moves on through most of the time before `until`, if that is long.
    #[inline]
    pub(super) fn idle_until(&mut self, until: Cycle) -> Step {
        while self.now + self.least_skip() < until.min(self.visit_at) {
            self.try_to_skip(until)?;
        }
        ControlFlow::Continue(())
    }

    #[inline]
    fn least_skip(&self) -> u64 {
        (LEAST_PERIODS - 1 + self.controller.idle_stride()) * self.controller.idle_period()
    }

    /// Moves on to `until`, with no request on offer.
    pub(super) fn rest_until(&mut self, until: Cycle) -> Step {
        while self.now < until {
            self.idle_until(until)?;
            self.tick_until(until.min(self.visit_at.max(self.now) + 1))?;
        }
        ControlFlow::Continue(())
    }

    /// Simulates one event, or one period and then as many repeats of it as fit.
    #[cold]
    fn try_to_skip(&mut self, until: Cycle) -> Step {
        let period = self.controller.idle_period();
        let Some(phase) = self.controller.idle_phase(self.now) else {
            return self.tick_until(self.controller.next_event().max(self.now + 1));
        };
        let earlier = self.record.activity.totals(self.end());
        self.tick_until(self.now + period)?;
        if self.controller.idle_phase(self.now).as_ref() != Some(&phase) {
            return ControlFlow::Continue(());
        }

        let later = self.record.activity.totals(self.end());
        let commands = commands_in(&later) - commands_in(&earlier);
        let limit = until.min(self.visit_at).min(phase.next_timeout());
        if commands > 0 && self.observer.needs_every_command() {
            return self.tick_until(limit);
        }
        let stride = self.controller.idle_stride();
        let periods = (limit - self.now) / period / stride * stride;
        self.controller.skip_idle_periods(self.now, periods);
        self.record.activity.repeat(&earlier, &later, periods);
        self.observer.skipped(periods * period, periods * commands);
        self.now += periods * period;
        ControlFlow::Continue(())
    }
}
